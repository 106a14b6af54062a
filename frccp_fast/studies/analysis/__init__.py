"""Which factors matter, and which settings are best."""
