"""Learns each SKU's uplift: how many times its usual sales it sells on promotion.

The named constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
Numbers such as 1e-9 only guard against dividing by zero.
"""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.demand.cleaning import before_launch
from xlsolver.demand.promoted import PromotedPeriods
from xlsolver.demand.sums import running_sums

# A promotion is measured against the unpromoted sales within this time to either side.
_REACH_IN_WEEKS = 8
# The list's uplift counts as so much time of a SKU's own promotions.
_PRIOR_WEEKS = 2
# How soon a promotion fades from the uplift.
_MEMORY_IN_YEARS = 1.5
# No SKU counts for more than this towards the list's uplift.
_LARGEST_VOTE = 10
# A promotion is not expected to lower sales, unless the planner says so.
_LEAST_UPLIFT = 1.0


def learnt_uplift(history: Floats, promoted: PromotedPeriods, period: str) -> Floats:
    """For each promoted row, its own ratio drawn towards the list's. NaN if nothing tells of it.

    Args:
        history: units sold, by row of the sales and period. NaN is unknown.
        period: the length of one.
    """
    sales = history[promoted.rows].T
    share = promoted.share[:, : promoted.past].T
    known = ~np.isnan(sales) & ~before_launch(sales)
    units = np.where(known, np.maximum(sales, 0), 0)
    weeks_per_period = length_in(period, "week")
    usual = _usual_around(units, known & (share == 0), round(_REACH_IN_WEEKS / weeks_per_period))

    age = np.arange(len(units))[::-1, np.newaxis]
    recency = np.exp(-age / (_MEMORY_IN_YEARS * PER_YEAR[period]))
    weight = np.where(known & (share > 0) & (usual > 0), recency, 0.0)
    units_gained = (weight * (units - usual)).sum(axis=0)
    usual_units = (weight * share * usual).sum(axis=0)
    own_uplift = 1 + units_gained / np.maximum(usual_units, 1e-9)
    weeks_seen = (weight * share).sum(axis=0) * weeks_per_period
    # A slow mover's ratio is luck until some units stand behind it.
    evidence = np.minimum(weeks_seen, usual_units)
    trust = evidence / (evidence + _PRIOR_WEEKS)

    list_uplift = _uplift_of_list(own_uplift, trust, promoted)
    return np.maximum(trust * own_uplift + (1 - trust) * list_uplift, _LEAST_UPLIFT)


def _usual_around(units: Floats, is_usual: Flags, reach: int) -> Floats:
    """By (period, SKU), the mean of the usual periods nearby. Their overall mean counts as one."""
    units_before = running_sums(units * is_usual)
    count_before = running_sums(is_usual)
    overall = units_before[-1] / np.maximum(count_before[-1], 1)
    periods = np.arange(len(units))
    start = np.maximum(periods - reach, 0)
    end = np.minimum(periods + reach + 1, len(units))
    units_nearby = units_before[end] - units_before[start]
    count_nearby = count_before[end] - count_before[start]
    return (units_nearby + overall) / (count_nearby + 1)


def _uplift_of_list(own_uplift: Floats, trust: Floats, promoted: PromotedPeriods) -> float:
    """From the sales or, failing those, from the uplifts that the planner gave."""
    if trust.any():
        largest = max(_LARGEST_VOTE, float(np.median(own_uplift[trust > 0])))
        return float(np.average(np.minimum(own_uplift, largest), weights=trust))
    if promoted.given_share.any():
        return float(1 + promoted.given_lift.sum() / promoted.given_share.sum())
    return np.nan
