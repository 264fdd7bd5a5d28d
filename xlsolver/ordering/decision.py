"""From each SKU's needs to each supplier's order: send it, top it up or wait; then the budget."""

from dataclasses import dataclass, field

import numpy as np

from xlsolver.basics.arrays import Columns, Floats, Ints
from xlsolver.inputs.checks import Faults
from xlsolver.levels.curves import Curves
from xlsolver.levels.policies import level_columns
from xlsolver.ordering.choosing import Options, Terms, choose
from xlsolver.ordering.needs import SLACK, Needs
from xlsolver.ordering.suppliers import Suppliers, best_rhythm

# Quantities tried for each line: all of them on a short list, and fewer on a long one.
_MOST_OPTIONS, _FEWEST_OPTIONS, _OPTIONS_IN_ALL = 40, 4, 600
_LINES_TO_TOP_UP = 25

FEE, MINIMUM, FREE_FREIGHT, UNREACHABLE = "fee", "minimum", "free freight", "unreachable"


@dataclass
class Verdict:
    """Why a supplier's order is topped up or waits. Both costs are expected ones."""

    cause: str
    waits: bool
    # The value of the lines that are due.
    value: float
    cost_now: float
    cost_otherwise: float


@dataclass
class Decision:
    needs: Needs
    suppliers: Suppliers
    quantity: Floats
    # Before the budget, and what each cut is expected to cost.
    planned: Floats
    cut_cost: Floats
    verdicts: dict[int, Verdict] = field(default_factory=dict)
    gap: float = 0.0

    @property
    def value(self) -> Floats:
        return self.needs.value(np.arange(len(self.quantity)), self.quantity)

    @property
    def fees(self) -> Floats:
        return self.suppliers.fee_on(self.suppliers.total(self.value))


def decide(
    columns: Columns, time_unit: str, faults: Faults, suppliers: Suppliers,
    least_every: Floats | None = None, budget: float | None = None,
) -> Decision:  # fmt: skip
    """`least_every` says after how many periods each SKU can next be ordered."""
    size = len(suppliers.of_row)
    least = np.ones(size) if least_every is None else least_every
    with np.errstate(all="ignore"):
        every = best_rhythm(suppliers, columns, time_unit, faults, least)
        has_terms = suppliers.fee.any() or suppliers.minimum.any() or budget is not None
        curves = Curves(size)
        levels = level_columns(
            columns, size, time_unit, faults, every, curves if has_terms else None
        )
        needs = Needs.of(columns, time_unit, levels, curves, every)
        decision = Decision(needs, suppliers, needs.wanted.copy(), needs.wanted, np.zeros(size))
        if has_terms:
            _settle_terms(decision, least)
            decision.planned = decision.quantity.copy()
        if budget is not None and decision.value.sum() + decision.fees.sum() > budget:
            _keep_to_budget(decision, every / least, budget)
    return decision


def _settle_terms(decision: Decision, least_every: Floats) -> None:
    needs, suppliers = decision.needs, decision.suppliers
    # How many chances to order each SKU's rhythm holds.
    reviews, items = needs.every / least_every, needs.items
    values = suppliers.total(decision.value)
    urgency = suppliers.total(needs.urgency(least_every))
    selling = needs.levels.fields["order_up_to"] > -np.inf
    spend = items.demand * items.period * needs.every / reviews * items.unit_cost * selling
    # Where nothing is left and nobody waits, the order does not grow by waiting.
    growth = suppliers.total(spend * np.where(needs.position > 0, 1, items.waiting_share))
    spend, chances = suppliers.total(spend), np.ones(len(values))
    np.maximum.at(chances, suppliers.of_row, reviews)
    order = np.argsort(suppliers.of_row, kind="stable")
    members = np.split(order, np.cumsum(np.bincount(suppliers.of_row))[:-1])

    for code in np.flatnonzero((values > 0) & (suppliers.fee + suppliers.minimum > 0)).tolist():
        rows, value, fee = members[code], values[code], suppliers.fee_on(values)[code]
        minimum, free_from = suppliers.minimum[code], suppliers.free_from[code]
        is_short = value < minimum * (1 - 1e-12)
        # Each way to order today: what it costs once, why, and its quantities.
        ways = [] if is_short else [(fee, 0.0, FEE, needs.wanted[rows])]
        targets = {MINIMUM: minimum} if is_short else {}
        if fee and minimum < free_from < np.inf:
            targets[FREE_FREIGHT] = free_from
        for cause, target in targets.items():
            worth = fee if cause == FREE_FREIGHT and not is_short else np.inf
            if found := _topped_up(needs, rows, target, worth):
                extra, quantity = found
                still_due = fee * (needs.value(rows, quantity).sum() < free_from * (1 - 1e-12))
                ways.append((still_due + extra, extra, cause, quantity))
        if not ways:
            decision.verdicts[code] = Verdict(UNREACHABLE, True, value, np.inf, urgency[code])
            decision.quantity[rows] = 0
            continue
        once, extra, cause, quantity = min(ways, key=lambda way: way[0])
        # Ordering a period sooner costs a share of what each order costs, and a larger top-up.
        gap = max(targets.get(cause, 0) - value, SLACK)
        lasts = max(chances[code], (value + gap) / max(spend[code], SLACK))
        shrinks = 1 - max(1 - growth[code] / gap, 0) ** 2
        now = (once - extra) / chances[code] + max(extra, 0) * max(1 / lasts, shrinks)
        waits = urgency[code] < now
        decision.quantity[rows] = 0 if waits else quantity
        if waits or cause == MINIMUM or (cause == FREE_FREIGHT and is_short):
            cause = MINIMUM if is_short else FEE
            decision.verdicts[code] = Verdict(cause, waits, value, now, urgency[code])
        elif cause == FREE_FREIGHT:
            decision.verdicts[code] = Verdict(cause, False, value, max(extra, 0), fee)


