"""Turns policies into dated purchase orders, in whole packs."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from xlsolver.basics.arrays import (
    Columns,
    Dates,
    Flags,
    Floats,
    Ints,
    Texts,
    add_note,
    as_texts,
    blanks,
    no_texts,
)
from xlsolver.basics.units import DEFAULT_TIME_UNIT, PER_YEAR, days_after, length_in
from xlsolver.basics.words import rounded
from xlsolver.cycle.breaks import unit_cost_of
from xlsolver.cycle.limit_search import SLACK
from xlsolver.cycle.policies import solve_arguments
from xlsolver.inputs.declared import SOLVER_INPUTS, names_in
from xlsolver.inputs.keywords import Arguments
from xlsolver.inputs.paper import PaperInputs
from xlsolver.results import UNPROFITABLE, Policy, policy_of

CALENDAR_INPUTS = (*SOLVER_INPUTS, *names_in("calendar"))
MAX_ORDERS = 1_000_000
MAX_YEARS = 100
_MAX_CYCLES = 40_000
# A moment this close below midnight, in days, is midnight.
_DAY_SLACK = 1e-7


@dataclass(frozen=True)
class Orders:
    """Purchase orders, sorted by order date. `row` says which SKU each is for."""

    row: Ints
    order_date: Dates
    arrival_date: Dates
    quantity: Floats
    value: Floats
    note: Texts
    # The policies behind the orders, one for each SKU.
    policies: Policy

    def monthly_spend(self) -> tuple[Dates, Floats]:
        """The value ordered in each calendar month from the first order to the last."""
        return spend_by_month(self.order_date, self.value)


def spend_by_month(order_date: Dates, value: Floats) -> tuple[Dates, Floats]:
    months = order_date.astype("datetime64[M]")
    if not len(months):
        return months, np.zeros(0)
    spend = np.bincount((months - months.min()).astype(np.int64), value).astype(np.float64)
    return months.min() + np.arange(len(spend)), spend


def schedule(
    *,
    start: date | str,
    horizon: float,
    time_unit: str = DEFAULT_TIME_UNIT,
    whole_packs: bool = True,
    **inputs: Any,
) -> Orders:
    """The orders to place in the `horizon` time units from `start`, following each optimum.

    Takes the inputs of `solve`, and lead_time (or lead_time_days), pack_size, on_hand and
    on_order. With `whole_packs` off, quantities are not rounded.

    >>> orders = schedule(start="2027-01-04", horizon=8, demand=40, order_cost=600, unit_cost=8,
    ...                   holding_cost=1, on_hand=80, lead_time=1)
    >>> orders.order_date.astype(str).tolist(), orders.quantity.tolist()
    (['2027-01-11', '2027-02-15'], [200.0, 200.0])
    """
    arguments = Arguments.read(inputs, time_unit, used=CALENDAR_INPUTS)
    if not 0 < horizon <= MAX_YEARS * PER_YEAR[time_unit]:
        raise ValueError(f"horizon is {horizon:g}, but must be above 0 and at most 100 years.")
    listed = arguments.columns
    policies = policy_of(solve_arguments(arguments))
    rows = (policies.n >= 1).nonzero()[0]
    planner = _Planner(
        {name: column[rows] for name, column in arguments.columns.items()},
        arguments.items().take(rows),
        np.datetime64(start, "D"),
        time_unit,
        whole_packs,
    )
    found, order_day, arrival_day, quantity, notes = planner.plan(
        policies.n[rows] - policies.m[rows], policies.m[rows], horizon
    )
    add_note(notes, policies.status[rows[found]] == UNPROFITABLE, "This SKU loses money.")
    order = np.lexsort((arrival_day, found, order_day))
    return Orders(
        rows[found][order],
        planner.start + order_day[order],
        planner.start + arrival_day[order],
        quantity[order],
        (quantity * unit_cost_of(listed, rows[found], quantity))[order] if len(rows) else quantity,
        notes[order],
        policies,
    )


class _Planner:
    """Follows every SKU from one delivery to the next. Time is in each SKU's own periods."""

    def __init__(
        self,
        columns: Columns,
        items: PaperInputs,
        start: np.datetime64,
        time_unit: str,
        packs: bool,
    ) -> None:
        self.columns, self.items, self.start, self.time_unit = columns, items, start, time_unit
        self.per_period = items.demand * items.period
        self.lead_time, self.lead_days = self.given("lead_time"), self.given("lead_time_days")
        self.pack = self.given("pack_size", 1.0) if packs else None
        self.least = self.given("min_order")
        self.most = {n: self.given(n, np.inf) for n in ("max_order", "max_stock", "shelf_life")}

    def given(self, name: str, default: float = 0.0) -> Floats:
        return np.nan_to_num(self.columns.get(name, blanks(len(self.per_period))), nan=default)

    def day_of(self, time: Floats) -> Floats:
        # Far beyond any horizon, and still a date.
        bound = 50.0 * MAX_YEARS * PER_YEAR[self.time_unit]
        return days_after(self.start, np.clip(time, -bound, bound), self.time_unit)

    def order_day(self, rows: Ints, period: Floats) -> Floats:
        time = period * self.items.period[rows] - self.lead_time[rows]
        return self.day_of(time) - self.lead_days[rows] + _DAY_SLACK

    def earliest_period(self) -> Floats:
        """The first period that an order placed at the start can reach."""
        rows = np.arange(len(self.per_period))
        lead = self.lead_time + self.lead_days * length_in("day", self.time_unit)
        # Calendar months differ from the average by days, so the answer is bracketed and halved.
        low = np.zeros(len(rows))
        high = np.ceil(np.minimum(1.2 * lead / self.items.period, 1e15)) + 1
        while (low < high).any():
            middle = (low + high) // 2
            in_time = self.order_day(rows, middle) >= 0
            low, high = np.where(in_time, low, middle + 1), np.where(in_time, middle, high)
        return high

    def plan(self, k: Floats, m: Floats, horizon: float) -> tuple[Ints, Ints, Ints, Floats, Texts]:
        position = self.given("on_hand") + self.given("on_order")
        stock, waiting = np.maximum(position, 0), np.maximum(-position, 0)
        covered = np.floor(stock / self.per_period * (1 + SLACK))
        # Stock runs into the policy's stock-out. With none, a cycle starts at once.
        due = np.where((covered > 0) | (k == 0), covered + m, 0.0)
        period = np.maximum(due, self.earliest_period())
        late, since = period > due, np.zeros(len(k))
        end_day = self.day_of(np.array([horizon], dtype=np.float64))[0]
        cycles = horizon / ((k + m) * self.items.period)
        if cycles.sum() > MAX_ORDERS or cycles.max(initial=0) > _MAX_CYCLES:
            raise ValueError(
                f"This horizon needs more than {MAX_ORDERS:,} orders, or {_MAX_CYCLES:,} for one"
                " SKU. Choose a shorter one."
            )

        rows, planned = np.arange(len(k)), []
        while True:
            order_day = np.where(late[rows], 0.0, self.order_day(rows, period[rows]))
            rows, order_day = rows[order_day < end_day], order_day[order_day < end_day]
            demand = (period - since)[rows] * self.per_period[rows]
            unmet, left = np.maximum(demand - stock[rows], 0), np.maximum(stock[rows] - demand, 0)
            target = k[rows] * self.per_period[rows]
            need = target + self.items.waiting_share[rows] * unmet - left + waiting[rows]
            quantity = self.placeable(rows, need, SLACK * (target + demand))
            quantity, kept = self.within_limits(rows, quantity, need, target - need)
            stock[rows] = np.maximum(target + (quantity - need), 0)
            notes = self.notes(rows, quantity, stock[rows], late[rows], unmet, (period - due)[rows])
            add_note(notes, kept != "", "Rounded down to keep " + kept[kept != ""] + ".")
            owed = waiting[rows] > 0
            served = [f"Includes {rounded(n)} for customers who wait." for n in waiting[rows][owed]]
            add_note(notes, owed, as_texts(served))
            waiting[rows] = 0
            arrival_day = self.day_of(period[rows] * self.items.period[rows]) + _DAY_SLACK
            placed = quantity > 0
            days = [np.floor(day[placed]).astype(np.int64) for day in (order_day, arrival_day)]
            planned.append((rows[placed], *days, quantity[placed], notes[placed]))
            if not len(rows):
                found, ordered, arriving, amounts, texts = map(
                    np.concatenate, zip(*planned, strict=True)
                )
                return found, ordered, arriving, amounts, texts
            since, period, late = period, period + k + m, np.zeros(len(k), dtype=bool)

    def placeable(self, rows: Ints, need: Floats, noise: Floats) -> Floats:
        """The least order that covers the need: 62.23 in packs of 1.27 is 49 packs, not 50."""
        quantity = np.maximum(need, self.least[rows])
        if self.pack is not None:
            packs = np.ceil((quantity * (1 - SLACK) - noise) / self.pack[rows])
            exact = packs * self.pack[rows]
            quantity = np.where(
                np.abs(exact.round(9) - exact) <= SLACK * exact, exact.round(9), exact
            )
        return np.where(need > noise, quantity, 0.0)

    def broken(
        self, rows: Ints, quantity: Floats, stock: Floats
    ) -> dict[str, tuple[Floats, Flags]]:
        """For each limit, the figure that an order reaches, and whether that is too much."""
        reached = {
            "max_order": quantity,
            "max_stock": stock,
            "shelf_life": stock / self.items.demand[rows],
        }
        most = {name: limit[rows] for name, limit in self.most.items()}
        return {
            name: (value, value > most[name] + 1e-9 * np.maximum(most[name], quantity))
            for name, value in reached.items()
        }

    def within_limits(
        self, rows: Ints, quantity: Floats, need: Floats, left: Floats
    ) -> tuple[Floats, Texts]:
        """A pack less, where that mends what rounding up breaks; and the limit that it keeps."""
        kept = no_texts(len(rows))
        if self.pack is None:
            return quantity, kept
        less = (quantity - self.pack[rows]).round(9)
        mends = (less > 0) & (less >= self.least[rows] * (1 - SLACK)) & (quantity > need)
        for _, over in self.broken(rows, less, left + less).values():
            mends &= ~over
        for name, (_, over) in self.broken(rows, quantity, left + quantity).items():
            kept[mends & over] = name
        return np.where(kept != "", less, quantity), kept

    def notes(
        self, rows: Ints, quantity: Floats, stock: Floats, late: Flags, unmet: Floats, delay: Floats
    ) -> Texts:
        notes = no_texts(len(rows))
        for index in late.nonzero()[0].tolist():
            row = rows[index]
            short = min(unmet[index], delay[index] * self.per_period[row])
            waiting = short * self.items.waiting_share[row]
            fate = f"{rounded(waiting)} of them wait" if waiting else "counted as lost"
            notes[index] = f"Late: {rounded(short)} units short before it arrives ({fate})."
        for name, (value, over) in self.broken(rows, quantity, stock).items():
            limit, over = self.most[name][rows], over & (quantity > 0)
            causes = np.where(late[over], "The late start", "Rounding up to a placeable order")
            sentences = [
                f"{cause} breaks {name}: {rounded(actual)} against {rounded(most)}."
                for cause, actual, most in zip(causes, value[over], limit[over], strict=True)
            ]
            add_note(notes, over, as_texts(sentences))
        return notes
