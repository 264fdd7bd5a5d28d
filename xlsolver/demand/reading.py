"""Reads a path whose times are in its own periods: its first columns, and its means."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.demand.path import DemandPath


def first_columns(path: DemandPath, count: int) -> Ints:
    """The column that holds each of the first `count` periods, which may lie beyond the last."""
    periods = np.arange(count)
    first_repeating = path.mean.shape[1] - path.repeating
    repeated = first_repeating + (periods - first_repeating) % path.repeating
    return np.where(periods < first_repeating, periods, repeated)


def with_room_for(path: DemandPath, count: int) -> DemandPath:
    """A copy of the same path, whose first `count` periods do not repeat and so may be changed."""
    columns = first_columns(path, max(count + path.repeating, path.mean.shape[1]))
    return replace(path, mean=path.mean.take(columns, 1), variance=path.variance.take(columns, 1))


def mean_over(path: DemandPath, values: Floats, periods: Floats) -> Floats:
    """Each row's mean of `values`, which are laid out like `path`, over its next `periods`.

    A flat row gives its own figure exactly.
    """
    means = values[:, 0].copy()
    varies = np.ptp(values, axis=1) > 0
    varying = values[varies]
    means[varies] = replace(path, mean=varying).mean_until(periods[varies]) / periods[varies]
    return means
