"""Column generation over project plans, in a tree."""
