"""Exact plans over time, in whole units, that share no code with the product's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import signal, stats

YEAR = 52


def wagner_whitin(demand, order_cost, holding_cost):
    """The least cost of meeting all demand, with holding charged on each period's last stock."""
    best = [0.0]
    for end in range(1, len(demand) + 1):
        costs = []
        for start in range(end):
            lot = demand[start:end]
            held = sum(wait * units for wait, units in enumerate(lot))
            costs.append(best[start] + order_cost * (sum(lot) > 0) + holding_cost * held)
        best.append(min(costs))
    return best[-1]


@dataclass
class Season:
    """One SKU with negative binomial demand, all of which waits. Its path has two years."""

    mean: np.ndarray
    variance: np.ndarray
    lead_time: int
    order_cost: float
    holding_cost: float
    backorder_cost: float

    @classmethod
    def made_up(cls, rng):
        """One peak, of 2 to 8 weeks in deviation, and then a quiet year."""
        weeks = np.arange(2 * YEAR + 13)
        base = rng.uniform(1, 8)
        peak = np.exp(-(((weeks - rng.uniform(18, 34)) / rng.uniform(2, 8)) ** 2) / 2)
        mean = base * (1 + rng.uniform(3, 15) * peak)
        return cls(
            mean=mean,
            variance=mean + (rng.uniform(0.1, 0.5) * mean) ** 2,
            lead_time=int(rng.integers(0, 13)),
            order_cost=rng.choice([0, 20, 100, 500]),
            holding_cost=1.0,
            backorder_cost=rng.choice([3, 9, 40]),
        )

    @cached_property
    def positions(self):
        most = int(self.mean.sum())
        return np.arange(-most // 2, most)

    @cached_property
    def chances(self):
        """Of each demand, week by week."""
        share = self.mean / self.variance
        demands = [stats.nbinom(m * p / (1 - p), p) for m, p in zip(self.mean, share, strict=True)]
        return [demand.pmf(np.arange(demand.isf(1e-9) + 1)) for demand in demands]

    def after(self, week, values):
        """The mean of `values` at each position less that week's demand."""
        chances = self.chances[week]
        padded = np.pad(values, (len(chances) - 1, 0), mode="edge")
        return signal.fftconvolve(padded, chances, mode="valid")

    def period_cost(self, week):
        """From each position: the cost of the week in which an order placed now would arrive."""
        chances = self.chances[week + self.lead_time]
        demand = np.arange(len(chances))[:, None]
        shelf = np.maximum(self.positions, 0)
        stock = np.where(demand > shelf, shelf**2 / (2 * np.maximum(demand, 1)), shelf - demand / 2)
        queue = stock - self.positions + demand / 2
        cost = chances @ (self.holding_cost * stock + self.backorder_cost * queue)
        for earlier in range(week, week + self.lead_time):
            cost = self.after(earlier, cost)
        return cost

    def cost_against_best(self, reorder_point, order_up_to):
        """The expected cost of a year under these weekly levels, as a share of the best's.

        Both then go on at their best for another year, so that neither gains by the year's end.
        """
        best = ours = first_year = np.zeros(len(self.positions))
        for week in reversed(range(2 * YEAR)):
            cost = self.period_cost(week)
            without = cost + self.after(week, best)
            top = without.argmin()
            with_order = self.order_cost + np.minimum.accumulate(without[::-1])[::-1]
            best = np.minimum(without, with_order)
            if week >= YEAR:
                ours = best
                continue
            first_year = self._ordering(cost + self.after(week, first_year), best < without, top)
            is_due = self.positions <= reorder_point[week]
            top = int(order_up_to[week] - self.positions[0])
            ours = self._ordering(cost + self.after(week, ours), is_due, top)
        start = int(self.mean[: self.lead_time + 1].sum()) - self.positions[0]
        return 1 + (ours[start] - best[start]) / first_year[start]

    def _ordering(self, values, is_due, top):
        return np.where(is_due, self.order_cost + values[top], values)

    def lost_sales_against_best(self, orders):
        """The same if nobody waits, a sale earns `backorder_cost`, and the lead time is a week.

        `orders` has the quantity for each week of the first year and each stock from 0 on.
        """
        stock = np.arange(orders.shape[1])
        best = ours = first_year = np.zeros(len(stock))
        for week in reversed(range(2 * YEAR)):
            chances = self.chances[week]
            demand = np.arange(len(chances))[:, None]
            held = np.where(
                demand > stock, stock**2 / (2 * np.maximum(demand, 1)), stock - demand / 2
            )
            unmet = np.maximum(demand - stock, 0)
            cost = chances @ (self.holding_cost * held + self.backorder_cost * unmet)
            to_left = np.zeros((len(stock), len(stock)))
            np.add.at(to_left, (stock, np.maximum(stock - demand, 0)), chances[:, None])

            def by_order(values, cost=cost, to_left=to_left):
                after = values[np.minimum(stock[:, None] + stock, stock[-1])]
                return cost[:, None] + self.order_cost * (stock > 0) + to_left @ after

            choices = by_order(best)
            best = choices.min(axis=1)
            if week >= YEAR:
                ours = best
                continue
            first_year = by_order(first_year)[stock, choices.argmin(axis=1)]
            ours = by_order(ours)[stock, orders[week]]
        return 1 + (ours[0] - best[0]) / first_year[0]
