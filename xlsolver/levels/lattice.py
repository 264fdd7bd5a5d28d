"""Stock positions on an even grid, with the cost that each leads to and how often it is met.

A position here counts all unmet demand as if it waited. `real_levels` takes the lost part out.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.fft import irfft, rfft
from numpy.typing import NDArray

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.levels.distributions import chances
from xlsolver.levels.problem import Problem

# Fitted to simulations of made-up SKUs.
_RELIEF = 0.17


class Lattice(NamedTuple):
    """The wide arrays have a row for each SKU, and a column for each cell."""

    problem: Problem
    origin: Floats
    step: Floats
    # A pack in cells, and by how many cells whole packs leave an order short of the top.
    pack: Ints
    below_top: Floats
    # For the period that begins a lead time after this position: G, and the units short.
    cost: Floats
    short: Floats
    # The units served in one period, from this many cells of stock.
    served: Floats
    # How many reviews of a cycle find the position this many cells below the top.
    visits: Floats

    @classmethod
    def of(cls, problem: Problem, origin: Floats, step: Floats, size: int) -> "Lattice":
        cells, width = np.arange(size), step[:, None]
        demand = chances(problem.mean, problem.variance, np.zeros(len(step)), step, size)
        up_to, sold = np.cumsum(demand, axis=1), np.cumsum(demand * cells, axis=1)
        beyond = np.maximum(1 - up_to, 0)
        served = (sold + cells * beyond) * width
        left_after = 1 / (problem.pattern[:, None] + 1)
        lasting = _share_lasting(demand, beyond[:, -1], problem.mean / step - sold[:, -1], problem)
        held = (cells * (up_to + (1 - left_after) * lasting) - left_after * sold) * width

        lead = spectrum(chances(problem.lead_mean, problem.lead_variance, origin, step, size))
        held, short = convolved(lead, held), problem.mean[:, None] - convolved(lead, served)
        # With several orders on their way, a lost sale leaves more for the periods after it.
        relief = 1 - 1 / (1 + _RELIEF * (1 - problem.share) * problem.earlier_orders(problem.eoq))
        short *= 1 - relief[:, None] * (1 - short / problem.mean[:, None])
        net = (origin - problem.lead_mean - left_after[:, 0] * problem.mean)[
            :, None
        ] + cells * width
        cost = problem.holding[:, None] * held + problem.waiting[:, None] * (held - net)
        cost += problem.losing[:, None] * short

        pack = np.maximum(np.rint(problem.pack / step), 1).astype(np.int64)
        visits, below_top = _renewals(beyond), np.zeros(len(step))
        if (packed := pack > 1).any():
            offsets = _pack_offsets(beyond[packed], (problem.mean / step)[packed], pack[packed])
            visits[packed] = convolved(spectrum(offsets), visits[packed])
            below_top[packed] = (offsets * cells).sum(axis=1)
        return cls(problem, origin, step, pack, below_top, cost, short, served, visits)

    @property
    def size(self) -> int:
        return self.cost.shape[1]

    def take(self, rows: Ints | Flags) -> "Lattice":
        parts: list[Any] = [part[rows] for part in self[1:]]
        return Lattice(self.problem.take(rows), *parts)

    def cell_of(self, position: Floats) -> Floats:
        return (position - self.origin) / self.step


def spectrum(values: Floats) -> NDArray[Any]:
    return rfft(values, 2 * values.shape[1])


def convolved(first: NDArray[Any], second: Floats) -> Floats:
    return irfft(first * spectrum(second))[:, : second.shape[1]]


def at(values: Floats, cells: Any) -> Floats:
    """Each row's value in its own cell."""
    places = np.clip(cells, 0, values.shape[1] - 1).astype(np.int64)
    return values[np.arange(len(values)), places]


def _share_lasting(demand: Floats, rest: Floats, rest_sold: Floats, problem: Problem) -> Floats:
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
        found[plain] = _share_lasting(
            demand[plain], rest[plain], rest_sold[plain], problem.take(plain)
        )
    return found


def _renewals(beyond: Floats) -> Floats:
    """The renewal density 1/(1 − p(z)), by a transform that is damped so as not to wrap round."""
    size = beyond.shape[1]
    damping = 1e-5 ** (np.arange(size) / size)
    return np.cumsum(irfft(1 / spectrum(beyond * damping))[:, :size] / damping, axis=1)


def _pack_offsets(beyond: Floats, mean: Floats, pack: Ints) -> Floats:
    """The position falls below the reorder point by some cells. Whole packs keep the remainder."""
    count, size = beyond.shape
    cells, undershoot = np.arange(size), beyond / mean[:, None]
    places = np.arange(count)[:, None] * size + cells % pack[:, None]
    offsets = np.bincount(places.ravel(), undershoot.ravel(), count * size).reshape(count, size)
    rest = np.maximum(1 - undershoot.sum(axis=1), 0) / pack
    return offsets + rest[:, None] * (cells < pack[:, None])
