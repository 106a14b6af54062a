"""The tables of progress and of orders, which a planner corrects."""
