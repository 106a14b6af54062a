"""Our own annealer, the default method."""
