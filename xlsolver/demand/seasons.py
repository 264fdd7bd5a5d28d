"""Finds the pattern that sales repeat by the year or by the week.

A period's *lift* is the share by which it sells more than usual: 0.5 is half as much again. Its
*factor* is 1 plus the lift. Arrays have a row for each period, or for each point of a cycle, and a
column for each SKU.

The named constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
Numbers such as 1e-9 only guard against dividing by zero.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand.folding import FoldedLifts, folded, repeated
from xlsolver.demand.sums import running_sums

YEAR_LENGTH = {"day": 364, "week": 52, "month": 12, "year": 1}
"""In periods. A year of days is 52 whole weeks, so that the weekdays line up."""
# So much agreement between the years on a SKU's own season is put down to chance. With only two
# years it is twice that.
_CHANCE_AGREEMENT = 0.3
# A period counts for at most so many times the mean of the cycle around it...
_LARGEST_RATIO = 8
# ...or so many times what the same point reached in another repeat.
_TIMES_OTHER_REPEAT = 1.5


@dataclass(frozen=True)
class Cycle:
    """A stretch of time after which sales may repeat.

    Attributes:
        length: in periods.
        reach: over how many periods to either side its outline is smoothed.
        detail_reach: the same for the detail that is added to the outline.
    """

    length: int
    reach: int = 0
    detail_reach: int = 0


# A year's outline is smoothed over five weeks. Its detail is by the week, as feasts move by days.
# It goes by the date, not by whole weeks, or a feast would come a day earlier with each year.
CYCLES: dict[str, list[Cycle]] = {
    "day": [Cycle(length=7), Cycle(length=PER_YEAR["day"], reach=17, detail_reach=3)],
    "week": [Cycle(length=YEAR_LENGTH["week"], reach=2)],
    "month": [Cycle(length=YEAR_LENGTH["month"])],
    "year": [],
}
"""For each time unit, shortest first."""


def lifts_of(units: Floats, known: Flags, cycle: Cycle) -> tuple[Floats, Floats]:
    """Measures each period against the mean of the whole cycle around it.

    Args:
        units: units sold in each period, and 0 where that is unknown.
        known: where `units` tells of demand.
        cycle: no longer than the history.

    Returns:
        Each period's lift, and its weight: 1, or 0 where the lift cannot be measured.
    """
    centred_start = np.arange(len(units)) - cycle.length // 2
    start = np.clip(centred_start, 0, len(units) - cycle.length)
    end = start + cycle.length

    units_before = running_sums(units)
    known_before = running_sums(known)
    units_around = units_before[end] - units_before[start]
    known_around = known_before[end] - known_before[start]
    usual = units_around / np.maximum(known_around, 1)

    measurable = known & (usual > 1e-9)
    ratio = np.where(measurable, units / usual, 0)
    has_large = ratio.max(axis=0) > _LARGEST_RATIO
    ratio[:, has_large] = _believable(ratio[:, has_large], cycle)
    weights = measurable.astype(np.float64)
    return ratio - weights, weights


def _believable(ratio: Floats, cycle: Cycle) -> Floats:
    """Caps a freak, but not a peak that comes again."""
    by_repeat = folded(ratio, cycle.length)
    second_largest = np.sort(by_repeat, axis=0)[max(len(by_repeat) - 2, 0)]
    cap = np.maximum(_TIMES_OTHER_REPEAT * second_largest, _LARGEST_RATIO)
    return np.minimum(ratio, repeated(cap, len(ratio)))


def own_factors(lifts: Floats, weights: Floats, cycle: Cycle, expected: Floats) -> Floats:
    """Moves an expected season towards each SKU's own, as far as its repeats agree on that.

    Args:
        lifts, weights: from `lifts_of`, for a history that holds the cycle twice.
        expected: the factor at each point of the cycle, as one column for all SKUs.

    Returns:
        The factor of each period, and then of one cycle more. That of a past period is from the
        other repeats alone, so that its error is as large as one to come.
    """
    period_count, sku_count = lifts.shape
    # 1 with just two repeats, and nearer to 0 with each one more.
    shortness = 2 * cycle.length / period_count
    chance = _CHANCE_AGREEMENT * (1 + shortness**2)
    surprise = FoldedLifts.of(1 + lifts - repeated(expected, period_count), weights, cycle.length)
    outline = surprise.smoothed(cycle.reach)
    trust = _trust_in(outline, chance)

    factors = np.repeat(repeated(expected, period_count + cycle.length), sku_count, axis=1)
    seasonal = np.flatnonzero(trust)
    if not len(seasonal):
        return factors
    outline, trust = outline.of_skus(seasonal), trust[seasonal]
    own = expected + outline.means_of_others()
    if cycle.reach:
        # What the smoothing took away: the edges of a peak, where they are more than noise.
        detail = surprise.of_skus(seasonal).smoothed(cycle.detail_reach).less(outline)
        own += _trust_in(detail, chance) * detail.means_of_others()

    # Mixed by their square roots, so that a little doubt does not fill an empty off-season.
    mixed = (trust * np.sqrt(np.maximum(own, 0)) + (1 - trust) * np.sqrt(expected)) ** 2
    past, ahead = mixed[:-1], mixed[-1]
    average = np.maximum(ahead.mean(axis=0), 1e-9)
    factors[:period_count, seasonal] = np.concatenate(past)[:period_count] / average
    factors[period_count:, seasonal] = np.roll(ahead, -period_count, axis=0) / average
    return factors


def _trust_in(lifts: FoldedLifts, chance: float) -> Floats:
    """For each SKU: 0 up to an agreement of `chance`, and then an S-curve up to the agreement."""
    agreement = lifts.agreement()
    beyond_chance = np.maximum(agreement - chance, 0) / (1 - chance)
    return np.minimum(beyond_chance**2 * (3 - 2 * beyond_chance), agreement)
