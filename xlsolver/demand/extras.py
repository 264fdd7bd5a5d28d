"""Known orders on top of the usual demand: out of the past, and into the path."""

from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.business.events import Extras
from xlsolver.demand.path import DemandPath
from xlsolver.demand.reading import with_room_for
from xlsolver.demand.timeline import EventTimeline, day_numbers


@dataclass(frozen=True)
class ExtraUnits:
    """A row for each of `rows`, and a column for each period.

    Attributes:
        rows: those of the sales that have an extra.
        past: in the periods of the sales.
        ahead: from today's period to the last that has any.
    """

    rows: Ints
    past: Floats
    ahead: Floats

    @classmethod
    def of(cls, extras: Extras, timeline: EventTimeline) -> "ExtraUnits":
        rows, place = np.unique(extras.row, return_inverse=True)
        begin, end = day_numbers(extras.first_day), day_numbers(extras.last_day) + 1
        units = timeline.totals(len(rows), place, begin, end, extras.quantity / (end - begin))
        ahead = units[:, timeline.today :]
        # A path spreads a figure over its whole period, of which a part is over.
        ahead[:, 0] /= timeline.share_left
        period_count = np.flatnonzero(ahead.sum(axis=0)).max(initial=-1) + 1
        return cls(rows, units[:, : timeline.past], ahead[:, :period_count])

    def taken_out_of(self, history: Floats) -> Floats:
        if not self.past.any():
            return history
        usual = history.copy()
        usual[self.rows] = np.maximum(history[self.rows] - self.past, 0)
        return usual

    def added_to(self, path: DemandPath) -> DemandPath:
        """They are known, so they add no variance."""
        period_count = self.ahead.shape[1]
        if not period_count:
            return path
        path = with_room_for(path, period_count)
        mean, variance = path.mean, path.variance
        # Of a SKU whose usual demand is unknown, the extra is all that is expected.
        rows_ahead = self.rows[self.ahead.sum(axis=1) > 0]
        mean[rows_ahead] = np.nan_to_num(mean[rows_ahead])
        variance[rows_ahead] = np.nan_to_num(variance[rows_ahead])
        mean[self.rows, :period_count] += self.ahead
        return replace(path, mean=mean, variance=variance)
