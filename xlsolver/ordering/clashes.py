"""Where a SKU's limits allow no order at all: the nearest that it can get, and what that misses."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import (
    Columns,
    Flags,
    Floats,
    Ints,
    Texts,
    blanks,
    fill_blanks,
    no_texts,
)
from xlsolver.basics.words import listed
from xlsolver.cycle.policies import Solution
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.curves import Curves
from xlsolver.levels.policies import level_columns
from xlsolver.levels.problem import Problem
from xlsolver.levels.tolerances import SLACK
from xlsolver.results import ERROR, INFEASIBLE

# Aims give way before what is physical: packs, the supplier's limits, and the room for stock.
# These sets are tried in turn.
_AIMS = ("max_cycle", "max_wait", "min_fill_rate")
_AIMS_GIVEN_UP = ((), *((aim,) for aim in _AIMS), _AIMS)
# With an aim given up, a shortage costs as much as holding the unit for so many intervals, and
# buying it so many times. The order then comes as near to the aim as the other limits let it.
_DEAR_SHORTAGE = 20
# The paper's model plans no shortage unless asked to. Min and max can, if demand varies at all.
_LEAST_VARIATION = 0.01
_NO_FILL_RATE = 1e-6


class Eased(NamedTuple):
    # The inputs that today's order goes by.
    figures: Columns
    # For each SKU: the names of the limits that its order misses, or "".
    missed: Texts
    # Where the smallest order is more than a limit has room for.
    overfills: Flags


def ease_clashes(
    figures: Columns, time_unit: str, every: Floats, levels: Solution, curves: Curves
) -> Eased:
    """Gives levels, in `levels` and `curves`, to the SKUs whose limits clash."""
    size = len(every)
    skus = PaperInputs.from_columns(figures, size, time_unit)
    problem = Problem.of(figures, skus, time_unit)
    status = levels.fields["status"]
    roomier, too_small = _with_room_for_smallest_order(figures, skus, problem)
    overfills = np.any(list(too_small.values()), axis=0) & (status != ERROR)
    clashes = overfills | (status == INFEASIBLE)
    missed = no_texts(size)
    if not clashes.any():
        return Eased(figures, missed, overfills)

    # Stock that spoils within one interval still serves a part of it.
    spoils_early = roomier["shelf_life"] < skus.period * every
    eased = {name: column.copy() for name, column in (_with_blanks(figures) | figures).items()}
    for aims in _AIMS_GIVEN_UP:
        rows = np.flatnonzero(clashes)
        tried = _without_aims({**eased, **roomier}, aims, skus, problem, rows)
        solved = _solve_again(tried, time_unit, every, rows, levels, curves)
        for name, column in tried.items():
            eased[name][rows[solved]] = column[solved]
        for row in rows[solved].tolist():
            names = [name for name, where in too_small.items() if where[row]]
            names += [aim for aim in aims if figures.get(aim, blanks(size))[row] >= 0]
            missed[row] = listed(names) or ("some demand" if spoils_early[row] or aims else "")
        clashes[rows[solved]] = False
        if not clashes.any():
            break
    # What will spoil is still a cost.
    eased["shelf_life"] = figures.get("shelf_life", blanks(size))
    return Eased(eased, missed, overfills)


def _with_blanks(figures: Columns) -> Columns:
    size = len(figures["on_hand"])
    names = (*_AIMS, "lost_sale_cost", "demand_sd", "max_order", "max_stock", "shelf_life")
    return {name: blanks(size) for name in names}


def _with_room_for_smallest_order(
    figures: Columns, skus: PaperInputs, problem: Problem
) -> tuple[Columns, dict[str, Flags]]:
    """Three limits, raised to hold the smallest order; and where each had to be."""
    least = problem.least_packed
    needed = {"max_order": least, "max_stock": least, "shelf_life": least / skus.demand}
    given = _with_blanks(figures) | figures
    too_small = {
        name: (given[name] < value * (1 - SLACK)) & (value < np.inf)
        for name, value in needed.items()
    }
    roomier = {name: np.where(too_small[name], needed[name], given[name]) for name in needed}
    return roomier, too_small


def _without_aims(
    figures: Columns, aims: tuple[str, ...], skus: PaperInputs, problem: Problem, rows: Ints
) -> Columns:
    """The inputs of these rows."""
    tried = {name: column[rows] for name, column in figures.items()}
    if not aims:
        return tried
    tried["demand_sd"] = np.fmax(tried["demand_sd"], _LEAST_VARIATION * skus.demand[rows])
    for aim in aims:
        tried[aim] = blanks(len(rows))
    if "min_fill_rate" in aims:
        # A blank would bring back the usual aim for a SKU without a price.
        tried["min_fill_rate"] = np.full(len(rows), _NO_FILL_RATE)
    if aims != ("max_cycle",):
        dear = _DEAR_SHORTAGE * (problem.holding + skus.unit_cost)[rows]
        tried["lost_sale_cost"] = fill_blanks(tried["lost_sale_cost"], 0.0) + dear
    return tried


def _solve_again(
    figures: Columns, time_unit: str, every: Floats, rows: Ints, levels: Solution, curves: Curves
) -> Flags:
    """Which of these rows now have levels, which take the place of their old ones."""
    their_curves = Curves(len(rows))
    found = level_columns(figures, len(rows), time_unit, None, every[rows], their_curves).fields
    solved: Flags = (found["status"] != INFEASIBLE) & (found["status"] != ERROR)
    for name, column in found.items():
        if name != "note":
            levels.fields[name][rows[solved]] = column[solved]
    curves.put(rows[solved], their_curves, solved)
    return solved
