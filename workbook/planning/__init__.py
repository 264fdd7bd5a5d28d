"""A planner's week on a table of SKUs, for the commands and the buttons alike."""
