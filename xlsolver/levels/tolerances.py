"""How far rounding may carry a figure past a bound."""

SLACK = 1e-9
