"""The parts of an instance, from records."""
