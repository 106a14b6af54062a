"""The quality benchmark: how good a plan each method finds in a given time."""
