"""When each SKU is on promotion, by period: from dated events, or from a caller's shares."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.business.events import Promotions
from xlsolver.demand.timeline import EventTimeline, day_numbers

# Where any SKU has a promotion planned, those of all are taken to be planned as far, up to this.
_DAYS_PLANNED_FOR_ALL = 56


@dataclass(frozen=True)
class PromotedPeriods:
    """A row for each of `rows`, and a column for each period of the sales and after them.

    Attributes:
        rows: those of the sales that have a promotion.
        share: of each period that is on promotion.
        given_share: the part of `share` whose uplift the planner gave.
        given_lift: the share by which that part raises the period's sales.
        past: how many periods the sales have.
        today: the period that holds today.
        planned_until: for each row, the first period for which its plans may be incomplete.
    """

    rows: Ints
    share: Floats
    given_share: Floats
    given_lift: Floats
    past: int
    today: int
    planned_until: Ints

    @classmethod
    def of_shares(cls, shares: Floats, past: int) -> "PromotedPeriods":
        """From a row for each SKU. The plans are complete as far as the columns go."""
        rows = np.flatnonzero(shares.sum(axis=1))
        nothing = np.zeros((len(rows), shares.shape[1]))
        planned_until = np.full(len(rows), shares.shape[1])
        return cls(rows, shares[rows], nothing, nothing, past, past, planned_until)

    @classmethod
    def of_events(cls, promotions: Promotions, timeline: EventTimeline) -> "PromotedPeriods":
        rows, place = np.unique(promotions.row, return_inverse=True)
        begin = np.clip(day_numbers(promotions.first_day), timeline.begins[0], timeline.ends[-1])
        end = np.clip(day_numbers(promotions.last_day) + 1, begin, timeline.ends[-1])
        days = np.maximum(timeline.days, 1)

        def mean_by_period(chosen: Ints, figure: Floats) -> Floats:
            first_new_day = _first_uncovered(place[chosen], begin[chosen], end[chosen])
            totals = timeline.totals(
                len(rows), place[chosen], first_new_day, end[chosen], figure[chosen]
            )
            return totals / days

        in_order = np.lexsort((begin, place))
        with_uplift = in_order[~np.isnan(promotions.uplift[in_order])]
        share = mean_by_period(in_order, np.ones(len(place)))
        return cls(
            rows=rows,
            share=share,
            given_share=mean_by_period(with_uplift, np.ones(len(place))),
            given_lift=mean_by_period(with_uplift, promotions.uplift - 1),
            past=timeline.past,
            today=timeline.today,
            planned_until=_planned_until(share, timeline),
        )

    def lift(self, uplift: Floats) -> Floats:
        """The share by which each period's sales are raised, with each row's learnt `uplift`."""
        return self.given_lift + (self.share - self.given_share) * (uplift[:, np.newaxis] - 1)


def _first_uncovered(row: Ints, begin: Ints, end: Ints) -> Ints:
    """For spans in order of row and beginning, the first day that no earlier span has."""
    if not len(row):
        return begin
    # With each row's days moved past those of the row before, one running maximum serves all.
    shift = row * (end.max() - begin.min() + 1)
    covered_until = np.maximum.accumulate(end + shift)
    first_days = begin + shift
    first_days[1:] = np.maximum(first_days[1:], covered_until[:-1])
    return first_days - shift


def _planned_until(share: Floats, timeline: EventTimeline) -> Ints:
    periods_after = np.arange(1, share.shape[1] + 1)
    after_own_last = np.where(share > 0, periods_after, 0).max(axis=1)
    last_day_for_all = timeline.begins[timeline.today] + _DAYS_PLANNED_FOR_ALL
    furthest_for_all = np.searchsorted(timeline.begins, last_day_for_all)
    for_all = np.clip(after_own_last.max(initial=0), timeline.today, furthest_for_all)
    return np.maximum(after_own_last, for_all)
