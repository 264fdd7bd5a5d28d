"""Clean columns in, min and max out: the one path that every caller takes.

Every row starts from the paper's policy, with its status and note. Where demand varies, the best
levels on a lattice take its place.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, Texts, add_note, blanks, spread
from xlsolver.cycle.breaks import at_price_paid
from xlsolver.cycle.policies import NEVER_STOCK_NOTE, Fields, Solution, solve_columns
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.curves import Curves
from xlsolver.levels.known import known_levels
from xlsolver.levels.notes import (
    LOSES_MONEY_NOTE,
    NO_LEVELS_NOTE,
    OUT_OF_SCALE_NOTE,
    UNPRICED_NOTE,
    infeasible_note,
    limited_note,
)
from xlsolver.levels.price_tiers import best_tier
from xlsolver.levels.problem import Problem, is_unpriced, problem_of
from xlsolver.levels.reviewed_skus import ReviewedSkus
from xlsolver.levels.stock_levels import StockLevels
from xlsolver.levels.uncertain import best_levels
from xlsolver.results import DO_NOT_STOCK, ERROR, INFEASIBLE, NO_DEMAND, OK, UNPROFITABLE

# In units. Beyond these, floating point no longer tells one unit from the next.
_LEAST_MEAN = 1e-9
_MOST_REACH = 1e12
# Beyond this many periods of demand, one period's is lost in a cell of even the largest grid.
_MOST_REACH_IN_PERIODS = 1e7

# The name of each field of `level_columns` where it stands beside the paper's results.
_NAMES_BESIDE_PAPER = {
    "reorder_point": "reorder_point",
    "order_up_to": "order_up_to",
    "safety_stock": "safety_stock",
    "fill_rate": "expected_fill_rate",
    "cost": "expected_cost",
    "profit": "expected_profit",
}


class _LevelDraft(NamedTuple):
    """The results so far, with an entry for each SKU. Each step changes some rows in place."""

    levels: StockLevels
    unit_cost: Floats
    status: Texts
    note: Texts


class _LevelSolution(NamedTuple):
    solution: Solution
    # The rows that are faulty for min and max alone.
    is_out_of_scale: Flags


def level_columns(
    columns: Columns,
    size: int,
    time_unit: str,
    unreadable: Faults | None = None,
    every: Floats | None = None,
    curves: Curves | None = None,
) -> Solution:
    """Each row's min and max, with the fields of `xlsolver.Levels`.

    Args:
        columns: the inputs, by the time unit.
        size: the number of rows.
        time_unit: day, week, month or year.
        unreadable: the faults found in the cells before they became numbers.
        every: every how many of its periods each row is reviewed. By default, every period.
        curves: if given, is filled in with what each position is worth to each row.
    """
    if every is None:
        every = np.ones(size)
    skus = ReviewedSkus(columns=columns, time_unit=time_unit, every=every)
    return _solve_levels(skus, unreadable, curves).solution


def with_levels(columns: Columns, size: int, time_unit: str, unreadable: Faults) -> Solution:
    """The paper's results and, on each row that gives demand_sd, min and max beside them.

    The arguments are those of `level_columns`.
    """
    all_skus = ReviewedSkus(columns=columns, time_unit=time_unit, every=np.ones(size))
    rows = np.flatnonzero(~np.isnan(columns["demand_sd"]))
    unreadable_among_rows = {
        place: unreadable[row] for place, row in enumerate(rows.tolist()) if row in unreadable
    }
    solved = _solve_levels(all_skus.take(rows), unreadable_among_rows, curves=None)
    level_fields = solved.solution.fields

    faults = unreadable | _out_of_scale_faults(rows[solved.is_out_of_scale])
    paper = solve_columns(columns, size, time_unit, faults)
    for name, name_beside_paper in _NAMES_BESIDE_PAPER.items():
        paper.fields[name_beside_paper] = spread(level_fields[name], rows, size)
    _add_level_notes(paper.fields, level_fields, rows)
    return paper


# Rows without a policy carry NaN through every step, and their statuses say why.
@np.errstate(all="ignore")
def _solve_levels(
    skus: ReviewedSkus, unreadable: Faults | None, curves: Curves | None
) -> _LevelSolution:
    """The work of `level_columns`, step by step."""
    items = PaperInputs.from_columns(skus.columns, skus.size, skus.time_unit)
    problem = Problem.of(skus.columns, items, skus.time_unit).every(skus.every)
    review_interval = items.period * skus.every

    paper = _solve_paper(skus, review_interval, problem.pattern, unreadable)
    draft = _draft_from_paper(paper.fields, problem, items, review_interval)

    sells = (draft.status != ERROR) & (draft.status != NO_DEMAND)
    has_spread = sells & (problem.exposure_variance > 0)
    is_out_of_scale = has_spread & ~_is_in_scale(problem)
    _mark_out_of_scale(draft, is_out_of_scale)

    varies = has_spread & ~is_out_of_scale
    _put_best_levels(draft, skus, np.flatnonzero(varies), curves)
    if curves is not None:
        follows_paper = ~has_spread & (paper.fields["n"] > 0)
        _put_known_curves(curves, skus, np.flatnonzero(follows_paper), draft.unit_cost)
    _mark_limits(draft, skus.columns, varies)
    _mark_never_stocked(draft, problem, items, varies)

    cost = draft.levels.cost / review_interval
    profit = (items.price - draft.unit_cost) * items.demand - cost
    loses_money = varies & (draft.status == OK) & (profit < 0)
    draft.status[loses_money] = UNPROFITABLE
    add_note(draft.note, loses_money, LOSES_MONEY_NOTE)

    gives_no_fill_rate = np.isnan(skus.columns.get("min_fill_rate", blanks(skus.size)))
    add_note(draft.note, varies & is_unpriced(items) & gives_no_fill_rate, UNPRICED_NOTE)

    fields: Fields = {
        "reorder_point": draft.levels.reorder_point,
        "order_up_to": draft.levels.order_up_to,
        "safety_stock": draft.levels.safety_stock,
        "fill_rate": draft.levels.fill_rate,
        "cost": cost,
        "profit": profit,
        "unit_cost": draft.unit_cost,
        "status": draft.status,
        "note": draft.note,
    }
    faults = paper.faults | _out_of_scale_faults(np.flatnonzero(is_out_of_scale))
    solution = Solution(fields=fields, faults=faults)
    return _LevelSolution(solution=solution, is_out_of_scale=is_out_of_scale)


def _solve_paper(
    skus: ReviewedSkus, review_interval: Floats, pattern: Floats, unreadable: Faults | None
) -> Solution:
    """The paper's policy for a period of `review_interval` time units, whose δ is `pattern`."""
    columns = skus.columns
    if (skus.every != 1).any():
        columns = columns | {"period": review_interval, "pattern": pattern}
    return solve_columns(columns, skus.size, skus.time_unit, unreadable)


