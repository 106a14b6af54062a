"""A planner's choices, priced by several solves in a row: delivery dates, and fronts."""
