"""Min and max by routes that share no code with the product: exact search, and simulation."""

import numpy as np
from scipy import stats


def period_costs(stock, demand, pattern):
    """Over one period, the mean stock and the mean of the unmet demand. `stock` is 0 or more."""
    with np.errstate(all="ignore"):
        lasts = np.where(demand > stock, (stock / demand) ** (1 / pattern), 1.0)
    held = stock * lasts - demand * lasts ** (pattern + 1) / (pattern + 1)
    return held, held - stock + demand / (pattern + 1)


def exact_costs(law, lead_law, pattern, order_cost, holding, waiting, low, high):
    """With full backorders, the cost of each (s, S) in the range, by the renewal equation."""
    units = np.arange(int(law.ppf(1 - 1e-12)) + 1)
    lead_units = np.arange(int(lead_law.ppf(1 - 1e-12)) + 1)
    net = np.arange(low - len(lead_units) + 1, high + 1)[:, None]
    held, unmet = period_costs(np.maximum(net, 0), units, pattern)
    own = (holding * held + waiting * (unmet + np.maximum(-net, 0))) @ law.pmf(units)
    cost = np.convolve(own, lead_law.pmf(lead_units), "valid")
    chances = law.pmf(np.arange(len(cost)))
    visits = np.zeros(len(cost))
    for fall in range(len(cost)):
        visits[fall] = ((fall == 0) + visits[:fall] @ chances[fall:0:-1]) / (1 - chances[0])
    found = np.full((len(cost), len(cost)), np.inf)
    for top in range(1, len(cost)):
        sums = order_cost + np.cumsum(visits[:top] * cost[top:0:-1])
        found[top - 1 :: -1, top] = sums / np.cumsum(visits[:top])
    return found


def draw(rng, mean, sd, shape):
    if np.all(sd == 0):
        return np.broadcast_to(mean, shape)
    extra = np.maximum(sd**2 - mean, 1e-9)
    return stats.nbinom.rvs(mean**2 / extra, mean / (mean + extra), size=shape, random_state=rng)


def simulate(sku, low, high, demands, start=None, skip=0, rng=None):
    """The mean cost and the fill rate, period by period. Arrays broadcast.

    With `rng`, whole customers wait or leave, as in a shop. Without, a share of each does.
    """
    share, lead, pack = sku["backorder_share"], sku["lead_time"], sku.get("pack_size", 1)
    shape = np.broadcast_shapes(np.shape(low), np.shape(high), np.shape(demands[0]))
    net = np.zeros(shape) + (high if start is None else start)
    due, cost, served = np.zeros((int(np.max(lead)) + 1, *shape)), 0.0, 0.0
    losing = (1 - share) * (sku["price"] - sku["unit_cost"] + sku.get("lost_sale_cost", 0))
    for period, demand in enumerate(demands):
        position = net + due.sum(axis=0)
        order = np.where(position <= low + 1e-9, np.ceil((high - position) / pack - 1e-9) * pack, 0)
        for ahead in np.unique(lead):
            due[(period + ahead) % len(due)] += order * (lead == ahead)
        net = net + due[period % len(due)]
        due[period % len(due)] = 0
        stock = np.maximum(net, 0)
        held, unmet = period_costs(stock, demand, sku.get("pattern", 1))
        short = np.maximum(demand - stock, 0)
        if period >= skip:
            queue = np.maximum(-net, 0) + share * unmet
            cost = cost + sku["order_cost"] * (order > 0) + sku["holding_cost"] * held
            cost = cost + sku["backorder_cost"] * queue + losing * short
            served = served + demand - short
        lost = (1 - share) * short
        net = net - demand + (np.floor(lost + rng.random(np.shape(demand))) if rng else lost)
    return cost / (len(demands) - skip), served / np.sum(demands[skip:], axis=0)


def random_skus(rng, count):
    """From 0.2 to 300 a week, from Poisson to lumpy, with lead times of up to 6 weeks."""

    def between(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    demand, cost = between(0.2, 300), between(1, 100)
    holding = cost * rng.uniform(0.15, 0.4, count) / 52
    return {
        "demand": demand, "demand_sd": np.sqrt(demand + (between(0.1, 1.5) * demand) ** 2),
        "pattern": between(0.3, 3), "order_cost": between(2, 200), "unit_cost": cost,
        "price": cost * rng.uniform(1.15, 2, count), "holding_cost": holding,
        "backorder_share": rng.choice([0, 0, 0.5, 0.8, 1], count),
        "backorder_cost": holding * between(3, 60), "lead_time": rng.integers(0, 7, count),
    }  # fmt: skip


def against_nearby(skus, levels, rng, periods, runs):
    """Simulated: the levels' cost as a share of the best of 24 neighbours, that cost, its fill."""
    unit = np.maximum(np.rint(0.12 * skus["demand_sd"] * np.sqrt(skus["lead_time"] + 1)), 1)
    wide = np.maximum(np.rint(0.08 * (levels.order_up_to - levels.reorder_point)), unit)
    moves = np.array([(a, b) for a in (0, -1, 1, -3, 3) for b in (0, -1, 1, -3, 3)])
    low = levels.reorder_point + moves[:, :1, None] * unit
    high = np.maximum(levels.order_up_to + moves[:, 1:, None] * wide, low + 1)
    demands = draw(rng, skus["demand"], skus["demand_sd"], (periods, runs, len(unit)))
    start = np.rint(rng.uniform(0.2, 1, (runs, 1)) * levels.order_up_to)
    cost, fill = simulate(skus, low, high, demands, start, periods // 10, rng)
    cost = cost.mean(axis=1)
    return cost[0] / cost.min(axis=0), cost[0], fill[0].mean(axis=0)
