"""How a forecast made before each past period is held against what then sold."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand.batches import SalesBatch
from xlsolver.demand.sums import running_sums

# These two were tuned on real sales, by what the orders cost (see docs/forecast.md).
# The history must hold so many spans end to end. Where it cannot, the span is shortened.
_FEWEST_SPANS = 4
# A forecast is judged only if it had so many known periods behind it.
FEWEST_PERIODS_BEHIND = 2


def judged_span(batch: SalesBatch) -> Ints:
    """For each SKU, the periods over which a forecast is judged: its cover, if history allows."""
    longest = max(batch.period_count // _FEWEST_SPANS, 1)
    return np.minimum(batch.cover, longest)


def sum_over_span(batch: SalesBatch, values: Floats | Flags) -> Floats:
    """From each period on, the sum of `values` over the judged span, or to the history's end.

    Args:
        batch: the SKUs.
        values: by (period, SKU), like the result.
    """
    sums_before = running_sums(values)
    # Taken by the place in the flattened array, which is several times as fast.
    cells = np.arange(values.size).reshape(values.shape)
    last_row = values.size + cells[0]
    span_ends = np.minimum(cells + judged_span(batch) * batch.sku_count, last_row)
    return sums_before.take(span_ends) - sums_before[:-1]


def once_span_is_over(batch: SalesBatch, sums_before: Floats) -> Floats:
    """From sums over the spans that start before each period, those over the spans that end so.

    Both are by (period, SKU).
    """
    period = np.arange(batch.period_count)[:, None]
    first_unfinished = np.maximum(period - judged_span(batch) + 1, 0)
    return np.take_along_axis(sums_before, first_unfinished, axis=0)


def recency_weights(batch: SalesBatch, memory_in_years: float) -> Floats:
    """How much the error of a forecast made before each period counts, by (period, SKU).

    Args:
        batch: the SKUs.
        memory_in_years: the age at which an error counts 1/e as much as the latest.
    """
    period = np.arange(batch.period_count)[:, None]
    age = batch.period_count - 1 - period
    memory = memory_in_years * PER_YEAR[batch.time_unit]
    known_before = running_sums(batch.known)[:-1]
    return np.where(known_before >= FEWEST_PERIODS_BEHIND, np.exp(-age / memory), 0.0)
