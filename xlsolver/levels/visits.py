"""How often the reviews of one order cycle meet each position."""

import numpy as np
from numpy.fft import irfft

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.levels.convolution import spectrum


def renewals(beyond: Floats) -> Floats:
    """The renewal density 1/(1 − p(z)), by a transform that is damped so as not to wrap round."""
    size = beyond.shape[1]
    damping = 1e-5 ** (np.arange(size) / size)
    return np.cumsum(irfft(1 / spectrum(beyond * damping))[:, :size] / damping, axis=1)


def pack_offsets(beyond: Floats, mean: Floats, pack: Ints) -> Floats:
    """The position falls below the reorder point by some cells. Whole packs keep the remainder."""
    count, size = beyond.shape
    cells, undershoot = np.arange(size), beyond / mean[:, None]
    places = np.arange(count)[:, None] * size + cells % pack[:, None]
    offsets = np.bincount(places.ravel(), undershoot.ravel(), count * size).reshape(count, size)
    rest = np.maximum(1 - undershoot.sum(axis=1), 0) / pack
    return offsets + rest[:, None] * (cells < pack[:, None])
