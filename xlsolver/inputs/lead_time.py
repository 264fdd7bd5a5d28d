"""The lead time, which may be given in time units or in days."""

from collections.abc import Mapping

from xlsolver.basics.arrays import Floats, blanks, fill_blanks
from xlsolver.basics.units import length_in

LEAD_TIMES = ("lead_time", "lead_time_days")


def lead_time_of(figures: Mapping[str, Floats], size: int, time_unit: str) -> Floats:
    """In time units, for each of `size` SKUs. 0 where neither is given."""
    from_days = figures.get("lead_time_days", blanks(size)) * length_in("day", time_unit)
    stated = fill_blanks(figures.get("lead_time", from_days), from_days)
    return fill_blanks(stated, 0.0)
