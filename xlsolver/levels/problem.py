"""SKUs whose demand varies, with every figure by the period between two reviews."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, blanks, fill_blanks
from xlsolver.basics.units import PER_YEAR
from xlsolver.inputs.lead_time import lead_time_of
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.tolerances import SLACK

USUAL_FILL_RATE = 0.98
"""The aim where nothing says what a shortage costs."""

# Known demand is blurred by a deviation of a fifth of its mean: enough to round off the corners
# of its cost, while demand stays well away from 0.
_MEAN_OVER_BLUR = 5
# In units a period. Beside so many, a fraction of one makes no difference to min and max.
_LARGE_MEAN = 1000
_QUANTITIES = (
    "mean",
    "lead_mean",
    "least_order",
    "most_order",
    "most_stock",
    "most_short",
    "deepest",
)


class Problem(NamedTuple):
    """Each field has an entry for each SKU. An upper limit that is not given is infinite."""

    # Of one period's demand, in units.
    mean: Floats
    variance: Floats
    # Of the demand between an order and its delivery, in units.
    lead_mean: Floats
    lead_variance: Floats
    # The lead time, in periods.
    lead_periods: Floats
    # δ: by share x of a period, share x^δ of its demand has come.
    pattern: Floats
    # K: money per order.
    order_cost: Floats
    # hτ: money for a unit in stock for a period.
    holding: Floats
    # ωρτ: money for a unit short for a period, given that only `share` of it waits.
    waiting: Floats
    # (p − c + π)(1 − ρ): money for a unit short, once, given that only the rest of it is lost.
    losing: Floats
    # ρ: the share of unmet demand that waits.
    share: Floats
    # In units: the pack, and the limits on one order.
    pack: Floats
    least_order: Floats
    most_order: Floats
    # In units, at average demand: the stock after a delivery, and the shortage before it.
    most_stock: Floats
    most_short: Floats
    # The longest mean time between orders, in periods.
    most_periods: Floats
    # The least share of demand to serve at once from stock. 0 where there is no such aim.
    fill_rate: Floats
    # The lowest reorder point in units, counting all unmet demand as if it waited.
    deepest: Floats

    @classmethod
    def of(cls, columns: Columns, items: PaperInputs, time_unit: str) -> "Problem":
        """Restate the inputs by the period.

        Args:
            columns: every input, by the time unit. The spreads and limits are read from here.
            items: the paper's ten inputs of the same SKUs, with their defaults.
            time_unit: day, week, month or year.
        """
        size = len(items.demand)

        def given(name: str, default: Floats | float) -> Floats:
            return fill_blanks(columns.get(name, blanks(size)), default)

        demand = items.demand
        period = items.period
        share = items.waiting_share
        demand_variance = given("demand_sd", 0.0) ** 2

        lead_periods = lead_time_of(columns, size, time_unit) / period
        selling_time = selling_periods(lead_periods, items.pattern) * period
        variance_from_delays = (demand * given("lead_time_sd", 0.0)) ** 2

        # fmax turns the NaN of an absent price or backorder cost into "no such cost".
        margin = np.fmax(items.price - items.unit_cost, 0.0)
        waiting = np.fmax(items.backorder_cost * share * period, 0.0)

        sold_within_shelf_life = given("shelf_life", np.inf) * demand
        usual_fill_rate = np.where(is_unpriced(items), USUAL_FILL_RATE, 0.0)
        return cls(
            mean=demand * period,
            variance=demand_variance * period,
            lead_mean=demand * selling_time,
            lead_variance=demand_variance * selling_time + variance_from_delays,
            lead_periods=lead_periods,
            pattern=items.pattern,
            order_cost=items.order_cost,
            holding=items.holding_cost * period,
            waiting=waiting,
            losing=(margin + items.lost_sale_cost) * (1 - share),
            share=share,
            pack=given("pack_size", 1.0),
            least_order=given("min_order", 0.0),
            most_order=given("max_order", np.inf),
            most_stock=np.fmin(given("max_stock", np.inf), sold_within_shelf_life),
            most_short=given("max_wait", np.inf) * demand,
            most_periods=given("max_cycle", np.inf) / period,
            fill_rate=given("min_fill_rate", usual_fill_rate),
            deepest=_deepest_reorder_point(demand, demand_variance, share, time_unit),
        )

    def take(self, rows: Ints | Flags) -> "Problem":
        """A copy with only these SKUs."""
        return Problem._make([column[rows] for column in self])

    @property
    def least_packed(self) -> Floats:
        """The smallest order that can be placed, in units: whole packs, and at least one."""
        packs = np.ceil(self.least_order / self.pack - SLACK)
        return np.maximum(packs, 1) * self.pack

    @property
    def must_be_stocked(self) -> Flags:
        """Where a fill rate or a limit on time rules out going without stock."""
        return (self.fill_rate > 0) | (np.fmin(self.most_short, self.most_periods) < np.inf)

    @property
    def eoq(self) -> Floats:
        """Roughly, the periods between orders: those that the lot √(2Kμ/h) lasts, within limits."""
        order = np.sqrt(2 * self.order_cost * self.mean / self.holding)
        order = np.fmax(order, self.least_packed)
        order = np.minimum(order, self.most_order)
        return np.maximum(order / self.mean, 1)

    @property
    def exposure_variance(self) -> Floats:
        """Of the demand that an order has to cover: that of the lead time and one period."""
        return self.variance + self.lead_variance

    def earlier_orders(self, cycle: Floats) -> Floats:
        """Roughly, how many orders are still on their way when another is placed.

        Args:
            cycle: the mean time between orders, in periods.
        """
        cycles_in_lead_time = (self.lead_periods - 1) / cycle
        # Only whole cycles count, and rounding down drops this much on average.
        rounded_off = (1 - 1 / cycle) / 2
        return np.maximum(cycles_in_lead_time - rounded_off, 0)

    def blurred(self) -> "Problem":
        """The same SKUs, with a little spread where they have none.

        That lets a lattice price an early or a late order for a SKU whose demand is known.
        """
        is_known = self.exposure_variance == 0
        blur = (self.mean / _MEAN_OVER_BLUR) ** 2
        return self._replace(
            variance=np.where(is_known, blur, self.variance),
            lead_variance=np.where(is_known, blur * self.lead_periods, self.lead_variance),
        )

    @property
    def parts_of_unit(self) -> Floats:
        """What to count in: 1, or 1,000 where a pack is a fraction, as 0.25 kg is 250 grams."""
        is_fraction = np.abs(self.pack - self.pack.round()) > SLACK * self.pack
        parts = np.where(self.pack * 1000 < 1 - SLACK, 1e6, 1e3)
        return np.where(is_fraction & (self.mean < _LARGE_MEAN), parts, 1.0)

    def in_parts(self, parts: Floats) -> "Problem":
        """The same SKUs, counted in so many parts of a unit. Levels are searched in whole ones."""
        if (parts == 1).all():
            return self
        quantities = {name: getattr(self, name) * parts for name in _QUANTITIES}
        return self._replace(
            **quantities,
            pack=(self.pack * parts).round(6),
            variance=self.variance * parts**2,
            lead_variance=self.lead_variance * parts**2,
            holding=self.holding / parts,
            waiting=self.waiting / parts,
            losing=self.losing / parts,
        )

    def every(self, count: Floats) -> "Problem":
        """The same SKUs, reviewed only every `count` periods.

        The longer period gets the pattern that keeps the mean time of a sale: where that is a
        share x̄ of the way through, δ = x̄/(1 − x̄). See "The pattern from sales" in docs/model.md.
        """
        sold_at_before = self.pattern / (self.pattern + 1)
        sold_at = ((count - 1) / 2 + sold_at_before) / count
        return self._replace(
            mean=self.mean * count,
            variance=self.variance * count,
            lead_periods=self.lead_periods / count,
            pattern=np.where(count == 1, self.pattern, sold_at / (1 - sold_at)),
            holding=self.holding * count,
            waiting=self.waiting * count,
            most_periods=self.most_periods / count,
        )


def problem_of(columns: Columns, size: int, time_unit: str) -> Problem:
    """`Problem.of`, for a caller that has only the columns of its `size` SKUs."""
    items = PaperInputs.from_columns(columns, size, time_unit)
    return Problem.of(columns, items, time_unit)


def is_unpriced(items: PaperInputs) -> Flags:
    """Where nothing says what a shortage costs: there is no price, and no backorder input."""
    return np.isnan(items.price) & ~items.may_run_out


def selling_periods(periods: Floats, pattern: Floats) -> Floats:
    """How many periods' demand comes in a stretch of time that ends as a period begins.

    With w whole periods and a fraction f, that is w + 1 − (1 − f)^δ.

    Args:
        periods: the length of the stretch, such as a lead time, in periods.
        pattern: δ.
    """
    whole = np.floor(periods + SLACK)
    fraction = np.maximum(periods - whole, 0)
    return whole + 1 - (1 - fraction) ** pattern


def _deepest_reorder_point(
    demand: Floats, variance: Floats, share: Floats, time_unit: str
) -> Floats:
    """The lowest reorder point, in units: nobody waits for more demand than a poor year brings.

    A poor year is one standard deviation below the mean. The point may always go as low as it
    takes for one customer to wait, which is 1/ρ units of unmet demand.

    Args:
        demand: the mean, in units per time unit.
        variance: of one time unit's demand.
        share: ρ. Where it is 0 the position never falls below 0.
        time_unit: day, week, month or year.
    """
    year = PER_YEAR[time_unit]
    poor_year = np.maximum(demand * year - np.sqrt(variance * year), 0)
    most_unmet = np.ceil(np.maximum(1 / share, poor_year) - SLACK)
    return np.where(share > 0, -most_unmet, 0.0)
