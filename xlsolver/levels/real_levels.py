"""Turns a choice of cells into levels in units.

A lattice counts all unmet demand as if it waited. But a sale that is lost does not lower the real
position, so the real levels lie lower than the lattice's.
"""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.levels.choice import Choice
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.stock_levels import StockLevels
from xlsolver.levels.tolerances import SLACK


def real_levels(lattice: Lattice, choice: Choice, is_limited: Flags) -> StockLevels:
    """The whole-unit levels that carry out each SKU's `choice`, or NaN where it is infeasible.

    `is_limited` says where a limit shaped the choice, and is only passed on.
    """
    problem = lattice.problem
    step = lattice.step
    top = lattice.origin + choice.top * step
    # A coarse cell stands for the units on both sides of it. The reorder point is their highest.
    point = top - choice.span * step + (step - 1) / 2

    after_order = top - lattice.below_top * step
    before_delivery = after_order - problem.mean * choice.periods - problem.lead_mean

    lost_in_cycle = (1 - problem.share) * choice.short * choice.periods
    lost_in_lead_time = _lost_in_lead_time(lattice, choice, top, lost_in_cycle)
    # Each earlier order that is still on its way has such a loss before it too.
    lost_earlier = lost_in_cycle * problem.earlier_orders(choice.periods)
    lost_earlier = np.minimum(lost_earlier, np.maximum(point, 0))

    # Below 0, the real position falls only by those who wait.
    negative_point = np.ceil(point * problem.share - SLACK)
    real_point = np.where(point < 0, negative_point, np.rint(point - lost_earlier))
    real_top = np.rint(top - lost_earlier - lost_in_lead_time)

    is_feasible = choice.cost < np.inf

    def if_feasible(figure: Floats) -> Floats:
        # Adding 0 turns −0 into 0.
        return np.where(is_feasible, figure + 0.0, np.nan)

    return StockLevels(
        reorder_point=if_feasible(real_point),
        order_up_to=if_feasible(_order_up_to(lattice, real_point, real_top)),
        safety_stock=if_feasible(np.maximum(before_delivery, 0)),
        fill_rate=if_feasible(1 - choice.short / problem.mean),
        cost=if_feasible(choice.cost),
        is_limited=is_limited,
    )


def _lost_in_lead_time(
    lattice: Lattice, choice: Choice, top: Floats, lost_in_cycle: Floats
) -> Floats:
    """The units that a cycle loses after its order has gone out.

    That is its whole loss, less what it would lose with no lead time.

    Args:
        lattice: the SKUs.
        choice: their levels, in cells.
        top: the position of the choice's top, in units.
        lost_in_cycle: the whole loss, in units.
    """
    problem = lattice.problem
    # With no lead time the position is the stock: here in cells, at 0, 1, 2… cells below the top.
    stock = np.rint(top / lattice.step)[:, None] - lattice.cells
    stock = np.clip(stock, 0, lattice.size - 1).astype(np.int64)
    short = problem.mean[:, None] - np.take_along_axis(lattice.served, stock, axis=1)
    short_before_order = (short * lattice.visits_within(choice.span)).sum(axis=1)

    lost_before_order = (1 - problem.share) * short_before_order
    lost_after_order = np.maximum(lost_in_cycle - lost_before_order, 0)
    return np.where(problem.lead_periods > 0, lost_after_order, 0.0)


def _order_up_to(lattice: Lattice, point: Floats, top: Floats) -> Floats:
    """The max to show in units, for a real reorder `point` and `top` in units.

    An order is rounded up to whole packs, so the level to reach is the lowest that it can have.
    """
    problem = lattice.problem
    pack = problem.pack

    # Where a pack is several cells: one unit more than an order of one pack fewer would reach.
    order = np.maximum(np.rint((top - point) / pack) * pack, problem.least_packed)
    for_large_packs = np.floor(point + order - pack + SLACK) + 1

    # Otherwise the lattice knew nothing of packs, and rounding up adds half a pack on average.
    added_by_rounding = np.floor(np.maximum(pack - 1, 0) / 2)
    least_order = np.ceil(np.maximum(problem.least_order, 1))
    for_small_packs = np.maximum(top - added_by_rounding, point + least_order)
    return np.where(lattice.pack > 1, for_large_packs, for_small_packs)
