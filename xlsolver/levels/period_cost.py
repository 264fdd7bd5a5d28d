"""The expected cost of one period, from each position of a lattice."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.levels.problem import Problem


def share_lasting(demand: Floats, rest: Floats, rest_sold: Floats, problem: Problem) -> Floats:
    """Σ p(d)·(I/d)^(1/δ) over d > I: for what share of the period a stock I lasts, if it ends."""
    size = demand.shape[1]
    logs = np.log(np.maximum(np.arange(size), 1e-300))
    power = np.minimum(1 / problem.pattern, 1e7)[:, None]
    # The demands beyond the grid count as one, at their mean.
    far = np.log(np.fmax(rest_sold / np.maximum(rest, 1e-12), size))[:, None]
    chance, log_size = np.hstack([demand[:, 1:], rest[:, None]]), np.append(logs[1:], 0)
    exponents = -power * log_size
    exponents[:, -1:] = -power * far
    if (plain := power[:, 0] < 60).all():
        sums = np.cumsum((chance * np.exp(exponents))[:, ::-1], axis=1)[:, ::-1]
        return sums * np.exp(power * logs)
    # Such powers overflow, so they are summed as logarithms.
    sums = np.logaddexp.accumulate((np.log(chance) + exponents)[:, ::-1], axis=1)[:, ::-1]
    found = np.exp(sums + power * logs)
    if plain.any():
        found[plain] = share_lasting(
            demand[plain], rest[plain], rest_sold[plain], problem.take(plain)
        )
    return found
