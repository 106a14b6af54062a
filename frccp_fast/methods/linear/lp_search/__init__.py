"""Local search over windows, with an LP for each neighbour."""
