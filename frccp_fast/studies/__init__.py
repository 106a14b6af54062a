"""Many runs at once: sweeps, their analysis, and tuning."""
