"""Applies a SKU's limits, and says which of them bind or clash."""

from functools import cache
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, Texts, as_texts
from xlsolver.basics.words import listed
from xlsolver.cycle.cost import MAX_PERIODS, TIE, Terms
from xlsolver.cycle.limit_search import (
    LimitedPolicies,
    LimitedSkus,
    best_allowed,
    bounds_in_periods,
    breaks,
    no_bound,
)
from xlsolver.inputs.declared import LIMITS
from xlsolver.inputs.paper import PaperInputs

_BITS = {name: 1 << place for place, name in enumerate(LIMITS)}
_NO_STOCK_OUTS = 1 << len(LIMITS)
# The step in (k, m) that comes closest to breaking each limit.
_TOWARDS = {"max_wait": (0, 1), "min_order": (-1, 0), "min_fill_rate": (-1, 1)}


class Limited(NamedTuple):
    """The rows whose limits rule out their free optimum, and what they get instead."""

    rows: Ints
    found: LimitedPolicies
    extra_cost: Floats
    notes: Texts


def apply_limits(
    limits: Columns, items: PaperInputs, terms: Terms, k: Floats, m: Floats, by_break: Flags
) -> Limited:
    """Find the best allowed policies. Where `by_break`, min_order stands for a price break."""
    bounds = bounds_in_periods(limits, items)
    problem = LimitedSkus(terms, items.waiting_share, items.may_run_out, bounds, k, m)
    ruled_out = np.zeros(len(k), dtype=bool)
    for name, bound in bounds.items():
        ruled_out |= breaks(name, bound, k, m, problem.share)
        # Never stocking is not a point that `breaks` can judge, so the search does.
        ruled_out |= (m == np.inf) & (bound != no_bound(name))
    rows = ruled_out.nonzero()[0]
    problem = problem.take(rows)
    found = best_allowed(problem)

    terms = problem.terms
    free_cost = terms.cost(problem.free_k, problem.free_m)
    free_cost = np.where(problem.free_m == np.inf, terms.losing, free_cost)
    binding = np.zeros(len(rows), dtype=np.int64)
    solved = ((found.cost < np.inf) & (found.k + found.m <= MAX_PERIODS)).nonzero()[0]
    binding[solved] = _binding(problem.take(solved), found.take(solved))
    never = (found.m == np.inf) & (problem.free_m < np.inf)
    binding[never] = _broken_by_free_optimum(problem.take(never.nonzero()[0]))
    notes = _binding_notes()[binding]
    at_break = by_break[rows]
    notes[at_break] = _notes_at_a_break()[binding[at_break]]
    clashing = ((found.cost == np.inf) & ~found.too_large).nonzero()[0]
    if len(clashing):
        notes[clashing] = _clash_notes()[_clashing(problem.take(clashing))]
    return Limited(rows, found, np.maximum(found.cost - free_cost, 0.0), notes)


def _broken_by_free_optimum(problem: LimitedSkus) -> Ints:
    named = np.zeros(len(problem.share), dtype=np.int64)
    for name, bound in problem.bounds.items():
        named += _BITS[name] * breaks(name, bound, problem.free_k, problem.free_m, problem.share)
    return named


def _binding(problem: LimitedSkus, found: LimitedPolicies) -> Ints:
    """The limits that rule out a cheaper policy one period away, or that cost something alone."""
    k, m, terms, share = found.k, found.m, problem.terms, problem.share
    # Adding a period pays if it costs less than the average; dropping one, if it costs more.
    next_in = terms.holding * (k + terms.sold_at)
    next_out = terms.waiting * (m + terms.left_after) + terms.losing
    below, above = found.cost * (1 - TIE), found.cost * (1 + TIE)
    may_drop = k + m > 1
    neighbours = (
        (k + 1, m, next_in < below),
        (k, m + 1, (next_out < below) & problem.may_run_out),
        (k - 1, m, (next_in - terms.holding > above) & (k > 0) & may_drop),
        (k, m - 1, (next_out - terms.waiting > above) & (m > 0) & may_drop),
    )
    named = np.zeros(len(k), dtype=np.int64)
    for name, bound in problem.bounds.items():
        binds = np.zeros(len(k), dtype=bool)
        for near_k, near_m, cheaper in neighbours:
            binds |= cheaper & breaks(name, bound, near_k, near_m, share)
        step_k, step_m = _TOWARDS.get(name, (1, 0))
        tight = breaks(name, bound, k + step_k, m + step_m, share) & (bound != no_bound(name))
        doubtful = (tight & ~binds).nonzero()[0]
        if len(doubtful):
            relaxed = best_allowed(problem.without(name).take(doubtful))
            binds[doubtful] = relaxed.cost < below[doubtful]
        named += _BITS[name] * binds
    # Left over are the rows where the limits only change which of two equal policies is taken.
    unexplained = (named == 0).nonzero()[0]
    named[unexplained] = _broken_by_free_optimum(problem.take(unexplained))
    return named


def _clashing(problem: LimitedSkus) -> Ints:
    """A smallest set of limits that still allows no policy."""
    named = np.zeros(len(problem.share), dtype=np.int64)
    for name, bound in list(problem.bounds.items()):
        rows = (bound != no_bound(name)).nonzero()[0]
        needed = _allows_a_policy(problem.without(name).take(rows))
        named[rows[needed]] += _BITS[name]
        bound[rows[~needed]] = no_bound(name)
    rows = (~problem.may_run_out).nonzero()[0]
    waiting = problem.take(rows)._replace(
        share=np.ones(len(rows)), may_run_out=np.ones(len(rows), dtype=bool)
    )
    named[rows[_allows_a_policy(waiting)]] += _NO_STOCK_OUTS
    return named


def _allows_a_policy(problem: LimitedSkus) -> Flags:
    found = best_allowed(problem)
    return (found.cost < np.inf) | found.too_large


def _names(bits: int) -> list[str]:
    return [name for name, bit in _BITS.items() if bits & bit]


@cache
def _binding_notes() -> Texts:
    notes = [f"Limited by {listed(_names(bits))}." for bits in range(1, _NO_STOCK_OUTS)]
    return as_texts(["", *notes])


@cache
def _notes_at_a_break() -> Texts:
    """The binding notes for a tier whose min_order is its price break."""
    notes = _binding_notes().copy()
    for bits in range(1, _NO_STOCK_OUTS):
        names = ["a price break" if name == "min_order" else name for name in _names(bits)]
        notes[bits] = f"Limited by {listed(names)}."
    notes[_BITS["min_order"]] = "Raised to reach a price break."
    return notes


@cache
def _clash_notes() -> Texts:
    def note(bits: int) -> str:
        names = _names(bits)
        subject = f"{listed(names)} together" if len(names) > 1 else listed(names)
        proviso = " without a stock-out" if bits & _NO_STOCK_OUTS else ""
        mend = "one of them" if len(names) > 1 else "it"
        return f"No cycle of whole periods meets {subject}{proviso}. Relax {mend}."

    return as_texts([note(bits) for bits in range(2 * _NO_STOCK_OUTS)])
