"""What quotes and fronts share: several solves in a row, and their table."""
