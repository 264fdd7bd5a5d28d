"""The planner's own figures: the demand that a new SKU starts from, and an override."""

from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, blanks, fill_blanks
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.business.items import Items
from xlsolver.business.sales import LARGEST_SALE
from xlsolver.demand.path import DemandPath
from xlsolver.demand.reading import mean_over
from xlsolver.demand.seasons import YEAR_LENGTH

# After so long on sale, the sales alone count.
_YEARS_AS_NEW = 0.25
# Where no spread is typed, a week's standard deviation is guessed to be this share of its demand.
_GUESSED_WEEKLY_VARIATION = 0.4


@dataclass(frozen=True)
class TypedDemand:
    """An entry for each row of the sales, for one of its periods. NaN is not typed.

    A figure that is out of range counts as not typed here, and fails its item later.
    """

    # The length of a period: day, week, month or year.
    period: str
    demand: Floats
    variance: Floats
    override: Floats

    @classmethod
    def of(cls, items: Items, time_unit: str, period: str, size: int) -> "TypedDemand":
        """For `size` rows, of which the first are the `items`."""

        def by_period(figures: Floats) -> Floats:
            rows = blanks(size)
            rows[: len(items)] = np.where(is_in_range(figures), figures, np.nan)
            return rows * length_in(period, time_unit)

        from_annual = items.figure("annual_demand") / PER_YEAR[time_unit]
        demand = fill_blanks(items.figure("demand"), from_annual)
        demand_sd = items.figure("demand_sd")
        has_sound_spread = np.isnan(demand_sd) | is_in_range(demand_sd)
        return cls(
            period=period,
            # A 0 is what an export or an earlier forecast shows before the first sale.
            demand=by_period(np.where((demand > 0) & has_sound_spread, demand, np.nan)),
            variance=by_period(np.where(is_in_range(demand_sd), demand_sd, np.nan) ** 2),
            override=by_period(items.figure("demand_override")),
        )

    def weight(self, periods_on_sale: Floats) -> Floats:
        """How much the typed demand counts, from 1 before the first sale to 0."""
        share_of_time = periods_on_sale / (_YEARS_AS_NEW * PER_YEAR[self.period])
        # Squared, because the first sales tell the most.
        weight = np.maximum(1 - share_of_time, 0) ** 2
        return np.where(np.isnan(self.demand), 0.0, weight)

    def mixed_into(self, usual: DemandPath, weight: Floats) -> DemandPath:
        """The path between the typed demand and what the sales say."""
        rows = np.flatnonzero(weight > 0)
        if not len(rows):
            return usual
        typed_share = weight[rows, np.newaxis]
        sales_share = 1 - typed_share
        typed_mean = self.demand[rows, np.newaxis]
        typed_variance = self._variance_around(self.demand)[rows, np.newaxis]
        mean, variance = usual.mean.copy(), usual.variance.copy()
        sales_mean = np.nan_to_num(mean[rows])
        sales_variance = np.nan_to_num(variance[rows])

        mean[rows] = typed_share * typed_mean + sales_share * sales_mean
        # Where the two disagree, either may be right.
        disagreement = typed_share * sales_share * (typed_mean - sales_mean) ** 2
        variance[rows] = typed_share * typed_variance + sales_share * sales_variance + disagreement
        return replace(usual, mean=mean, variance=variance)

    def overriding(self, usual: DemandPath, promotion_factor: Floats | float) -> DemandPath:
        """The path, scaled so that an override is the year's average. The spread scales with it.

        Args:
            promotion_factor: by how much the usual promotions will raise that average.
        """
        rows = np.flatnonzero(~np.isnan(self.override))
        if not len(rows):
            return usual
        wanted = (self.override / np.maximum(promotion_factor, 1e-9))[rows, np.newaxis]
        before = usual.take(rows)
        year = np.full(len(rows), float(YEAR_LENGTH[self.period]))
        average = mean_over(before, before.mean, year)[:, np.newaxis]
        has_shape = average > 0
        average = np.where(has_shape, average, 1.0)
        unscaled_variance = self._variance_around(self.override)[rows, np.newaxis]

        mean, variance = usual.mean.copy(), usual.variance.copy()
        mean[rows] = wanted * np.where(has_shape, before.mean / average, 1.0)
        scaled_variance = before.variance * (wanted / average) ** 2
        variance[rows] = np.where(has_shape, scaled_variance, unscaled_variance * (wanted > 0))
        return replace(usual, mean=mean, variance=variance)

    def _variance_around(self, demand: Floats) -> Floats:
        """The typed variance, or else a guess that is no less than a Poisson count's."""
        weeks = length_in(self.period, "week")
        guess = np.maximum((_GUESSED_WEEKLY_VARIATION * demand) ** 2 / weeks, demand)
        # A forecast writes a spread of 0 beside a demand of 0, and that says nothing of this one.
        is_typed = (self.variance > 0) | ((self.variance == 0) & ~np.isnan(self.demand))
        return np.where(is_typed, self.variance, guess)


def is_in_range(figures: Floats) -> Flags:
    return (figures >= 0) & (figures <= LARGEST_SALE)