def _draft_from_paper(
    paper: Fields, problem: Problem, items: PaperInputs, review_interval: Floats
) -> _LevelDraft:
    """The results that hold if demand does not vary. `review_interval` is in time units."""
    cost_per_period = paper["cost"] * review_interval
    # The paper's results have a unit cost only with price breaks, and only where it orders.
    unit_cost = np.fmin(paper.get("unit_cost", items.unit_cost), items.unit_cost)
    parts = problem.parts_of_unit
    levels = known_levels(problem.in_parts(parts), paper["m"], paper["n"], cost_per_period)
    return _LevelDraft(
        levels=levels.from_parts(parts),
        unit_cost=unit_cost,
        status=paper["status"].copy(),
        note=paper["note"].copy(),
    )


def _is_in_scale(problem: Problem) -> Flags:
    """Where a grid can both reach the demand that an order covers, and tell one period's."""
    reach = problem.mean + problem.lead_mean + np.sqrt(problem.exposure_variance)
    most_reach = np.minimum(_MOST_REACH, _MOST_REACH_IN_PERIODS * problem.mean)
    return (problem.mean > _LEAST_MEAN) & (reach < most_reach)


def _mark_out_of_scale(draft: _LevelDraft, is_out_of_scale: Flags) -> None:
    """Make these rows errors, without levels."""
    draft.levels.clear(is_out_of_scale)
    draft.status[is_out_of_scale] = ERROR
    draft.note[is_out_of_scale] = OUT_OF_SCALE_NOTE


