"""The textbook's min and max, which our advice is compared with."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.units import PER_YEAR
from xlsolver.levels.problem import Problem
from xlsolver.past.past import Past, mean_of_known
from xlsolver.past.shelf import Performance, follow

# In periods. Where suppliers charge fees, the rule gets the one that suits it best.
_REVIEW_INTERVALS = (1, 2, 3, 4, 6, 8, 13)
# The normal distribution's 95% point, which textbooks round to 1.645.
_SAFETY_FACTOR = 1.6448536269514722
_FEWEST_PERIODS_SEEN = 12


def best_textbook(past: Past) -> tuple[Performance, int]:
    """What the rule came to, and every how many periods it was reviewed."""
    intervals = _REVIEW_INTERVALS if past.business.suppliers.fee.any() else (1,)
    results = {interval: follow(past, TextbookRule(past, interval)) for interval in intervals}
    best = min(results, key=lambda interval: results[interval].cost.sum())
    return results[best], best


class TextbookRule:
    """Min is the cover's mean demand and a safety stock for 95%. Max is the EOQ above it."""

    def __init__(self, past: Past, review_interval: int) -> None:
        business = past.business
        self.past = past
        self.review_interval = np.maximum(past.skus.period, review_interval)
        self.limits = Problem.of(dict(business.items.figures), past.skus, business.time_unit)
        self.periods_seen = max(PER_YEAR[business.time_unit], _FEWEST_PERIODS_SEEN)

    def __call__(self, now: int, net_stock: Floats, coming: Floats) -> Floats:
        past, skus = self.past, self.past.skus
        mean, deviation = self._mean_and_deviation(now)
        chance = past.chance(now)
        cover = chance.periods_to_arrival + np.maximum(self.review_interval, chance.periods_to_next)
        minimum = mean * cover + _SAFETY_FACTOR * deviation * np.sqrt(cover)
        eoq = np.sqrt(2 * skus.order_cost * mean / skus.holding_cost)
        is_reviewed = (now - past.warm_up) % self.review_interval == 0
        # Order days are a rhythm of their own, which the interval must not miss.
        is_reviewed |= chance.periods_to_next > skus.period
        on_order = coming.sum(axis=0)
        is_due = is_reviewed & (net_stock + on_order <= minimum)
        needed = np.where(is_due, minimum + eoq - net_stock - on_order, 0)
        return self._within_terms(needed)

    def _mean_and_deviation(self, now: int) -> tuple[Floats, Floats]:
        first = max(now - self.periods_seen, 0)
        seen = np.maximum(self.past.history.units[:, first:now], 0)
        mean = mean_of_known(seen)
        squares = np.nansum((seen - mean[:, None]) ** 2, axis=1)
        known = (seen >= 0).sum(axis=1)
        return mean, np.sqrt(squares / np.maximum(known - 1, 1))

    def _within_terms(self, needed: Floats) -> Floats:
        """In whole packs and within the limits. An order below its supplier's minimum waits."""
        limits, suppliers = self.limits, self.past.business.suppliers
        packs = np.ceil(np.maximum(needed, limits.least_order) / limits.pack - 1e-9)
        packs = np.minimum(packs, np.floor(limits.most_order / limits.pack + 1e-9))
        quantity = np.where(needed > 1e-9, packs * limits.pack, 0.0)
        value = suppliers.total(quantity * self.past.unit_cost(quantity))
        return quantity * (value >= suppliers.minimum)[suppliers.of_item]
