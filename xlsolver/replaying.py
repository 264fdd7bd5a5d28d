"""`replay`: past sales under our advice and under the textbook rule."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlsolver.basics.arrays import Columns, Floats, Ints, Texts, blanks, fill_blanks, spread
from xlsolver.basics.progress import Progress
from xlsolver.basics.units import DEFAULT_TIME_UNIT, PER_YEAR
from xlsolver.cycle.policies import solve_columns
from xlsolver.demand.blend import PARTS, blend
from xlsolver.forecasting import checked_history
from xlsolver.inputs.checks import Faults
from xlsolver.inputs.declared import ORDER_INPUTS
from xlsolver.inputs.keywords import Arguments
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.problem import lead_time_of
from xlsolver.ordering.decision import decide
from xlsolver.ordering.suppliers import Suppliers
from xlsolver.past.shelf import TEXTBOOK_INTERVALS, Past, shared_out
from xlsolver.results import ERROR, OK

# Today's figures would let the past see ahead, and a history has no late deliveries.
_NOT_REPLAYED = ("demand", "annual_demand", "demand_sd", "demand_override", "on_hand", "on_order")
REPLAY_INPUTS = tuple(n for n in ORDER_INPUTS if n not in (*_NOT_REPLAYED, "lead_time_sd"))
LEAST_WARM_UP = 2


@dataclass(frozen=True)
class Replay:
    """Arrays with an entry for each SKU. Costs are means per time unit."""

    cost: Floats
    fill_rate: Floats
    mean_stock_value: Floats
    orders: Floats
    textbook_cost: Floats
    textbook_fill_rate: Floats
    textbook_mean_stock_value: Floats
    textbook_orders: Floats
    # What was promised, as the mean over the periods.
    expected_cost: Floats
    expected_fill_rate: Floats
    # The units sold after the warm-up, by which fill rates are weighted.
    sold: Floats
    # These three have a column for each period, with NaN in the warm-up.
    forecast: Floats
    stock: Floats
    textbook_stock: Floats
    status: Texts
    note: Texts
    warm_up: int
    # With suppliers' fees, the textbook rule gets the review interval that suits it best.
    textbook_interval: int

    def overall(self, name: str) -> float:
        """A column's sum or, for a fill rate, its mean by units sold."""
        values = getattr(self, name)
        if not name.endswith("fill_rate"):
            return float(np.nansum(values))
        return float(np.nansum(values * self.sold) / (self.sold[values >= 0].sum() or np.nan))


def replay(
    history: Any, *, warm_up: int | None = None, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any
) -> Replay:
    """What `forecast` and `order_today` would have cost on these sales, beside the textbook rule.

    Takes the history of `forecast` and the inputs of `order_today`, but for demand and stock.
    The first `warm_up` periods are history only: by default a third, and at most two years.
    """
    sales = checked_history(history)
    arguments = Arguments.read(
        inputs, time_unit, used=REPLAY_INPUTS, size=len(sales), supplier=inputs.get("supplier")
    )
    labels = arguments.labels(inputs.get("supplier"))
    found, faults = replay_columns(
        sales, arguments.columns, labels, time_unit, warm_up, arguments.faults
    )
    if faults and np.ndim(history) == 1:
        raise ValueError(found.note[0])
    return found


