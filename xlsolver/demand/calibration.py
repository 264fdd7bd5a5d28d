"""Widens the spread until the shortages that it promises are those that the list really had.

Each past forecast is held against the periods after it, which it had not seen. A stock of the
forecast plus so many deviations, the *safety factor*, would have left some demand unmet. The
*widening* is the factor on the variance with which a gamma distribution expects just as much.
Real sales have more surprises than a gamma, so it grows with the safety factor.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.demand.backtest import recency_weights, sum_over_span
from xlsolver.demand.batches import SalesBatch
from xlsolver.demand.spread import PastForecasts, variance_promised

# The first stands for an order without a min_fill_rate.
_SAFETY_FACTORS = np.array([1.0, 2.0, 3.0, 4.0, 6.0])
# Forecasts are sorted into these classes by their deviation ÷ their mean.
_VARIATIONS = np.geomspace(0.02, 20, 31)
# The widenings that are tried. The blend's weights have seen these periods, which flatters it, so
# the spread is never narrowed.
_WIDENINGS = np.geomspace(1, 4, 15)
# How soon an error fades.
_MEMORY_IN_YEARS = 1.0
# The shortages that so many forecasts promise are added to both sides, so that a few say little.
_PRIOR_FORECASTS = 100


@dataclass(frozen=True)
class ListErrors:
    """Sums over past forecasts, each weighted by its recency and in its SKU's own scale.

    Attributes:
        deviation: the promised standard deviations, for each of `_VARIATIONS`.
        shortage: the demand that was unmet, for each of `_SAFETY_FACTORS`.
    """

    deviation: Floats
    shortage: Floats

    @classmethod
    def none(cls) -> "ListErrors":
        return cls(np.zeros(len(_VARIATIONS)), np.zeros(len(_SAFETY_FACTORS)))

    @classmethod
    def of(cls, batch: SalesBatch, past: PastForecasts, parts: frozenset[str]) -> "ListErrors":
        deviation = np.sqrt(variance_promised(batch, past, parts))
        # A freak must not move the forecast, but it does empty the shelf.
        error = sum_over_span(batch, batch.uncapped_units) - past.for_span
        recency = recency_weights(batch, _MEMORY_IN_YEARS)
        # In its own scale, no SKU outweighs the others, whatever unit it is counted in.
        scale = np.sqrt((recency * error**2).sum(axis=0) / recency.sum(axis=0))
        weight = recency / scale
        counts = (recency > 0) & (scale > 0) & (deviation > 0) & (past.for_span > 0)
        weight, deviation, error = weight[counts], deviation[counts], error[counts]

        variation = deviation / past.for_span[counts]
        variation_class = np.searchsorted(np.sqrt(_VARIATIONS[:-1] * _VARIATIONS[1:]), variation)
        unmet = np.maximum(error - _SAFETY_FACTORS[:, np.newaxis] * deviation, 0)
        by_class = np.zeros(len(_VARIATIONS))
        np.add.at(by_class, variation_class, weight * deviation)
        return cls(deviation=by_class, shortage=(unmet * weight).sum(axis=1))

    def __add__(self, other: "ListErrors") -> "ListErrors":
        return ListErrors(self.deviation + other.deviation, self.shortage + other.shortage)

    def widening(self, min_fill_rate: Floats) -> Floats:
        """For SKUs that are to serve this share of their demand. NaN is any."""
        if not self.deviation.any():
            return np.ones(len(min_fill_rate))
        promised = _gamma_shortages() @ self.deviation
        prior = promised[:, 0] * _PRIOR_FORECASTS / self.deviation.sum()
        widenings = [
            np.interp(shortage + added, promises + added, _WIDENINGS)
            for shortage, promises, added in zip(self.shortage, promised, prior, strict=True)
        ]
        # An exponential tail leaves this share unmet beyond so many of its deviations.
        unmet_share = np.clip(1 - np.nan_to_num(min_fill_rate), 1e-9, 1)
        safety_factor = -np.log(unmet_share)
        return np.interp(safety_factor, _SAFETY_FACTORS, np.maximum.accumulate(widenings))


@cache
def _gamma_shortages() -> Floats:
    """By (safety factor, widening, variation): the expected shortage ÷ the unwidened deviation."""
    # scipy is slow to load, and the paper's model does not need it.
    from scipy.special import gammaincc

    stock = 1 + _SAFETY_FACTORS[:, np.newaxis, np.newaxis] * _VARIATIONS
    # Of a gamma whose mean is 1.
    shape = 1 / (_WIDENINGS[:, np.newaxis] * _VARIATIONS**2)
    shortage = gammaincc(shape + 1, shape * stock) - stock * gammaincc(shape, shape * stock)
    return shortage / _VARIATIONS
