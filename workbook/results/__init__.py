"""Results as cells: where they go in a planner's table, and how they are listed."""
