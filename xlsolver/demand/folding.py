"""Lays the repeats of a cycle over each other, to see how far they agree.

*Folded* arrays are by (repeat, point of the cycle, SKU). Others have a row for each period, and a
column for each SKU. Numbers such as 1e-9 only guard against dividing by zero.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats, Ints

# A cycle seen twice in full has 2 pairs at each point. Less than most of that is no evidence.
_FEWEST_PAIRS_PER_POINT = 1.5


@dataclass(frozen=True)
class FoldedLifts:
    """Each of `totals` is a lift times its weight, which is from 0 to 1."""

    totals: Floats
    weights: Floats

    @classmethod
    def of(cls, lifts: Floats, weights: Floats, length: int) -> "FoldedLifts":
        return cls(folded(lifts * weights, length), folded(weights, length))

    def of_skus(self, skus: Ints) -> "FoldedLifts":
        return FoldedLifts(self.totals[:, :, skus], self.weights[:, :, skus])

    def smoothed(self, reach: int) -> "FoldedLifts":
        """Each point averaged with those within `reach` of it, around the cycle."""
        if not reach:
            return self
        return FoldedLifts(_smoothed(self.totals, reach), _smoothed(self.weights, reach))

    def less(self, other: "FoldedLifts") -> "FoldedLifts":
        other_lifts = other.totals / np.maximum(other.weights, 1e-9)
        return FoldedLifts(self.totals - self.weights * other_lifts, self.weights)

    def mean(self) -> Floats:
        """By (point, SKU)."""
        return self.totals.sum(axis=0) / np.maximum(self.weights.sum(axis=0), 1e-9)

    def means_of_others(self) -> Floats:
        """For each repeat the mean of the others, and for one repeat more the mean of all."""
        other_totals = self.totals.sum(axis=0) - self.totals
        other_weights = self.weights.sum(axis=0) - self.weights
        means = other_totals / np.maximum(other_weights, 1e-9)
        return np.concatenate([means, self.mean()[np.newaxis]])

    def agreement(self) -> Floats:
        """For each SKU, the share of its mean lifts that is real, from 0 to 1.

        Noise cancels in the product of two different repeats, but stays in the square of the mean.
        """
        pairs = _products_of_pairs(self.weights)
        products = _products_of_pairs(self.totals).sum(axis=0)
        squares = (pairs * self.mean() ** 2).sum(axis=0)
        agreement = np.clip(products / np.maximum(squares, 1e-12), 0, 1)
        return np.where(pairs.mean(axis=0) > _FEWEST_PAIRS_PER_POINT, agreement, 0)


def folded(values: Floats, length: int) -> Floats:
    """The last repeat is filled up with 0."""
    period_count, sku_count = values.shape
    repeat_count = -(-period_count // length)
    padded = np.zeros((repeat_count * length, sku_count))
    padded[:period_count] = values
    return padded.reshape(repeat_count, length, sku_count)


def repeated(by_point: Floats, period_count: int) -> Floats:
    """A cycle's figures, over and over for `period_count` periods."""
    return by_point[np.arange(period_count) % len(by_point)]


def _smoothed(by_repeat: Floats, reach: int) -> Floats:
    length = by_repeat.shape[1]
    around = np.concatenate([by_repeat[:, -reach:], by_repeat, by_repeat[:, :reach]], axis=1)
    # The weights form a triangle, such as 1 2 3 2 1, whose sum is the square of its peak.
    peak = reach + 1
    total = np.zeros(by_repeat.shape)
    for start in range(2 * reach + 1):
        weight = peak - abs(start - reach)
        total += weight * around[:, start : start + length]
    return total / peak**2


def _products_of_pairs(by_repeat: Floats) -> Floats:
    """By (point, SKU), the sum of the products of any two different repeats."""
    all_products = by_repeat.sum(axis=0) ** 2
    products_with_itself = (by_repeat**2).sum(axis=0)
    return all_products - products_with_itself
