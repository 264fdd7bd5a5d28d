"""Arrays, time units, words and the error for planners: what every layer uses."""
