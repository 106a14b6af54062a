"""Many solves at once: sweeps, their analysis, tuning, fronts and quotes."""
