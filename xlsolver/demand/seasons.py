"""Finds the pattern that sales repeat by the year or by the week.

A period's *lift* is the share by which it sells more than usual: 0.5 is half as much again. A
*shape* is the lift at each point of a cycle, and a *factor* is 1 plus the lift. Arrays have a row
for each period or point, and a column for each SKU.

The named constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
Numbers such as 1e-9 only guard against dividing by zero.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.demand.sums import running_sums

# So much agreement between the years on a SKU's own season is put down to chance. With only two
# years it is twice that.
CHANCE_AGREEMENT = 0.3
# No factor is below this, so that a sale in the off-season does not imply a huge level.
LEAST_FACTOR = 0.1
# A period counts for at most so many times the mean of the cycle around it.
_LARGEST_RATIO = 8
# A cycle seen twice in full has 2 pairs at each point. Less than most of that is no evidence.
_FEWEST_PAIRS_PER_POINT = 1.5


@dataclass(frozen=True)
class Cycle:
    """A stretch of time after which sales may repeat.

    Attributes:
        length: in periods.
        reach: over how many periods to either side its shape is smoothed.
    """

    length: int
    reach: int


YEAR_LENGTH = {"day": 364, "week": 52, "month": 12, "year": 1}
"""In periods. A year of days is 52 whole weeks, so that the weekdays line up."""

# The shape of a year of days is smoothed over five weeks, like that of a year of weeks.
_CYCLES: dict[str, list[Cycle]] = {
    "day": [Cycle(length=7, reach=0), Cycle(length=364, reach=17)],
    "week": [Cycle(length=52, reach=2)],
    "month": [Cycle(length=12, reach=0)],
    "year": [],
}


def cycles_seen_twice(time_unit: str, period_count: int) -> list[Cycle]:
    """The cycles that a history of `period_count` time units can tell of, shortest first."""
    cycles = [cycle for cycle in _CYCLES[time_unit] if period_count >= 2 * cycle.length]
    return sorted(cycles, key=lambda cycle: cycle.length)


def lifts_of(units: Floats, known: Flags, cycle: Cycle) -> tuple[Floats, Floats]:
    """Measures each period against the mean of the whole cycle around it.

    Args:
        units: units sold in each period, and 0 where that is unknown.
        known: where `units` tells of demand.
        cycle: no longer than the history.

    Returns:
        Each period's lift, and its weight: 1, or 0 where the lift cannot be measured.
    """
    period_count = len(units)
    centred_start = np.arange(period_count) - cycle.length // 2
    start = np.clip(centred_start, 0, period_count - cycle.length)
    end = start + cycle.length

    units_before = running_sums(units)
    known_before = running_sums(known)
    units_around = units_before[end] - units_before[start]
    known_around = known_before[end] - known_before[start]
    usual = units_around / np.maximum(known_around, 1)

    measurable = known & (usual > 1e-9)
    ratio = np.minimum(units / usual, _LARGEST_RATIO)
    lifts = np.where(measurable, ratio - 1, 0)
    return lifts, measurable.astype(np.float64)


def shape_of(lifts: Floats, weights: Floats, cycle: Cycle, chance_agreement: float) -> Floats:
    """The mean lift at each point of the cycle, shrunk to 0 as far as its repeats disagree.

    Args:
        lifts: for each period.
        weights: how much each period counts, from 0 to 1.
        cycle: what the periods are folded by.
        chance_agreement: the agreement, from 0 to under 0.5, that earns no trust in a long history.
    """
    lift_by_repeat = _by_repeat(lifts * weights, cycle)
    weight_by_repeat = _by_repeat(weights, cycle)
    mean_lift = lift_by_repeat.sum(axis=0) / np.maximum(weight_by_repeat.sum(axis=0), 1e-9)

    # Noise cancels in the product of two different repeats, but stays in the square of the mean.
    # So the ratio of the two is the share of the shape that is real.
    pair_count = _sum_over_pairs(weight_by_repeat)
    mean_product = _sum_over_pairs(lift_by_repeat) / np.maximum(pair_count, 1e-9)
    mean_square = (mean_lift**2).mean(axis=0)
    agreement = np.minimum(mean_product / np.maximum(mean_square, 1e-12), 1)
    has_evidence = pair_count > _FEWEST_PAIRS_PER_POINT * cycle.length
    agreement = np.where(has_evidence, agreement, 0)

    # 1 with just two repeats, and nearer to 0 with each one more.
    shortness = min(2 * cycle.length / len(lifts), 1)
    threshold = chance_agreement * (1 + shortness**2)
    return mean_lift * np.maximum(agreement - threshold, 0) / (1 - threshold)


def repeated(shape: Floats, period_count: int) -> Floats:
    """A cycle's `shape`, over and over for `period_count` periods from the history's first."""
    point_in_cycle = np.arange(period_count) % len(shape)
    return shape[point_in_cycle]


def factors_of(shape: Floats, period_count: int) -> Floats:
    """The factor that `shape` gives to each of `period_count` periods from the history's first."""
    factors = np.maximum(1 + shape, LEAST_FACTOR)
    return repeated(factors, period_count)


def _by_repeat(values: Floats, cycle: Cycle) -> Floats:
    """Folds periods into (repeat, point of the cycle, SKU), smoothed over neighbouring points."""
    period_count, sku_count = values.shape
    missing_from_last_repeat = -period_count % cycle.length
    padded = np.vstack([values, np.zeros((missing_from_last_repeat, sku_count))])
    folded = padded.reshape(-1, cycle.length, sku_count)

    # The weights form a triangle, such as 1 2 3 2 1, whose sum is the square of its peak.
    peak = cycle.reach + 1
    neighbours = []
    for shift in range(-cycle.reach, cycle.reach + 1):
        weight = peak - abs(shift)
        neighbours.append(np.roll(folded, shift, axis=1) * weight)
    return np.sum(neighbours, axis=0) / peak**2


def _sum_over_pairs(by_repeat: Floats) -> Floats:
    """For each SKU, the sum of the products of any two different repeats at the same point."""
    all_products = by_repeat.sum(axis=0) ** 2
    products_with_itself = (by_repeat**2).sum(axis=0)
    return (all_products - products_with_itself).sum(axis=0)
