"""The ways to find a plan, behind one `solve`."""
