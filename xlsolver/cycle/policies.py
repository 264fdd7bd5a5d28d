"""Clean columns in, result columns out: the one path that every caller takes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsolver.basics.arrays import (
    Columns,
    Flags,
    Floats,
    Ints,
    Texts,
    add_note,
    all_blank,
    as_texts,
    blanks,
    fill_blanks,
    no_texts,
)
from xlsolver.cycle.breaks import at_price_paid, has_breaks, tiers, unit_cost_of
from xlsolver.cycle.cost import MAX_PERIODS, TIE, Terms
from xlsolver.cycle.limit_notes import apply_limits
from xlsolver.cycle.limit_search import MAX_SEARCH
from xlsolver.cycle.optimum import best_policy
from xlsolver.inputs.checks import Cause, Fault, Faults, find_faults
from xlsolver.inputs.declared import LIMITS
from xlsolver.inputs.keywords import Arguments
from xlsolver.inputs.paper import PaperInputs
from xlsolver.results import (
    DO_NOT_STOCK,
    ERROR,
    INFEASIBLE,
    NO_DEMAND,
    NUMBER_FIELDS,
    OK,
    STATUSES,
    UNPROFITABLE,
)

# Small enough for the working arrays to stay in the processor's cache.
_CHUNK_ROWS = 24_000
_STATUS_TEXTS = as_texts(list(STATUSES))
_CODES = {status: code for code, status in enumerate(STATUSES)}

BREAK_EVEN = 1e-12
"""A profit this small beside the cost is rounding, not a loss."""

TOO_LONG = (
    "The best cycle is above 1,000,000,000 periods, or too large to compute."
    " Check that demand, period and the costs use the same units."
)
SEARCH_TOO_LONG = (
    f"These limits need a search of more than {MAX_SEARCH:,} stock-out lengths."
    " Check their units, or use a longer period."
)
NO_DEMAND_NOTE = "Demand is 0, so there is nothing to order."
NEVER_STOCK_NOTE = "Nobody waits, and stocking it costs more than losing every sale."
ORDERS_NOTHING_NOTE = "This policy orders nothing: every sale is lost."
LOSES_MORE = "Loses money. Not stocking it would lose as much or more: "
LOSES_LESS = "Loses money. Not stocking it would lose less: "

Fields = dict[str, NDArray[Any]]


@dataclass
class Solution:
    fields: Fields
    faults: Faults
    # From `solve_columns`: the sentence of each row's note that names its limits, or "".
    limit_notes: Texts | None = None


def solve_columns(
    columns: Columns, size: int, time_unit: str, unreadable: Faults | None = None
) -> Solution:
    """The optimum of each row, or the policy in the columns `m` and `n` where those are given.

    `unreadable` holds the faults found in the cells before they became numbers.
    """
    solution = _at_one_price(columns, size, time_unit, unreadable or {})
    if has_breaks(columns):
        _take_breaks(solution, columns, time_unit)
    solution.limit_notes = solution.fields.pop("limit_note")
    return solution


def _at_one_price(
    columns: Columns, size: int, time_unit: str, known: Faults, by_break: Flags | None = None
) -> Solution:
    """Solve without price breaks. Where `by_break`, min_order stands for one in the notes."""
    faults = {row: list(found) for row, found in known.items()}
    columns = {n: c for n, c in columns.items() if n not in LIMITS or not all_blank(c)}
    excluded = np.zeros(size, dtype=bool)
    if known:
        excluded[list(known)] = True
    numbers = np.empty((len(NUMBER_FIELDS), size))
    fields: Fields = dict(zip(NUMBER_FIELDS, numbers, strict=True))
    fields["status"], fields["note"] = np.zeros(size, dtype=np.uint8), no_texts(size)
    fields["limit_note"] = no_texts(size)
    # It travels with the results, to be cut into the same chunks.
    fields["by_break"] = np.zeros(size, dtype=bool) if by_break is None else by_break
    with np.errstate(all="ignore"):
        for start in range(0, size, _CHUNK_ROWS):
            part = slice(start, start + _CHUNK_ROWS)
            chunk = {name: column[part] for name, column in columns.items()}
            out = {name: column[part] for name, column in fields.items()}
            for row, found in _solve_chunk(chunk, excluded[part], time_unit, out).items():
                # An unreadable cell reaches the checks as a blank, which it is not.
                keep = [f for f in found if start + row not in known or f.cause != Cause.MISSING]
                faults.setdefault(start + row, []).extend(keep)
    del fields["by_break"]
    if faults:
        rows = np.fromiter(faults, np.int64)
        for found in faults.values():
            found.sort(key=lambda fault: fault.cause)
        numbers[:, rows] = np.nan
        fields["status"][rows] = _CODES[ERROR]
        fields["note"][rows] = [" ".join(f.message for f in found) for found in faults.values()]
    codes, fields["status"] = fields["status"], no_texts(size, OK)
    not_ok = (codes != 0).nonzero()[0]
    fields["status"][not_ok] = _STATUS_TEXTS[codes[not_ok]]
    losing = not_ok[codes[not_ok] == _CODES[UNPROFITABLE]]
    if len(losing):
        with np.errstate(all="ignore"):
            _note_losses(losing, columns, time_unit, fields)
    return Solution(fields, faults)


def solve_arguments(arguments: Arguments) -> Fields:
    """Solve a Python call's keywords, and raise the fault of a scalar call.

    With price breaks, the arguments are left as those of the tier that was chosen.
    """
    solution = solve_columns(
        arguments.columns, arguments.size, arguments.time_unit, arguments.faults
    )
    if solution.faults and not arguments.shape:
        raise ValueError(solution.fields["note"][0])
    if "unit_cost" in solution.fields:
        arguments.columns = at_price_paid(arguments.columns, solution.fields["unit_cost"])
    return solution.fields


def _take_breaks(solution: Solution, columns: Columns, time_unit: str) -> None:
    fields, size = solution.fields, len(solution.fields["n"])
    demand = PaperInputs.from_columns(columns, size, time_unit).demand
    paid, limited = columns.get("unit_cost", blanks(size)).copy(), fields["limit_cost"] >= 0
    among = np.flatnonzero(fields["cost"] + demand > 0)
    for rows, tier in tiers(columns, among[demand[among] > 0]):
        own_min_order = columns.get("min_order", blanks(size))[rows]
        by_break = ~(own_min_order >= tier["min_order"])
        other = _at_one_price(tier, len(rows), time_unit, {}, by_break).fields
        total = fields["cost"][rows] + paid[rows] * demand[rows]
        better = other["cost"] + tier["unit_cost"] * demand[rows] < total * (1 - TIE)
        if "n" in columns:
            better = unit_cost_of(columns, rows, other["quantity"]) == tier["unit_cost"]
        for name, column in other.items():
            fields[name][rows[better]] = column[better]
        paid[rows[better]] = tier["unit_cost"][better]
    fields["unit_cost"] = np.where(fields["quantity"] > 0, paid, np.nan)
    fields["limit_cost"] = blanks(size)
    if limited.any():
        unlimited = {name: c[limited] for name, c in columns.items() if name not in LIMITS}
        free = solve_columns(unlimited, int(limited.sum()), time_unit).fields
        dearer = paid[limited] - fill_blanks(free["unit_cost"], unlimited["unit_cost"])
        extra = fields["cost"][limited] - free["cost"] + dearer * demand[limited]
        fields["limit_cost"][limited] = np.maximum(extra, 0)


def _solve_chunk(columns: Columns, excluded: Flags, time_unit: str, out: Fields) -> Faults:
    size = len(excluded)
    faults = find_faults(columns, size)
    items = PaperInputs.from_columns(columns, size, time_unit)
    no_demand = items.demand == 0
    idle = excluded | no_demand
    if faults:
        idle[list(faults)] = True
    if not np.count_nonzero(idle):
        return _solve_valid(columns, items, out)

    rows = (~idle).nonzero()[0]
    inner = {name: column[rows] for name, column in out.items()}
    valid = {name: column[rows] for name, column in columns.items()}
    for row, found in _solve_valid(valid, items.take(rows), inner).items():
        faults[int(rows[row])] = found
    for name, column in out.items():
        if name in NUMBER_FIELDS:
            column[idle] = np.nan
        column[rows] = inner[name]
    out["cost"][no_demand] = 0.0
    out["profit"][no_demand] = 0.0 * items.price[no_demand]
    out["status"][no_demand], out["note"][no_demand] = _CODES[NO_DEMAND], NO_DEMAND_NOTE
    return faults


def _solve_valid(columns: Columns, items: PaperInputs, out: Fields) -> Faults:
    terms = Terms.of(items)
    out["limit_cost"].fill(np.nan)
    faults: Faults = {}
    infeasible = None
    if "n" in columns:
        m = fill_blanks(columns["m"], 0.0)
        k = columns["n"] - m
    else:
        k, m = best_policy(terms, items.may_run_out)
        limits = {name: columns[name] for name in LIMITS if name in columns}
        if limits:
            infeasible = _limit(limits, items, terms, k, m, out, faults)
    _describe(items, terms, k, m, out)

    odd = (~((out["n"] <= MAX_PERIODS) & np.isfinite(out["cost"] + out["quantity"]))).nonzero()[0]
    if len(odd):
        never = (m[odd] == np.inf) & (items.backorder_share[odd] == 0)
        _mark_never_stocked(odd[never], items, terms, out)
        for row in odd[~never].tolist():
            if infeasible is None or not infeasible[row]:
                faults.setdefault(row, [Fault("", Cause.RANGE, TOO_LONG)])
    losing = (out["profit"] < -BREAK_EVEN * out["cost"]) & (out["status"] == _CODES[OK])
    out["status"][losing.nonzero()[0]] = _CODES[UNPROFITABLE]
    return faults


def _limit(
    limits: Columns,
    items: PaperInputs,
    terms: Terms,
    k: Floats,
    m: Floats,
    out: Fields,
    faults: Faults,
) -> Flags:
    """Replace (k, m) by the best allowed policy, and return where there is none."""
    infeasible = np.zeros(len(k), dtype=bool)
    some = np.logical_or.reduce([limit >= 0 for limit in limits.values()]).nonzero()[0]
    if not len(some):
        return infeasible
    part: Any = slice(None) if len(some) == len(k) else some
    given = {name: limit[part] for name, limit in limits.items()}
    limited = apply_limits(
        given, items.take(part), terms.take(part), k[part], m[part], out["by_break"][part]
    )
    rows, found = some[limited.rows], limited.found
    none = (found.cost == np.inf) & ~found.too_large
    k[rows], m[rows] = np.where(none, np.nan, found.k), np.where(none, np.nan, found.m)
    out["limit_cost"][some] = 0.0
    out["limit_cost"][rows] = np.where(none, np.nan, limited.extra_cost)
    out["note"][rows] = limited.notes
    out["limit_note"][rows] = limited.notes
    empty = (k[rows] == 0) & (items.backorder_share[rows] == 0) & (found.m < np.inf)
    add_note(out["note"], rows[empty], ORDERS_NOTHING_NOTE)
    infeasible[rows[none]] = True
    out["status"][infeasible] = _CODES[INFEASIBLE]
    for row in rows[found.too_large].tolist():
        faults[row] = [Fault("", Cause.RANGE, SEARCH_TOO_LONG)]
    return infeasible


def _describe(items: PaperInputs, terms: Terms, k: Floats, m: Floats, out: Fields) -> None:
    per_period, share = items.demand * items.period, items.waiting_share
    out["m"][:] = m
    n = np.add(k, m, out=out["n"])
    np.multiply(n, items.period, out=out["cycle"])
    unmet = m * per_period
    np.multiply(k, per_period, out=out["max_stock"])
    np.multiply(share, unmet, out=out["backorders"])
    np.subtract(unmet, out["backorders"], out=out["lost_sales"])
    np.add(out["max_stock"], out["backorders"], out=out["quantity"])
    np.divide(k, n, out=out["fill_rate"])
    out["cost"][:] = cost = terms.cost(k, m)
    np.subtract((items.price - items.unit_cost) * items.demand, cost, out=out["profit"])


def _mark_never_stocked(rows: NDArray[Any], items: PaperInputs, terms: Terms, out: Fields) -> None:
    for name in NUMBER_FIELDS:
        if name != "limit_cost":
            out[name][rows] = np.nan
    out["cost"][rows] = terms.losing[rows]
    out["profit"][rows] = 0.0 - items.lost_sale_cost[rows] * items.demand[rows]
    out["status"][rows] = _CODES[DO_NOT_STOCK]
    add_note(out["note"], rows, NEVER_STOCK_NOTE)


def _note_losses(rows: Ints, columns: Columns, time_unit: str, out: Fields) -> None:
    """Compare each loss with that of not stocking."""
    used = (
        name
        for name in ("demand", "annual_demand", "demand_override", "lost_sale_cost")
        if name in columns
    )
    items = PaperInputs.from_columns(
        {name: columns[name][rows] for name in used}, len(rows), time_unit
    )
    unstocked = np.minimum(items.lost_sale_cost * items.demand, 1e300)
    loses_less = unstocked < -out["profit"][rows] * (1 - BREAK_EVEN)
    # Rounded here, as Excel rounds in the LAMBDA's note, and not by the format.
    amounts = np.rint(unstocked * 100) / 100
    notes = [
        f"{LOSES_LESS if less else LOSES_MORE}{amount:.2f} per {time_unit}."
        for less, amount in zip(loses_less.tolist(), amounts.tolist(), strict=True)
    ]
    add_note(out["note"], rows, as_texts(notes))
