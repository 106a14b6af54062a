"""Scores of given plans, in full and incrementally."""
