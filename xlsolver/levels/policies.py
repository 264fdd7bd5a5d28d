"""Clean columns in, min and max out: the one path that every caller takes."""

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, add_note, blanks, no_texts
from xlsolver.cycle.breaks import at_price_paid
from xlsolver.cycle.policies import NEVER_STOCK_NOTE, Fields, Solution, solve_columns
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.curves import Curves
from xlsolver.levels.known import known_levels
from xlsolver.levels.notes import note_limits
from xlsolver.levels.price_tiers import best_tier
from xlsolver.levels.problem import USUAL_FILL_RATE, Problem, is_unpriced, problem_of
from xlsolver.levels.stock_levels import StockLevels
from xlsolver.levels.uncertain import best_levels
from xlsolver.results import DO_NOT_STOCK, ERROR, NO_DEMAND, OK, UNPROFITABLE

_UNPRICED = f"Without a price, min and max aim at a fill rate of {USUAL_FILL_RATE:.0%}."
_LOSES = "As demand varies, it is expected to lose money."
_OUT_OF_SCALE = (
    "Demand and its spread are too large or too small for min and max. Check that demand,"
    " demand_sd, lead_time and period use the same time unit."
)
# Units a period. Beyond these, floating point no longer tells one unit from the next.
_LEAST, _MOST = 1e-9, 1e12


def level_columns(
    columns: Columns, size: int, time_unit: str, unreadable: Faults | None = None,
    every: Floats | None = None, curves: Curves | None = None,
) -> Solution:  # fmt: skip
    """Each row's levels, if it is reviewed `every` so many periods. Fills in the `curves`."""
    every = np.ones(size) if every is None else every
    with np.errstate(all="ignore"):
        items = PaperInputs.from_columns(columns, size, time_unit)
        problem = Problem.of(columns, items, time_unit).every(every)
        period = items.period * every
        slower = {"period": period, "pattern": problem.pattern} if (every != 1).any() else {}
        paper = solve_columns(columns | slower, size, time_unit, unreadable)
        status, notes = paper.fields["status"].copy(), paper.fields["note"].copy()
        selling = (status != ERROR) & (status != NO_DEMAND)
        varies = selling & (problem.variance + problem.lead_variance > 0)
        reach = problem.mean + problem.lead_mean + np.sqrt(problem.variance + problem.lead_variance)
        odd = varies & ~((problem.mean > _LEAST) & (reach < np.minimum(_MOST, 1e7 * problem.mean)))
        for row in np.flatnonzero(odd).tolist():
            paper.faults[row] = [Fault("demand_sd", Cause.RANGE, _OUT_OF_SCALE)]
        status[odd], notes[odd], varies = ERROR, _OUT_OF_SCALE, varies & ~odd

        own = paper.fields
        found = known_levels(problem, own["m"], own["n"], own["cost"] * period)
        paid = np.fmin(own.get("unit_cost", items.unit_cost), items.unit_cost)
        found.put(odd, StockLevels.empty(int(odd.sum())))
        rows = np.flatnonzero(varies)
        best_tier(columns, rows, time_unit, every, found, paid, curves)
        if curves is not None:
            _add_known_curves(at_price_paid(columns, paid), ~varies & (own["n"] > 0) & ~odd,
                              time_unit, every, curves)  # fmt: skip

        status[rows], notes[rows] = OK, ""
        note_limits(columns, varies, found, status, notes)
        losing = problem.losing * problem.mean
        is_free = (problem.fill_rate == 0) & ~(
            np.fmin(problem.most_short, problem.most_periods) < np.inf
        )
        total = found.cost + (paid - items.unit_cost) * problem.mean
        never = varies & is_free & (problem.share == 0) & (total > losing)
        found.put(never, StockLevels.empty(int(never.sum())))
        found.cost[never], paid[never] = losing[never], items.unit_cost[never]
        status[never], notes[never] = DO_NOT_STOCK, NEVER_STOCK_NOTE
        found.fill_rate[status == DO_NOT_STOCK] = 0
        cost = found.cost / period
        profit = (items.price - paid) * items.demand - cost
    loses = varies & (status == OK) & (profit < 0)
    status[loses] = UNPROFITABLE
    add_note(notes, loses, _LOSES)
    aims = varies & is_unpriced(items) & np.isnan(columns.get("min_fill_rate", blanks(size)))
    add_note(notes, aims, _UNPRICED)
    fields = dict(zip(found._fields[:4], found, strict=False))
    return Solution(
        fields
        | {"cost": cost, "profit": profit, "unit_cost": paid, "status": status, "note": notes},
        paper.faults,
    )


def _add_known_curves(
    columns: Columns, rows: Flags, time_unit: str, every: Floats, curves: Curves
) -> None:
    if rows.any():
        problem = problem_of({n: c[rows] for n, c in columns.items()}, int(rows.sum()), time_unit)
        own = Curves(len(problem.mean))
        best_levels(problem.blurred().every(every[rows]), own)
        curves.put(np.flatnonzero(rows), own, np.ones(len(problem.mean), dtype=bool))


def with_levels(columns: Columns, size: int, time_unit: str, unreadable: Faults) -> Solution:
    """The paper's results and, on each row that gives demand_sd, min and max beside them."""
    rows = np.flatnonzero(~np.isnan(columns["demand_sd"]))
    known = {i: unreadable[row] for i, row in enumerate(rows.tolist()) if row in unreadable}
    levels = level_columns({n: c[rows] for n, c in columns.items()}, len(rows), time_unit, known)
    odd = {int(rows[i]): f for i, f in levels.faults.items() if f[0].message == _OUT_OF_SCALE}
    solution = solve_columns(columns, size, time_unit, unreadable | odd)
    _add_levels(solution.fields, levels.fields, rows)
    return solution


def _add_levels(fields: Fields, levels: Fields, rows: Ints) -> None:
    size = len(fields["n"])
    for name in (*StockLevels._fields[:5], "profit"):
        shown = f"expected_{name}" if name in fields else name
        fields[shown] = blanks(size)
        fields[shown][rows] = levels[name]
    notes = no_texts(size)
    notes[rows] = (
        np.where(levels["status"] == DO_NOT_STOCK, "No min and max. ", "") + levels["note"]
    )
    known = zip(notes.tolist(), fields["note"].tolist(), strict=True)
    new = np.array([not note.endswith(old) if old else bool(note) for note, old in known], bool)
    new &= (notes != "") & (fields["status"] != ERROR)
    add_note(fields["note"], new, notes[new])
