"""How often the reviews of one order cycle meet each position.

Everything here is counted in cells. `more_than` is P(D > j) for one period's demand D, with a row
for each SKU and a column for each cell j.
"""

from typing import NamedTuple

import numpy as np
from numpy.fft import irfft

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.levels.convolution import convolved, spectrum

# The renewal density never dies away, so its transform would wrap round. Damping it to this share
# over the grid leaves 1e-10 to wrap, and undoing that magnifies rounding to about as much.
_DAMPING = 1e-5


class CycleVisits(NamedTuple):
    # How many reviews of a cycle find the position 0, 1, 2… cells below the top.
    visits: Floats
    # For each SKU: by how many cells, on average, whole packs leave an order short of the top.
    below_top: Floats


def cycle_visits(more_than: Floats, mean: Floats, pack: Ints) -> CycleVisits:
    """The expected visits to each cell, by a cycle that starts as near the top as packs allow.

    Args:
        more_than: P(D > j).
        mean: of one period's demand, in cells.
        pack: the size of a pack, in cells.
    """
    visits = _renewal_density(more_than)
    below_top = np.zeros(len(pack))
    in_packs = pack > 1
    if in_packs.any():
        starts = _starts_below_top(more_than[in_packs], mean[in_packs], pack[in_packs])
        visits[in_packs] = convolved(spectrum(starts), visits[in_packs])
        cells = np.arange(more_than.shape[1])
        below_top[in_packs] = (starts * cells).sum(axis=1)
    return CycleVisits(visits=visits, below_top=below_top)


def _renewal_density(more_than: Floats) -> Floats:
    """At how many reviews the demand since an order totals exactly j cells, for each j.

    Its generating function is 1/(1 − p(z)), where p(z) is that of one period's demand. That of
    `more_than` is (1 − p(z))/(1 − z), so the density is the running sum of its reciprocal.
    """
    size = more_than.shape[1]
    damping = _DAMPING ** (np.arange(size) / size)
    padded_reciprocal = irfft(1 / spectrum(more_than * damping))
    reciprocal = padded_reciprocal[:, :size] / damping
    return np.cumsum(reciprocal, axis=1)


def _starts_below_top(more_than: Floats, mean: Floats, pack: Ints) -> Floats:
    """The probability that an order in whole packs leaves the position j cells below the top.

    The position falls j cells past the reorder point with probability P(D > j)/mean. Whole packs
    make that up but for its remainder, j mod pack. The arguments are those of `cycle_visits`.
    """
    sku_count = more_than.shape[0]
    size = more_than.shape[1]
    cells = np.arange(size)
    undershoot = more_than / mean[:, None]

    # Total the undershoots by their remainders, in one flat array with a stretch for each SKU.
    remainders = cells % pack[:, None]
    places = np.arange(sku_count)[:, None] * size + remainders
    totals = np.bincount(places.ravel(), weights=undershoot.ravel(), minlength=sku_count * size)
    starts = totals.reshape(sku_count, size).astype(np.float64, copy=False)

    # An undershoot beyond the grid is as likely to leave one remainder as another.
    beyond_grid = np.maximum(1 - undershoot.sum(axis=1), 0)
    for_each_remainder = beyond_grid / pack
    return starts + np.where(cells < pack[:, None], for_each_remainder[:, None], 0.0)
