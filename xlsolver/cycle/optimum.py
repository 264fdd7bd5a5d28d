"""The exact optimum without limits, by Dinkelbach's method (see docs/model.md)."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.cycle.cost import TIE, Terms, best_whole_cycle

# Each pass at least halves the distance, so cycles up to MAX_PERIODS settle in far fewer.
MAX_PASSES = 100
# However cheap waiting is, the tie rule may only move m across a boundary it nearly touches.
MAX_TIE_IN_PERIODS = 1e-4


def best_policy(terms: Terms, may_run_out: Flags) -> tuple[Floats, Floats]:
    """The optimal (k, m). m is infinite where it is best never to stock."""
    k = np.maximum(best_whole_cycle(2 * terms.ordering / terms.holding), 1.0)
    m = np.zeros(len(k))
    cost = (terms.ordering + terms.held(k)) / k
    first_period_out = terms.losing + terms.waiting * terms.left_after
    pays = may_run_out & (first_period_out < cost * (1 - TIE))
    nobody_waits = terms.waiting == 0
    m[pays & nobody_waits] = np.inf
    rows = (pays & ~nobody_waits).nonzero()[0]
    if len(rows):
        k[rows], m[rows] = _best_with_stock_out(terms.take(rows))
    return k, m


def _best_with_stock_out(terms: Terms) -> tuple[Floats, Floats]:
    k, m = _rounded_continuous_optimum(terms)
    best_k, best_m, rows = k, m, np.arange(len(k))
    cost = excess = np.full(len(k), np.inf)
    for _ in range(MAX_PASSES):
        shared = terms.ordering + terms.held(k) + terms.waited(m)
        n = k + m
        cost = np.minimum(cost, (shared + terms.losing * m) / n)
        # C − L from its parts: subtracting would leave no digits where lost sales dominate.
        excess = np.minimum(excess, (shared - terms.losing * k) / n)
        tie = np.minimum(TIE * cost / terms.waiting, MAX_TIE_IN_PERIODS)
        next_k = np.abs(np.ceil(cost * (1 - TIE) / terms.holding - terms.sold_at))
        next_m = np.maximum(np.ceil(excess / terms.waiting - terms.left_after - tie), 1.0)
        moved = ((next_k < k) | (next_k > k) | (next_m < m) | (next_m > m)).nonzero()[0]
        if not len(moved):
            return best_k, best_m
        rows, terms, cost, excess = rows[moved], terms.take(moved), cost[moved], excess[moved]
        best_k[rows] = k = next_k[moved]
        best_m[rows] = m = next_m[moved]
    best_k[rows] = np.nan
    return best_k, best_m


def _rounded_continuous_optimum(terms: Terms) -> tuple[Floats, Floats]:
    holding, waiting = terms.holding, terms.waiting
    both = holding + waiting
    gap = terms.losing + both * (terms.left_after - 0.5)
    square = holding * waiting * (2 * terms.ordering * both - gap * gap)
    root = np.sqrt(np.maximum(square, 0.0))
    level = (root - gap * waiting) / both
    k = np.maximum(np.rint((level + gap) / holding), 0.0)
    return k, np.maximum(np.rint(level / waiting), 1.0)
