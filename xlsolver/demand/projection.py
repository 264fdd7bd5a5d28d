"""What a list's sales say of the time ahead, before the planner's own figures come in."""

from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Floats, Ints, blanks
from xlsolver.demand.blend import Blend
from xlsolver.demand.calibration import ListErrors
from xlsolver.demand.extras import ExtraUnits
from xlsolver.demand.path import DemandPath
from xlsolver.demand.promotions import PromotionEffect


@dataclass(frozen=True)
class Projection:
    """An entry for each SKU. All times are in periods.

    Attributes:
        usual: the demand without any event.
        cover: the lead time and one period more.
        periods_on_sale: the known periods from the first sale on. Infinite where the figures are
            not from sales.
        errors: the list's, by which the variance of `usual` is still to be widened.
        promotions, extras: what comes on top of the usual demand, if anything.
    """

    usual: DemandPath
    cover: Floats
    periods_on_sale: Floats
    errors: ListErrors
    promotions: PromotionEffect | None = None
    extras: ExtraUnits | None = None

    @classmethod
    def of_blend(
        cls,
        found: Blend,
        errors: ListErrors,
        history: Floats,
        lead_time: Floats,
        elapsed: float = 0.0,
    ) -> "Projection":
        """From the arguments of `blend`, and its result."""
        year = found.mean.shape[1]
        usual = DemandPath(found.mean, found.variance, elapsed=elapsed % 1, repeating=year)
        return cls(usual, lead_time + 1, _periods_on_sale(history), errors)

    @classmethod
    def of_figures(cls, mean: Floats, variance: Floats) -> "Projection":
        """From a caller's own figures, by SKU and period. The last period holds from then on."""
        size = len(mean)
        return cls(
            DemandPath(mean, variance), np.ones(size), np.full(size, np.inf), ListErrors.none()
        )

    def repeated(self, size: int) -> "Projection":
        """A single SKU's, for so many."""
        rows = np.zeros(size, dtype=np.int64)
        promotions = self.promotions.take(rows) if self.promotions else None
        return Projection(
            self.usual.take(rows),
            self.cover[rows],
            self.periods_on_sale[rows],
            self.errors,
            promotions,
        )

    @property
    def uplift(self) -> Floats:
        """As learnt from promotions, or NaN."""
        return self.promotions.uplift if self.promotions else blanks(len(self.cover))

    def widened(self, min_fill_rate: Floats) -> DemandPath:
        """The usual demand, with the variance that makes this promise true for each SKU."""
        widening = self.errors.widening(min_fill_rate)
        return replace(self.usual, variance=self.usual.variance * widening[:, np.newaxis])

    def with_events(self, usual: DemandPath) -> DemandPath:
        """A path of these SKUs' `usual` demand, with the promotions and extras on top."""
        path = self.promotions.applied_to(usual) if self.promotions else usual
        return self.extras.added_to(path) if self.extras else path

    def among(self, places: Ints, size: int) -> "Projection":
        """For `size` rows, with these SKUs at `places`. Nothing is known of the others."""
        if len(places) == size:
            return self

        def placed(values: Floats, other: float) -> Floats:
            rows = np.full((size, *values.shape[1:]), other)
            rows[places] = values
            return rows

        mean, variance = placed(self.usual.mean, np.nan), placed(self.usual.variance, np.nan)
        usual = replace(self.usual, mean=mean, variance=variance)
        return Projection(
            usual, placed(self.cover, 1.0), placed(self.periods_on_sale, 0.0), self.errors
        )


def _periods_on_sale(history: Floats) -> Floats:
    """For each row of `history`, the known periods from its first sale on."""
    has_sold = np.logical_or.accumulate(history > 0, axis=1)
    return (has_sold & ~np.isnan(history)).sum(axis=1).astype(np.float64)
