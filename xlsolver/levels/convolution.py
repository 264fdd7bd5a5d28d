"""Convolution of each row with another, by the fast Fourier transform."""

import numpy as np
from numpy.fft import irfft, rfft
from numpy.typing import NDArray

from xlsolver.basics.arrays import Floats

Spectrum = NDArray[np.complex128]


def spectrum(values: Floats) -> Spectrum:
    """Each row's transform, padded to twice its length so that a convolution cannot wrap round."""
    return rfft(values, 2 * values.shape[1])


def convolved(weights: Spectrum, values: Floats) -> Floats:
    """For each row and each cell i: the sum over j ≤ i of w[j] · values[i − j].

    Args:
        weights: the `spectrum` of w, so that one transform can serve several convolutions.
        values: as many rows and cells as w.
    """
    size = values.shape[1]
    padded = irfft(weights * spectrum(values))
    return padded[:, :size]