def replay_columns(
    sales: Floats, columns: Columns, supplier: Texts, time_unit: str, warm_up: int | None,
    faults: Faults, parts: frozenset[str] = PARTS,
) -> tuple[Replay, Faults]:  # fmt: skip
    size, end = sales.shape
    if warm_up is None:
        warm_up = max(min(end // 3, 2 * PER_YEAR[time_unit]), LEAST_WARM_UP)
    if not LEAST_WARM_UP <= warm_up < end or warm_up % 1:
        raise ValueError(
            f"The warm-up is {warm_up} of the history's {end} periods, but must be a whole number,"
            f" at least {LEAST_WARM_UP}, and leave some to replay."
        )
    faults = {row: list(found) for row, found in faults.items()}
    suppliers = Suppliers.of(supplier, columns, faults)
    checked = solve_columns(columns | {"demand": np.ones(size)}, size, time_unit, faults)
    is_sound = checked.fields["status"] != ERROR
    rows = np.flatnonzero(is_sound)
    with np.errstate(all="ignore"):
        past = _past(sales, columns, suppliers, rows, time_unit, int(warm_up))
        figures, interval = _compare(past, parts)
    whole = {name: np.full((size, *values.shape[1:]), np.nan) for name, values in figures.items()}
    for name, values in figures.items():
        whole[name][rows] = values
    status = np.where(is_sound, OK, ERROR).astype(object)
    notes = spread(checked.fields["note"][~is_sound], np.flatnonzero(~is_sound), size)
    found = Replay(
        **whole, status=status, note=notes, warm_up=int(warm_up), textbook_interval=interval
    )
    return found, checked.faults


def _past(
    sales: Floats, columns: Columns, suppliers: Suppliers, rows: Ints, time_unit: str, warm_up: int
) -> Past:
    """A history tells nothing finer than its periods, so times are rounded up to whole ones."""
    own = {name: column[rows] for name, column in columns.items() if name != "lead_time_days"}
    lead = np.ceil(lead_time_of(columns, len(sales), time_unit)[rows] - 1e-9)
    period = fill_blanks(own.get("period", blanks(len(rows))), 1.0)
    own |= {"lead_time": lead, "period": np.ceil(period - 1e-9)}
    items = PaperInputs.from_columns(own, len(rows), time_unit)
    suppliers = suppliers._replace(of_row=suppliers.of_row[rows])
    lead_time = np.minimum(lead, 1e6).astype(np.int64)
    return Past(sales[rows], warm_up, time_unit, own, items, suppliers, lead_time)


def _compare(past: Past, parts: frozenset[str]) -> tuple[dict[str, Floats], int]:
    suppliers, (size, end) = past.suppliers, past.history.shape
    forecasts, promised, served = np.full((size, end), np.nan), np.zeros(size), np.zeros(size)

    def advice(now: int, net: Floats, on_order: Floats) -> Floats:
        progress.advance()
        if not size:
            return net
        ahead = blend(past.history[:, :now], past.time_unit, past.columns["lead_time"], parts)
        forecasts[:, now] = demand = np.nan_to_num(ahead.demand)
        today = {
            "demand": demand,
            "demand_sd": ahead.demand_sd,
            "on_hand": net,
            "on_order": on_order,
        }
        decision = decide(past.columns | today, past.time_unit, {}, suppliers)
        levels, spend = decision.needs.levels.fields, demand * past.items.unit_cost
        cycle = decision.needs.every * past.items.period
        fees = suppliers.fee_on(suppliers.total(spend * cycle))
        promised[:] += np.nan_to_num(levels["cost"]) + shared_out(suppliers, fees, spend) / cycle
        promised[:] += (levels["unit_cost"] - past.lowest_cost) * demand
        served[:] += np.nan_to_num(levels["fill_rate"]) * demand
        return decision.quantity * ((now - past.warm_up) % past.items.period == 0)

    with Progress("Replaying", end - past.warm_up) as progress:
        ours = past.follow(advice)
    intervals = TEXTBOOK_INTERVALS if suppliers.fee.any() else (1,)
    outcomes = ((past.follow(past.textbook(interval)), interval) for interval in intervals)
    textbook, interval = min(outcomes, key=lambda pair: pair[0].cost.sum())
    figures = vars(ours) | {f"textbook_{name}": one for name, one in vars(textbook).items()}
    figures |= {
        "expected_cost": promised / (end - past.warm_up),
        "expected_fill_rate": served / np.nansum(forecasts, axis=1),
        "sold": np.fmax(past.history[:, past.warm_up :], 0).sum(axis=1),
        "forecast": forecasts,
    }
    return figures, interval
