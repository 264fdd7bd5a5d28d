"""The zip for Windows: Python, every library, and the scripts that a planner double-clicks."""
