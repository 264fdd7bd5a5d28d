"""The words that go with min and max."""

from xlsolver.basics.arrays import Columns
from xlsolver.basics.words import listed
from xlsolver.inputs.declared import LIMITS
from xlsolver.levels.problem import USUAL_FILL_RATE

UNPRICED_NOTE = f"Without a price, min and max aim at a fill rate of {USUAL_FILL_RATE:.0%}."
LOSES_MONEY_NOTE = "As demand varies, it is expected to lose money."
NO_LEVELS_NOTE = "No min and max."
OUT_OF_SCALE_NOTE = (
    "Demand and its spread are too large or too small for min and max. Check that demand,"
    " demand_sd, lead_time and period use the same time unit."
)


def infeasible_note(columns: Columns, row: int) -> str:
    """Name the inputs that together allow this row no levels."""
    names = _limits_given(columns, row)
    if "pack_size" in columns and columns["pack_size"][row] > 1:
        names.append("pack_size")
    return f"As demand varies, no min and max meet {listed(names)}. Relax a limit."


def limited_note(columns: Columns, row: int) -> str:
    """Name the limits that may hold this row's levels. "" if the planner gave none."""
    names = _limits_given(columns, row)
    if not names:
        return ""
    return f"Min and max are held by a limit ({', '.join(names)})."


def _limits_given(columns: Columns, row: int) -> list[str]:
    return [name for name in LIMITS if name in columns and columns[name][row] >= 0]
