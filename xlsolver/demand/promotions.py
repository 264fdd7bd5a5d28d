"""Promotions: out of the past, and into the path."""

from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, blanks, fill_blanks
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand.path import DemandPath
from xlsolver.demand.promoted import PromotedPeriods
from xlsolver.demand.reading import with_room_for
from xlsolver.demand.uplift import learnt_uplift

# The variance of a promoted period grows with its factor to this power.
_VARIANCE_POWER = 1.5
# The usual share of promotions is that of so many years before today.
_USUAL_YEARS = 1
# An uplift of 0 leaves nothing to learn the usual demand from, and a small one little.
_LEAST_FACTOR_TO_UNDO = 0.2


@dataclass(frozen=True)
class PromotionEffect:
    """A row for each row of the sales. A factor is how many times the usual a period sells.

    Attributes:
        factor: expected for each period from today's on. The last holds from then on.
        doubt: the variance of that factor, as promotions that are not yet planned may come or not.
        uplift: as learnt. NaN where no promotion needs it, or nothing tells of it.
        lacks_uplift: where a planned promotion counts for nothing, as no uplift is known.
    """

    factor: Floats
    doubt: Floats
    uplift: Floats
    lacks_uplift: Flags

    @property
    def usual_factor(self) -> Floats:
        return self.factor[:, -1]

    def take(self, rows: Ints) -> "PromotionEffect":
        return PromotionEffect(
            self.factor[rows], self.doubt[rows], self.uplift[rows], self.lacks_uplift[rows]
        )

    def applied_to(self, usual: DemandPath) -> DemandPath:
        planned_count = self.factor.shape[1] - 1
        path = with_room_for(usual, planned_count)
        mean, variance = path.mean, path.variance
        for column in range(mean.shape[1]):
            factor = self.factor[:, min(column, planned_count)]
            doubt = self.doubt[:, min(column, planned_count)]
            variance[:, column] *= (factor**2 + doubt) ** (_VARIANCE_POWER / 2)
            variance[:, column] += doubt * mean[:, column] ** 2
            mean[:, column] *= factor
        return replace(path, mean=mean, variance=variance)


def without_promotions(
    history: Floats, promoted: PromotedPeriods, period: str
) -> tuple[Floats, PromotionEffect | None]:
    """What would have sold without them, and what they will do from today on.

    Args:
        history: units sold, by row of the sales and period. NaN is unknown.
        period: the length of one.
    """
    rows = promoted.rows
    if not len(rows):
        return history, None
    uplift = learnt_uplift(history, promoted, period)
    lift = promoted.lift(fill_blanks(uplift, 1.0))
    past_factor = 1 + lift[:, : promoted.past]
    usual = history.copy()
    usual[rows] /= np.where(past_factor >= _LEAST_FACTOR_TO_UNDO, past_factor, np.nan)

    lift_ahead, doubt_ahead = _lift_ahead(history[rows], lift, promoted, PER_YEAR[period])
    size = len(history)
    effect = PromotionEffect(
        factor=np.ones((size, lift_ahead.shape[1])),
        doubt=np.zeros((size, lift_ahead.shape[1])),
        uplift=blanks(size),
        lacks_uplift=np.zeros(size, dtype=bool),
    )
    effect.factor[rows] += lift_ahead
    effect.doubt[rows] = doubt_ahead
    is_learnt = promoted.share > promoted.given_share
    effect.uplift[rows] = np.where(is_learnt.any(axis=1), uplift, np.nan)
    effect.lacks_uplift[rows] = np.isnan(uplift) & is_learnt[:, promoted.today :].any(axis=1)
    return usual, effect


def _lift_ahead(
    history: Floats, lift: Floats, promoted: PromotedPeriods, year: int
) -> tuple[Floats, Floats]:
    """The mean and the variance of each period's lift: as planned, and after that as usual."""
    first = max(promoted.past - round(_USUAL_YEARS * year), 0)
    past_lift = lift[:, first : promoted.past]
    is_on_sale = np.logical_or.accumulate(history > 0, axis=1)[:, first:]
    # A launch offer in a SKU's first weeks does not make promotions its usual state.
    period_count = np.maximum(is_on_sale.sum(axis=1), year / 2)
    usual_lift = (past_lift * is_on_sale).sum(axis=1) / period_count
    usual_doubt = (past_lift**2 * is_on_sale).sum(axis=1) / period_count - usual_lift**2

    usual_from = np.maximum(promoted.planned_until, _earliest_next(promoted.share > 0))
    usual_from = np.minimum(usual_from, np.maximum(promoted.planned_until, promoted.today + year))
    periods = np.arange(promoted.today, max(usual_from.max(), promoted.today) + 1)
    is_usual = periods >= usual_from[:, np.newaxis]
    planned_lift = np.zeros(is_usual.shape)
    known_lift = lift[:, promoted.today : periods[-1]]
    planned_lift[:, : known_lift.shape[1]] = known_lift
    return (
        np.where(is_usual, usual_lift[:, np.newaxis], planned_lift),
        np.where(is_usual, np.maximum(usual_doubt, 0)[:, np.newaxis], 0.0),
    )


def _earliest_next(is_promoted: Flags) -> Ints:
    """For each row, the period after its last promotion and the shortest gap that it has shown."""
    period = np.arange(is_promoted.shape[1])
    latest = np.maximum.accumulate(np.where(is_promoted, period, -1), axis=1)
    gap = period[1:] - latest[:, :-1] - 1
    ends_a_gap = is_promoted[:, 1:] & (latest[:, :-1] >= 0) & (gap > 0)
    shortest_gap = np.where(ends_a_gap, gap, len(period)).min(axis=1, initial=len(period))
    return latest[:, -1] + 1 + np.where(ends_a_gap.any(axis=1), shortest_gap, 0)
