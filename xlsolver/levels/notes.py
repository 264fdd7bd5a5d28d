"""The status and note that go with min and max."""

import numpy as np

from xlsolver.basics.arrays import Columns, Flags
from xlsolver.basics.words import listed
from xlsolver.inputs.declared import LIMITS
from xlsolver.levels.stock_levels import StockLevels
from xlsolver.results import INFEASIBLE


def note_limits(
    columns: Columns, varies: Flags, found: StockLevels, status: np.ndarray, notes: np.ndarray
) -> None:
    none = varies & np.isnan(found.cost)
    status[none] = INFEASIBLE
    for row in np.flatnonzero(none | varies & found.is_limited).tolist():
        names = [name for name in LIMITS if name in columns and columns[name][row] >= 0]
        if none[row]:
            names += ["pack_size"] * bool(columns.get("pack_size", found.cost)[row] > 1)
            notes[row] = f"As demand varies, no min and max meet {listed(names)}. Relax a limit."
        elif names:
            notes[row] = f"Min and max are held by a limit ({', '.join(names)})."
