"""SKUs whose demand varies, with every figure by the period between two reviews."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, blanks, fill_blanks
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.inputs.paper import PaperInputs

USUAL_FILL_RATE = 0.98
"""The aim where nothing says what a shortage costs."""


class Problem(NamedTuple):
    mean: Floats
    variance: Floats
    # Of the demand between an order and its delivery.
    lead_mean: Floats
    lead_variance: Floats
    lead_periods: Floats
    pattern: Floats
    order_cost: Floats
    # For a period: of a unit in stock, and of a unit short, of which only `share` waits.
    holding: Floats
    waiting: Floats
    # Once, for each unit short.
    losing: Floats
    share: Floats
    pack: Floats
    least_order: Floats
    most_order: Floats
    # At average demand: the stock after a delivery, and the shortage before it.
    most_stock: Floats
    most_short: Floats
    most_periods: Floats
    fill_rate: Floats
    # The lowest reorder point, counting all unmet demand as if it waited.
    deepest: Floats

    @classmethod
    def of(cls, columns: Columns, items: PaperInputs, time_unit: str) -> "Problem":
        def given(name: str, default: float = 0.0) -> Floats:
            return fill_blanks(columns.get(name, blanks(len(items.demand))), default)

        demand, period, share = items.demand, items.period, items.waiting_share
        lead_periods = lead_time_of(columns, len(demand), time_unit) / period
        lead = lead_share(lead_periods, items.pattern) * period
        variance = given("demand_sd") ** 2
        margin = np.fmax(items.price - items.unit_cost, 0.0)
        usual_fill_rate = np.where(is_unpriced(items), USUAL_FILL_RATE, 0.0)
        # Nobody is kept waiting for more orders than a poor year would bring.
        year = PER_YEAR[time_unit]
        poor_year = np.maximum(demand * year - np.sqrt(variance * year), 0)
        return cls(
            demand * period,
            variance * period,
            demand * lead,
            variance * lead + (demand * given("lead_time_sd")) ** 2,
            lead_periods,
            items.pattern,
            items.order_cost,
            items.holding_cost * period,
            np.fmax(items.backorder_cost * share * period, 0.0),
            (margin + items.lost_sale_cost) * (1 - share),
            share,
            given("pack_size", 1.0),
            given("min_order"),
            given("max_order", np.inf),
            np.fmin(given("max_stock", np.inf), given("shelf_life", np.inf) * demand),
            given("max_wait", np.inf) * demand,
            given("max_cycle", np.inf) / period,
            fill_blanks(columns.get("min_fill_rate", usual_fill_rate), usual_fill_rate),
            np.where(share > 0, -np.ceil(np.maximum(1 / share, poor_year) - 1e-9), 0.0),
        )

    def take(self, rows: Ints | Flags) -> "Problem":
        return Problem(*[column[rows] for column in self])

    @property
    def least_packed(self) -> Floats:
        """The smallest order that can be placed."""
        return np.maximum(np.ceil(self.least_order / self.pack - 1e-9), 1) * self.pack

    @property
    def eoq(self) -> Floats:
        """Roughly, the periods between orders."""
        order = np.fmax(np.sqrt(2 * self.order_cost * self.mean / self.holding), self.least_packed)
        return np.maximum(np.minimum(order, self.most_order) / self.mean, 1)

    def earlier_orders(self, cycle: Floats) -> Floats:
        """Roughly, how many are still on their way when an order is placed."""
        return np.maximum((self.lead_periods - 1) / cycle - (1 - 1 / cycle) / 2, 0)

    def blurred(self) -> "Problem":
        """A little spread where there is none lets a lattice price an early or a late order."""
        is_known, variance = self.variance + self.lead_variance == 0, (self.mean / 5) ** 2
        return self._replace(
            variance=np.where(is_known, variance, self.variance),
            lead_variance=np.where(is_known, variance * self.lead_periods, self.lead_variance),
        )

    def every(self, count: Floats) -> "Problem":
        """The same SKUs, reviewed only every `count` periods."""
        sold_at = ((count - 1) / 2 + self.pattern / (self.pattern + 1)) / count
        return self._replace(
            mean=self.mean * count,
            variance=self.variance * count,
            lead_periods=self.lead_periods / count,
            pattern=np.where(count == 1, self.pattern, sold_at / (1 - sold_at)),
            holding=self.holding * count,
            waiting=self.waiting * count,
            most_periods=self.most_periods / count,
        )


def is_unpriced(items: PaperInputs) -> Flags:
    return np.isnan(items.price) & ~items.may_run_out


def lead_time_of(columns: Columns, size: int, time_unit: str) -> Floats:
    days = columns.get("lead_time_days", blanks(size)) * length_in("day", time_unit)
    return fill_blanks(fill_blanks(columns.get("lead_time", days), days), 0.0)


def lead_share(periods: Floats, pattern: Floats) -> Floats:
    """How many periods' demand falls in a lead time. It ends as a period begins."""
    whole = np.floor(periods + 1e-9)
    return whole + 1 - (1 - np.maximum(periods - whole, 0)) ** pattern


def problem_of(columns: Columns, size: int, time_unit: str) -> Problem:
    return Problem.of(columns, PaperInputs.from_columns(columns, size, time_unit), time_unit)
