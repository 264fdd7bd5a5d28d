"""Today's order as lines, and the sheet on which the planner edits them."""
