"""What a planner reads from a plan: tables, charts and the report page."""
