"""What a planner has, as frozen records. Nothing here knows of cells or files."""
