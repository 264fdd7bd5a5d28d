"""Gamma demand from tables, as a plan asks far too often for the exact functions.

A table has a row for each coefficient of variation, and is in standard deviations from the mean.
So taking the nearest row leaves the mean and the variance exact, and changes only the skew.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from xlsolver.basics.arrays import Floats, Ints

_ROWS = 128
_POINTS = 256
_LARGEST_VARIATION = 8.0
# A table reaches so many deviations to either side, and further up the more skewed it is.
_REACH = 6.0
# Demand is cut into outcomes at these cumulative probabilities, finest where it is skewed to.
_CUTS = np.array([0, 0.12, 0.45, 0.8, 0.96, 1])
CHANCES = np.diff(_CUTS)
"""The probability of each of the `outcomes`."""
_TINY = 1e-30


class _Tables(NamedTuple):
    # By row: where the table starts, and how far it reaches from there.
    lowest: Floats
    width: Floats
    # By row and point, flattened: E(D − y)⁺, and its change to the next point.
    excess: Floats
    slope: Floats
    # By row and outcome.
    outcomes: Floats


def expected_excess(mean: Floats, variance: Floats, level: Floats) -> Floats:
    """E(D − level)⁺. `level` has a column for each SKU, and the others an entry."""
    tables = _tables()
    deviation = np.sqrt(variance) + _TINY
    row = _row(mean, deviation)
    above_lowest = level - (mean + deviation * tables.lowest[row]).astype(level.dtype)
    within = np.maximum(above_lowest, 0)
    below = within - above_lowest

    # The points lie closest at the low end, where a skewed demand has most of its mass.
    within /= (deviation * tables.width[row]).astype(level.dtype)
    point = np.sqrt(np.fmin(within, 1)) * (_POINTS - 1)
    whole = np.floor(point)
    place = whole.astype(np.intp) + row * _POINTS
    excess = tables.excess.take(place) + (point - whole) * tables.slope.take(place)
    return excess * deviation.astype(level.dtype) + below


def outcomes(mean: Floats, variance: Floats) -> Floats:
    """By outcome and SKU: departures from the mean that have demand's variance and its skew."""
    deviation = np.sqrt(variance)
    return _tables().outcomes[_row(mean, deviation)].T * deviation


def _row(mean: Floats, deviation: Floats) -> Ints:
    variation = np.minimum(deviation / (np.maximum(mean, 0) + _TINY), _LARGEST_VARIATION)
    row = np.sqrt(variation / _LARGEST_VARIATION) * _ROWS
    return np.fmin(row, _ROWS - 1).astype(np.intp)


@cache
def _tables() -> _Tables:
    variation = _LARGEST_VARIATION * ((np.arange(_ROWS)[:, None] + 0.5) / _ROWS) ** 2
    # Less skew than this makes no difference, and the exact functions get slow.
    variation = np.maximum(variation, 0.02)
    # With a scale of 1, the shape is also the mean and the variance.
    shape = variation**-2
    deviation = np.sqrt(shape)

    lowest = np.maximum(-_REACH, -deviation)
    width = _REACH * (1 + variation) - lowest
    level = np.maximum(shape + deviation * (lowest + width * np.linspace(0, 1, _POINTS) ** 2), 0)
    excess = shape * special.gammaincc(shape + 1, level) - level * special.gammaincc(shape, level)
    excess = (excess - excess[:, -1:] * np.linspace(0, 1, _POINTS) ** 2) / deviation
    slope = np.diff(excess, axis=1, append=0)

    mass_below = special.gammainc(shape + 1, special.gammaincinv(shape, _CUTS))
    departures = np.diff(mass_below, axis=1) / CHANCES - 1
    departures /= np.sqrt(departures**2 @ CHANCES)[:, None]
    return _Tables(
        lowest=lowest[:, 0],
        width=width[:, 0],
        excess=excess.ravel().astype(np.float32),
        slope=slope.ravel().astype(np.float32),
        outcomes=departures,
    )
