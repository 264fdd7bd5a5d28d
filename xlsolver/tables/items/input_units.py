"""What each input is measured in, and how to convert it to the table's time unit."""

from xlsolver.basics.units import Span, length_in
from xlsolver.inputs.declared import INPUTS

# These inputs have a time unit of their own, whatever the table's is.
_FIXED_TIME_UNITS = {"annual_demand": "year", "holding_rate": "year", "lead_time_days": "day"}
_FIXED_UNIT_SCALING = {
    "annual_demand": "rate",
    "holding_rate": "rate",
    "lead_time_days": "duration",
}


def scaling_of(name: str) -> str:
    """How an input changes with the time unit: "rate", "duration", "spread", or "" if not."""
    return _FIXED_UNIT_SCALING.get(name, INPUTS[name].scales_as)


def factor_for(name: str, span: Span, time_unit: str) -> float:
    """What to multiply an input by, if it is given by this span and the table by `time_unit`."""
    if not span.unit:
        return 1.0
    wanted_unit = _FIXED_TIME_UNITS.get(name, time_unit)
    scaling = scaling_of(name)
    if scaling == "duration":
        return span.length_in(wanted_unit)
    spans_per_unit = length_in(wanted_unit, span.unit) / span.times
    if scaling == "spread":
        # Variances add up over time, so a standard deviation grows with the square root.
        return spans_per_unit**0.5
    return spans_per_unit


def is_quantity(name: str) -> bool:
    """Whether an input counts units of the SKU, as demand and on_hand do."""
    return INPUTS[name].unit.startswith("units")


def depends_on_pack_size(name: str) -> bool:
    """Whether an input's figure differs by the pack: it is a quantity, or money per unit."""
    return is_quantity(name) or INPUTS[name].unit.startswith("money per unit")
