"""How far rounding may carry a figure past a bound."""

SLACK = 1e-9
"""Decimal inputs are not exact in floating point: 3.0000000001 packs must not round up to 4."""

LOOSE_SLACK = 1e-6
"""The same for figures read from a lattice, whose sums and transforms lose more digits."""
