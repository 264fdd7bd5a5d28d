"""The exact optimum among the policies that a SKU's limits allow (see docs/model.md).

The limits are straight lines in (k, m), and the cost is quasi-convex. So with k free to take
fractions, the best cost for each m falls and then rises with m, and bounds the whole-number cost
from below. The search walks out both ways from a good m until that bound passes the best found.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints
from xlsolver.cycle.cost import TIE, Terms, best_whole_cycle
from xlsolver.inputs.paper import PaperInputs

SLACK = 1e-12
"""A bound missed by this much, relatively, is met: 0.1 × 3 is 0.3."""

MAX_SEARCH = 200_000
"""Most stock-out lengths tried in each direction for one SKU."""

_CELLS_PER_STEP = 16_384
_LOWER_LIMITS = ("min_order", "min_fill_rate")


def no_bound(name: str) -> float:
    return 0.0 if name in _LOWER_LIMITS else np.inf


def bounds_in_periods(limits: Columns, items: PaperInputs) -> Columns:
    """Each limit as a bound on k, m, n, k + ρm or k/m."""
    per_period = items.demand * items.period
    bounds = {}
    for name, limit in limits.items():
        if name == "min_fill_rate":
            share = limit * (1 - SLACK)
            bound = share / (1 - share)
        elif name == "min_order":
            bound = limit * (1 - SLACK) / per_period
        elif name == "max_order":
            bound = limit * (1 + SLACK) / per_period
        else:
            step = per_period if name == "max_stock" else items.period
            bound = np.floor(limit * (1 + SLACK) / step)
        clip = np.fmax if name in _LOWER_LIMITS else np.fmin
        bounds[name] = clip(bound, no_bound(name))
    return bounds


def breaks(name: str, bound: Floats, k: Floats, m: Floats, share: Floats) -> Flags:
    """Whether the policy (k, m) breaks one limit."""
    match name:
        case "shelf_life" | "max_stock":
            return k > bound
        case "max_wait":
            return m > bound
        case "max_cycle":
            return k + m > bound
        case "min_order":
            return k + share * m < bound
        case "max_order":
            return k + share * m > bound
    return k < bound * m


class LimitedSkus(NamedTuple):
    """SKUs with limits, and their optimum without them."""

    terms: Terms
    share: Floats
    may_run_out: Flags
    bounds: Columns
    free_k: Floats
    free_m: Floats

    def take(self, rows: Ints) -> "LimitedSkus":
        return LimitedSkus(
            self.terms.take(rows),
            self.share[rows],
            self.may_run_out[rows],
            {name: bound[rows] for name, bound in self.bounds.items()},
            self.free_k[rows],
            self.free_m[rows],
        )

    def without(self, name: str) -> "LimitedSkus":
        return self._replace(bounds={key: b for key, b in self.bounds.items() if key != name})

    def bound(self, name: str) -> Floats:
        found = self.bounds.get(name)
        return np.full(len(self.share), no_bound(name)) if found is None else found


class LimitedPolicies(NamedTuple):
    """The cost is infinite where no policy is allowed, and m where it is best never to stock."""

    k: Floats
    m: Floats
    cost: Floats
    too_large: Flags

    def take(self, rows: Ints) -> "LimitedPolicies":
        return LimitedPolicies(self.k[rows], self.m[rows], self.cost[rows], self.too_large[rows])


class _Region(NamedTuple):
    share: Floats
    most_k: Floats
    most_n: Floats
    least_order: Floats
    most_order: Floats
    k_per_m: Floats

    def take(self, rows: Ints) -> "_Region":
        return _Region(*[column[rows] for column in self])

    def range_of_k(self, m: Floats) -> tuple[Floats, Floats]:
        waiting = self.share * m
        least = np.maximum(np.maximum(self.least_order - waiting, self.k_per_m * m), 1 - m)
        most = np.minimum(np.minimum(self.most_order - waiting, self.most_n - m), self.most_k)
        return least, most

    def range_of_m(self, most_m: Floats) -> tuple[Floats, Floats]:
        """Where range_of_k is not empty. fmin and fmax pass over 0/0, which bounds nothing."""
        leaving = 1 - self.share
        least = np.fmax((self.least_order - self.most_k) / self.share, 1 - self.most_k)
        least = np.fmax(np.fmax(least, (1 - self.most_order) / leaving), 0.0)
        most = np.fmin(most_m, self.most_k / self.k_per_m)
        most = np.fmin(most, self.most_n / (1 + self.k_per_m))
        most = np.fmin(most, self.most_order / (self.share + self.k_per_m))
        most = np.fmin(most, (self.most_n - self.least_order) / leaving)
        most[(self.most_n < 1) | (self.least_order > self.most_order) | (least == np.inf)] = -1
        return np.ceil(least), np.floor(most)


def best_allowed(problem: LimitedSkus) -> LimitedPolicies:
    terms, bound = problem.terms, problem.bound
    region = _Region(
        problem.share,
        np.minimum(bound("shelf_life"), bound("max_stock")),
        bound("max_cycle"),
        bound("min_order"),
        bound("max_order"),
        bound("min_fill_rate"),
    )
    least_m, most_m = region.range_of_m(np.where(problem.may_run_out, bound("max_wait"), 0.0))
    # Where nobody waits and nothing ends a stock-out, only m = 0 competes with never stocking.
    endless = (most_m == np.inf) & (terms.waiting == 0) & (region.k_per_m == 0)
    most_m[endless] = 0

    start = np.maximum(np.minimum(_first_guess(problem, region), most_m), least_m)
    k, cost, _ = _best_for(terms, region, start)
    cost[~(least_m <= most_m)] = np.inf
    found = LimitedPolicies(k, start.copy(), cost, np.zeros(len(k), dtype=bool))
    _walk(found, terms, region, start, most_m - start, 1)
    _walk(found, terms, region, start, start - least_m, -1)

    may_stop = endless & (
        np.ceil(region.least_order) <= np.minimum(region.most_k, region.most_order)
    )
    never = may_stop & (terms.losing < found.cost * (1 - TIE))
    found.m[never], found.cost[never] = np.inf, terms.losing[never]
    return found


def _first_guess(problem: LimitedSkus, region: _Region) -> Floats:
    """The best real m on the line that cuts off the free optimum. Any m would do, more slowly."""
    terms, free_m = problem.terms, np.minimum(problem.free_m, 1e15)
    waiting = region.share * free_m
    least, most = region.range_of_k(free_m)
    too_long, too_short = problem.free_k > most, problem.free_k < least
    # The line is k = height − slope · m.
    slope = np.where(most == region.most_order - waiting, region.share, most != region.most_k)
    fill = least == region.k_per_m * free_m
    slope = np.where(too_short, np.where(fill, -region.k_per_m, region.share), slope)
    height = np.where(too_short, np.where(fill, 0.0, region.least_order), most + slope * free_m)
    skew = terms.sold_at - 0.5
    constant = terms.ordering + terms.held(height)
    linear = terms.losing - terms.waiting * skew - terms.holding * slope * (height + skew)
    square = 0.5 * (terms.holding * slope * slope + terms.waiting)
    pull = np.maximum((constant * (1 - slope) - linear * height) / square, 0.0)
    on_line = pull / (height + np.sqrt(height * height + (1 - slope) * pull))
    return np.rint(np.where((too_long | too_short) & (on_line < np.inf), on_line, free_m))


def _best_for(terms: Terms, region: _Region, m: Floats) -> tuple[Floats, Floats, Floats]:
    """For each m: the best whole k, its cost, and the cost if k could be a fraction."""
    least, most = region.range_of_k(m)
    fixed = terms.ordering + terms.waited(m) + terms.losing * m
    square = 2 * fixed / terms.holding + m * (m - 1 + 2 * terms.left_after)
    k = np.maximum(np.minimum(np.sqrt(square) - m, most), least)
    floor_cost = (fixed + terms.held(k)) / (k + m)
    least, most = np.ceil(least), np.floor(most)
    k = np.maximum(np.minimum(best_whole_cycle(square) - m, most), least)
    cost = (fixed + terms.held(k)) / (k + m)
    cost[least > most] = np.inf
    return k, cost, floor_cost


def _walk(
    found: LimitedPolicies,
    terms: Terms,
    region: _Region,
    start: Floats,
    room: Floats,
    direction: int,
) -> None:
    """Improve `found` with the m on one side of `start`, in blocks that grow."""
    rows = (room > 0).nonzero()[0]
    taken = 0
    while len(rows) and taken < MAX_SEARCH:
        width = max(1, min(taken, _CELLS_PER_STEP // len(rows), MAX_SEARCH - taken))
        steps = np.arange(taken + 1.0, taken + width + 1)[::direction, np.newaxis]
        m = start[rows] + direction * np.minimum(steps, room[rows])
        k, cost, floor_cost = _best_for(terms.take(rows), region.take(rows), m)
        if width == 1:
            k, m, cost = k[0], m[0], cost[0]
        else:
            first = (cost <= cost.min(axis=0) * (1 + TIE)).argmax(axis=0), np.arange(len(rows))
            k, m, cost = k[first], m[first], cost[first]
        # Ties go to the smaller m.
        best = found.cost[rows]
        tied = (m < found.m[rows]) & (cost <= best * (1 + TIE)) & (cost < np.inf)
        better = (tied | (cost < best * (1 - TIE))).nonzero()[0]
        improved = rows[better]
        found.k[improved], found.m[improved] = k[better], m[better]
        found.cost[improved] = best[better] = cost[better]
        taken += width
        farthest = floor_cost[-1 if direction > 0 else 0]
        rows = rows[(farthest <= best * (1 + TIE)) & (room[rows] > taken)]
    found.too_large[rows] = True
