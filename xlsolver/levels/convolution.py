"""Convolution of each row with another, by the fast Fourier transform."""

from typing import Any

from numpy.fft import irfft, rfft
from numpy.typing import NDArray

from xlsolver.basics.arrays import Floats


def spectrum(values: Floats) -> NDArray[Any]:
    return rfft(values, 2 * values.shape[1])


def convolved(first: NDArray[Any], second: Floats) -> Floats:
    return irfft(first * spectrum(second))[:, : second.shape[1]]
