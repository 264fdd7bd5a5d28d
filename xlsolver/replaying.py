"""`replay`: past sales under our advice and under the textbook rule."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from xlsolver.basics.arrays import Flags, Floats, Texts
from xlsolver.basics.progress import Progress
from xlsolver.basics.units import DEFAULT_TIME_UNIT, PER_YEAR
from xlsolver.business.business import Business
from xlsolver.business.calendar import Calendar
from xlsolver.business.events import Events
from xlsolver.business.items import PLANNING_TEXTS, Items
from xlsolver.business.sales import PeriodSales, Sales
from xlsolver.cycle.policies import solve_columns
from xlsolver.demand.blend import PARTS
from xlsolver.forecasting import checked_history, checked_shares
from xlsolver.inputs.checks import Faults
from xlsolver.inputs.keywords import Arguments
from xlsolver.past.advice import AdviceRule
from xlsolver.past.past import REPLAY_INPUTS, Past, items_by_the_period
from xlsolver.past.shelf import follow, units_sold
from xlsolver.past.textbook import best_textbook
from xlsolver.results import ERROR, OK

LEAST_WARM_UP = 2
_LONGEST_USUAL_WARM_UP_YEARS = 2


@dataclass(frozen=True)
class Replay:
    """Arrays with an entry for each SKU. Those that start with `textbook_` are that rule's.

    Attributes:
        cost: of ordering, holding and shortages, as the mean per time unit, in money.
        fill_rate: the share of demand that was served at once.
        mean_stock_value: in money, at the unit cost.
        orders: how many were placed.
        expected_cost, expected_fill_rate: what was promised, as the mean over the periods.
        sold: the units after the warm-up, by which fill rates are weighted.
        forecast, stock: in units, with a column for each period, and NaN in the warm-up.
        status, note: ok, or error with its reason.
        warm_up: the first periods, which were history only.
        textbook_interval: every how many periods the textbook rule was reviewed. With suppliers'
            fees, it gets the interval that suits it best.
    """

    cost: Floats
    fill_rate: Floats
    mean_stock_value: Floats
    orders: Floats
    textbook_cost: Floats
    textbook_fill_rate: Floats
    textbook_mean_stock_value: Floats
    textbook_orders: Floats
    expected_cost: Floats
    expected_fill_rate: Floats
    sold: Floats
    forecast: Floats
    stock: Floats
    textbook_stock: Floats
    status: Texts
    note: Texts
    warm_up: int
    textbook_interval: int

    def overall(self, name: str) -> float:
        """The sum of the field of this name or, for a fill rate, its mean by units sold."""
        values = getattr(self, name)
        if name not in ("fill_rate", "textbook_fill_rate", "expected_fill_rate"):
            return float(np.nansum(values))
        sold = self.sold[values >= 0].sum()
        return float(np.nansum(values * self.sold) / sold) if sold else np.nan


def replay(
    history: ArrayLike,
    *,
    warm_up: int | None = None,
    time_unit: str = DEFAULT_TIME_UNIT,
    promoted: ArrayLike | None = None,
    **inputs: Any,
) -> Replay:
    """What `forecast` and `order_today` would have cost on these sales, beside the textbook rule.

    Args:
        history: units sold, with a row for each SKU and a column for each time unit, oldest
            first. NaN is unknown.
        warm_up: the first periods, which are history only. By default a third, and at most two
            years.
        time_unit: that of the history, and of every rate and duration.
        promoted: as for `forecast`. Promotions are planned, so each period knows those ahead.
        inputs: those of `order_today`, but for demand and stock.
    """
    found, faults = replay_business(business_of(history, time_unit, inputs, promoted), warm_up)
    if faults and np.ndim(history) == 1:
        raise ValueError(found.note[0])
    return found


def business_of(
    history: ArrayLike, time_unit: str, inputs: dict[str, Any], promoted: ArrayLike | None = None
) -> Business:
    """From the arguments of `replay`."""
    units = checked_history(history)
    labels = {name: inputs.get(name) for name in PLANNING_TEXTS}
    arguments = Arguments.read(
        inputs, time_unit, used=REPLAY_INPUTS, size=len(units), labels=labels
    )
    items = Items.of_arguments(arguments)
    business = Business.of_items(items, time_unit, Calendar(np.datetime64(date.today())))
    events = Events(promoted=None if promoted is None else checked_shares(promoted, units))
    return replace(business, sales=Sales.of_table(units, time_unit), events=events)


def replay_business(
    business: Business, warm_up: int | None, parts: frozenset[str] = PARTS
) -> tuple[Replay, Faults]:
    """The replay, whose time unit is the period of the sales; and the faults of SKUs that failed.

    `parts` names the parts of the forecast that are turned on.
    """
    history = business.demand_history
    warm_up = _checked_warm_up(history, warm_up)
    items = items_by_the_period(business, warm_up)
    # Any demand will do to find the faults in the other inputs.
    figures = {**items.figures, "demand": np.ones(len(items))}
    checked = solve_columns(figures, len(items), history.period, items.faults)
    is_sound = checked.fields["status"] != ERROR

    with np.errstate(all="ignore"):
        past = Past.of(business, np.flatnonzero(is_sound), warm_up)
        with Progress("Replaying", len(past.periods)) as progress:
            advice = AdviceRule(past, parts, progress)
            ours = follow(past, advice)
        textbook, interval = best_textbook(past)
        expected_fill_rate = advice.promised_served / np.nansum(advice.forecasts, axis=1)
    found = Replay(
        cost=_on_rows(is_sound, ours.cost),
        fill_rate=_on_rows(is_sound, ours.fill_rate),
        mean_stock_value=_on_rows(is_sound, ours.mean_stock_value),
        orders=_on_rows(is_sound, ours.orders),
        textbook_cost=_on_rows(is_sound, textbook.cost),
        textbook_fill_rate=_on_rows(is_sound, textbook.fill_rate),
        textbook_mean_stock_value=_on_rows(is_sound, textbook.mean_stock_value),
        textbook_orders=_on_rows(is_sound, textbook.orders),
        expected_cost=_on_rows(is_sound, advice.promised_cost / len(past.periods)),
        expected_fill_rate=_on_rows(is_sound, expected_fill_rate),
        sold=_on_rows(is_sound, units_sold(past)),
        forecast=_on_rows(is_sound, advice.forecasts),
        stock=_on_rows(is_sound, ours.stock),
        textbook_stock=_on_rows(is_sound, textbook.stock),
        status=np.where(is_sound, OK, ERROR).astype(object),
        note=np.where(is_sound, "", checked.fields["note"]),
        warm_up=warm_up,
        textbook_interval=interval,
    )
    return found, checked.faults


def _checked_warm_up(history: PeriodSales, warm_up: int | None) -> int:
    if warm_up is None:
        longest = _LONGEST_USUAL_WARM_UP_YEARS * PER_YEAR[history.period]
        warm_up = max(min(history.count // 3, longest), LEAST_WARM_UP)
    if not LEAST_WARM_UP <= warm_up < history.count or warm_up % 1:
        raise ValueError(
            f"The warm-up is {warm_up} of the history's {history.count} periods, but must be a"
            f" whole number, at least {LEAST_WARM_UP}, and leave some to replay."
        )
    return int(warm_up)


def _on_rows(is_sound: Flags, values: Floats) -> Floats:
    """The sound SKUs' values in their places among all, with NaN for the others."""
    whole = np.full((len(is_sound), *values.shape[1:]), np.nan)
    whole[is_sound] = values
    return whole
