"""The cost of each delivery date of one project."""