def _out_of_scale_faults(rows: Ints) -> Faults:
    """A fault of demand_sd on each of these rows."""
    fault = Fault(name="demand_sd", cause=Cause.RANGE, message=OUT_OF_SCALE_NOTE)
    return {row: [fault] for row in rows.tolist()}


def _put_best_levels(
    draft: _LevelDraft, skus: ReviewedSkus, rows: Ints, curves: Curves | None
) -> None:
    """Replace the paper's results on these rows, whose demand varies, and fill in their curves."""
    if not len(rows):
        return
    curves_of_rows = None if curves is None else Curves(len(rows))
    best = best_tier(skus.take(rows), curves_of_rows)
    draft.levels.put(rows, best.levels)
    draft.unit_cost[rows] = best.unit_cost
    draft.status[rows] = OK
    draft.note[rows] = ""
    if curves is not None and curves_of_rows is not None:
        curves.put(rows, curves_of_rows, is_taken=np.ones(len(rows), dtype=bool))


def _put_known_curves(curves: Curves, skus: ReviewedSkus, rows: Ints, unit_cost: Floats) -> None:
    """Fill in the curves of these rows, whose demand is known, as if it varied a little.

    `unit_cost` is what each of the `skus` pays, and so tells which price break it takes.
    """
    if not len(rows):
        return
    known = skus.take(rows)
    columns = at_price_paid(known.columns, unit_cost[rows])
    problem = problem_of(columns, known.size, known.time_unit).blurred().every(known.every)
    curves_of_rows = Curves(known.size)
    best_levels(problem, curves_of_rows)
    curves.put(rows, curves_of_rows, is_taken=np.ones(known.size, dtype=bool))


def _mark_limits(draft: _LevelDraft, columns: Columns, varies: Flags) -> None:
    """Where demand varies, say if the limits hold the levels or allow none."""
    is_infeasible = varies & np.isnan(draft.levels.cost)
    draft.status[is_infeasible] = INFEASIBLE
    for row in np.flatnonzero(is_infeasible).tolist():
        draft.note[row] = infeasible_note(columns, row)

    is_held = varies & draft.levels.is_limited & ~is_infeasible
    for row in np.flatnonzero(is_held).tolist():
        draft.note[row] = limited_note(columns, row)


def _mark_never_stocked(
    draft: _LevelDraft, problem: Problem, items: PaperInputs, varies: Flags
) -> None:
    """Where demand varies and nobody waits, drop levels that cost more than losing every sale."""
    levels = draft.levels
    may_go_unstocked = varies & (problem.share == 0) & ~problem.must_be_stocked

    # Both are money per period. A price break's discount counts in favour of stocking.
    cost_unstocked = problem.losing * problem.mean
    cost_stocked = levels.cost + (draft.unit_cost - items.unit_cost) * problem.mean
    is_dropped = may_go_unstocked & (cost_stocked > cost_unstocked)

    levels.clear(is_dropped)
    levels.cost[is_dropped] = cost_unstocked[is_dropped]
    draft.unit_cost[is_dropped] = items.unit_cost[is_dropped]
    draft.status[is_dropped] = DO_NOT_STOCK
    draft.note[is_dropped] = NEVER_STOCK_NOTE
    # This includes the SKUs of known demand that the paper's model does not stock.
    levels.fill_rate[draft.status == DO_NOT_STOCK] = 0


def _add_level_notes(paper: Fields, levels: Fields, rows: Ints) -> None:
    """Add the notes on min and max to the paper's, unless they would only repeat them.

    Args:
        paper: the paper's results for all rows, whose notes are changed in place.
        levels: the fields of `level_columns`, with an entry for each of `rows`.
        rows: those that have min and max.
    """
    notes = levels["note"].copy()
    is_repeat = notes == paper["note"][rows]
    is_added = (notes != "") & ~is_repeat & (paper["status"][rows] != ERROR)

    is_unstocked = levels["status"] == DO_NOT_STOCK
    notes[is_unstocked] = f"{NO_LEVELS_NOTE} " + notes[is_unstocked]
    add_note(paper["note"], rows[is_added], notes[is_added])
