"""Demand over the time ahead: a mean and a variance for each period."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints


@dataclass(frozen=True)
class DemandPath:
    """A row for each SKU and a column for each period. A row of NaN is unknown.

    Times are in the business's time unit, and count from the start of today.
    """

    # Of one period's demand, in units. Periods are taken to be independent.
    mean: Floats
    variance: Floats
    # The length of a period.
    period: float = 1.0
    # How much of the path lies before today, as when the sales ended some days ago.
    elapsed: float = 0.0
    # After the last column, so many columns at the end repeat for ever.
    repeating: int = 1

    def take(self, rows: Ints | Flags | slice) -> "DemandPath":
        return replace(self, mean=self.mean[rows], variance=self.variance[rows])

    def mean_until(self, time: Floats) -> Floats:
        """The units expected from today until these times, which have a row for each SKU."""
        return self._until(self._mean_sums, time)

    def variance_until(self, time: Floats) -> Floats:
        return self._until(self._variance_sums, time)

    def time_to_sell(self, units: Floats) -> Floats:
        """For each SKU, when so many units will have sold. Infinite if they never do."""
        sums = self._mean_sums
        start = np.full((len(sums), 1), self.elapsed / self.period)
        target = self._sum_before(sums, start)[:, 0] + np.maximum(units, 0)
        in_a_repeat = sums[:, -1] - sums[:, -1 - self.repeating]
        beyond = target - sums[:, -1]
        with np.errstate(all="ignore"):
            repeats = np.where(beyond >= 0, np.floor(beyond / in_a_repeat) + 1, 0)
            target = target - repeats * in_a_repeat
            column = (sums[:, 1:-1] <= target[:, None]).sum(axis=1)
            each = np.arange(len(sums))
            share = (target - sums[each, column]) / self.mean[each, column]
        time = (repeats * self.repeating + column + share) * self.period - self.elapsed
        return np.where(np.isfinite(time), np.maximum(time, 0), np.inf)

    @cached_property
    def _mean_sums(self) -> Floats:
        return _sums_before(self.mean)

    @cached_property
    def _variance_sums(self) -> Floats:
        return _sums_before(self.variance)

    def _until(self, sums: Floats, time: Floats) -> Floats:
        times = time[:, None] if time.ndim == 1 else time
        today = np.full((len(sums), 1), self.elapsed / self.period)
        found = self._sum_before(sums, today + times / self.period) - self._sum_before(sums, today)
        return found.reshape(time.shape)

    def _sum_before(self, sums: Floats, column: Floats) -> Floats:
        """`column` may have a fraction, and may lie beyond the last."""
        count = sums.shape[1] - 1
        repeats = np.ceil(np.maximum(column - count, 0) / self.repeating)
        column = column - repeats * self.repeating
        whole = np.clip(column, 0, count - 1).astype(np.int64)
        before = np.take_along_axis(sums, whole, axis=1)
        after = np.take_along_axis(sums, whole + 1, axis=1)
        in_a_repeat = sums[:, -1] - sums[:, -1 - self.repeating]
        return before + (column - whole) * (after - before) + repeats * in_a_repeat[:, None]


def _sums_before(values: Floats) -> Floats:
    sums = np.zeros((len(values), values.shape[1] + 1))
    np.cumsum(values, axis=1, out=sums[:, 1:])
    return sums