def _topped_up(
    needs: Needs, rows: Ints, target: float, worth: float
) -> tuple[float, Floats] | None:
    """The cheapest way to bring the order to this value, if one can cost less than `worth`."""
    base, pack = needs.wanted[rows], needs.pack[rows]
    gap = target - needs.value(rows, base).sum()
    cheapest = needs.value(rows, pack * 1e12) / 1e12
    enough = np.ceil((needs.value(rows, base) + gap) / cheapest - SLACK) * pack
    low = np.maximum(base + pack, needs.least[rows])
    high = np.minimum(np.maximum(enough, low), needs.most[rows])
    able = (low <= high) & (high < np.inf)

    def options_of(lines: np.ndarray, count: int) -> Options:
        row, quantity = needs.options(rows[lines], low[lines], high[lines], count)
        value, gain = (
            f(row, quantity) - f(row, needs.wanted[row]) for f in (needs.value, needs.gain)
        )
        return Options(row, 0 * row, quantity, value, gain).take(value > 0)

    rough = options_of(able, 8)
    if not len(rough.row):
        return None
    price = -rough.gain / np.minimum(rough.value, gap)
    if price.min() * gap >= worth:
        return None
    ranked = np.array(list(dict.fromkeys(rough.row[np.argsort(price, kind="stable")].tolist())))
    room = np.cumsum(needs.value(ranked, np.minimum(needs.most[ranked], 1e15)))
    count = max(_LINES_TO_TOP_UP, 2 * int(np.searchsorted(room, target)) + 2)
    lines = np.isin(rows, ranked[:count])
    options = options_of(lines, _options_for(int(lines.sum()) * 3))
    terms = Terms(np.array([gap]), np.array([np.inf]), np.zeros(1), np.zeros(1), must_order=True)
    chosen = choose(options, terms).options
    if chosen is None:
        return None
    quantity = base.copy()
    quantity[np.searchsorted(rows, options.row[chosen])] = options.quantity[chosen]
    return -float(options.gain[chosen].sum()), quantity


def _options_for(lines: int) -> int:
    return int(np.clip(_OPTIONS_IN_ALL // max(lines, 1), _FEWEST_OPTIONS, _MOST_OPTIONS))


def _greedy(decision: Decision, reviews: Floats, budget: float) -> Floats:
    """For a search that ran out of time: whole lines, and whole orders where a value ties them."""
    needs, suppliers, planned = decision.needs, decision.suppliers, decision.planned
    rows, owners = np.arange(len(planned)), suppliers.of_row
    values, is_tied = (
        needs.value(rows, planned),
        (suppliers.minimum > 0) | (suppliers.free_from < np.inf),
    )
    fees = suppliers.fee_on(suppliers.total(values))
    _, first, bundle = np.unique(np.where(is_tied[owners], -1 - owners, rows), True, True)
    value, gain = (
        np.bincount(bundle, one) for one in (values, needs.gain(rows, planned) / reviews)
    )
    taken = np.zeros(len(value), dtype=bool)
    for one in np.argsort(-np.nan_to_num(gain / value), kind="stable").tolist():
        if value[one] and (price := value[one] + fees[owners[first[one]]]) <= budget:
            taken[one], budget, fees[owners[first[one]]] = True, budget - price, 0
    return planned * taken[bundle]


def _keep_to_budget(decision: Decision, reviews: Floats, budget: float) -> None:
    needs, suppliers, planned = decision.needs, decision.suppliers, decision.planned
    rows = np.flatnonzero(planned > 0)
    low, count = needs.least[rows], _options_for(len(rows))
    # No line can cost more than the budget, so its quantities are spread below that.
    affordable = np.floor(budget / needs.value(rows, needs.pack[rows]) + SLACK) * needs.pack[rows]
    high = np.where(needs.value(rows, planned[rows]) <= budget, planned[rows], affordable.round(9))
    row, quantity = needs.options(rows, low, np.fmin(high, planned[rows]), count)
    gain = needs.gain(row, quantity) / reviews[row]
    options = Options(row, suppliers.of_row[row], quantity, needs.value(row, quantity), gain)
    is_tied = (suppliers.minimum > 0) | (suppliers.free_from < np.inf)
    options = options.take((options.gain > 0) | is_tied[options.supplier])
    chances = np.ones(len(suppliers.names))
    np.maximum.at(chances, suppliers.of_row, reviews)
    terms = Terms(suppliers.minimum, suppliers.free_from, suppliers.fee, suppliers.fee / chances)
    decision.quantity[:] = 0
    for margin in (0, 1e-7) if len(options.row) else ():
        chosen, decision.gap = choose(options, terms, budget * (1 - margin))
        decision.quantity[:] = 0
        if chosen is not None:
            decision.quantity[options.row[chosen]] = options.quantity[chosen]
        # The solver meets a bound only to within its tolerance.
        if decision.value.sum() + decision.fees.sum() <= budget * (1 + 1e-14):
            break
    if decision.gap:
        plain = _greedy(decision, reviews, budget)
        found, other = (
            needs.gain(rows, q[rows]) @ (1 / reviews[rows]) for q in (decision.quantity, plain)
        )
        if other > found:
            decision.quantity, decision.gap = plain, max(decision.gap - float(other - found), SLACK)
    lost = needs.gain(rows, planned[rows]) - needs.gain(rows, decision.quantity[rows])
    decision.cut_cost[rows] = np.maximum(lost, 0) / reviews[rows]
