"""Factors by which a period sells more or less than usual: a SKU's own, and its list's."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.demand.sums import running_sums

# A SKU's own season counts once the years agree on more than this share of it, or with only two
# years, on twice that.
_CHANCE = 0.3
_LARGEST_RATIO, _LEAST_FACTOR = 8, 0.1
_LIST_RATE = 0.15


class Cycle(NamedTuple):
    length: int
    # Over how many periods to either side it is smoothed.
    reach: int


CYCLES = {
    "day": (Cycle(7, 0), Cycle(364, 17)),
    "week": (Cycle(52, 2),),
    "month": (Cycle(12, 0),),
    "year": (),
}


def ratios(units: Floats, known: Flags, cycle: Cycle) -> tuple[Floats, Floats]:
    """By how much each period is above the mean of the cycle around it, and where that is known."""
    start = np.clip(np.arange(len(units)) - cycle.length // 2, 0, len(units) - cycle.length)
    sums, counts = (running_sums(one) for one in (units, known))
    base = sums[start + cycle.length] - sums[start]
    base /= np.maximum(counts[start + cycle.length] - counts[start], 1)
    told = known & (base > 1e-9)
    return np.where(told, np.minimum(units / base, _LARGEST_RATIO) - 1, 0), told.astype(np.float64)


def shape_of(above: Floats, weights: Floats, cycle: Cycle, chance: float = _CHANCE) -> Floats:
    """The mean of `above` at each point of the cycle, as far as the cycles agree on it."""

    def folded(values: Floats) -> Floats:
        padded = np.vstack([values, np.zeros((-len(values) % cycle.length, values.shape[1]))])
        by_cycle, reach = padded.reshape(-1, cycle.length, values.shape[1]), cycle.reach
        shifts = range(-reach, reach + 1)
        smooth = np.sum([np.roll(by_cycle, j, 1) * (reach + 1 - abs(j)) for j in shifts], axis=0)
        return smooth / (reach + 1) ** 2

    parts, counts = folded(above * weights), folded(weights)
    total, count = parts.sum(axis=0), counts.sum(axis=0)
    mean = total / np.maximum(count, 1e-9)
    pairs = (count**2 - (counts**2).sum(axis=0)).sum(axis=0)
    shared = (total**2 - (parts**2).sum(axis=0)).sum(axis=0) / np.maximum(pairs, 1e-9)
    agreement = np.minimum(shared / np.maximum((mean**2).mean(axis=0), 1e-12), 1)
    # Less than most of one cycle seen twice is no evidence.
    agreement *= pairs > 1.5 * cycle.length
    chance *= 1 + min(2 * cycle.length / len(above), 1) ** 2
    return mean * np.maximum(agreement - chance, 0) / (1 - chance)


def factors_of(shape: Floats, count: int) -> Floats:
    return np.maximum(1 + shape, _LEAST_FACTOR)[np.arange(count) % len(shape)]


def list_level(relative: Floats, count: int) -> Floats:
    """Before each of `count` periods, how the whole list had lately been selling."""
    relative = np.nan_to_num(relative / np.nanmean(relative), nan=1.0)
    levels = [float(relative[:4].mean())]
    for value in relative.tolist():
        levels.append(levels[-1] + _LIST_RATE * (value - levels[-1]))
    return np.maximum(np.pad(levels, (0, count - len(levels)), "edge"), _LEAST_FACTOR)[:, None]
