"""What lies behind a policy: its costs, its stock level, and how it responds to the inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats, Texts
from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.cycle.cost import Terms
from xlsolver.cycle.policies import solve_arguments
from xlsolver.inputs.declared import ALL_INPUTS, BREAKS, MODEL_ARGUMENTS
from xlsolver.inputs.keywords import Arguments
from xlsolver.inputs.paper import PaperInputs
from xlsolver.results import Policy
from xlsolver.solver import evaluate, solve

TABLE_5 = {
    "backorder_share": (0.05, 0.1, 0.75, 0.9, 0.95, 1),
    "period": (0.25, 0.5, 1, 2, 3),
    "pattern": (0.0625, 0.5, 1, 2),
}
ABC_SHARES = (0.8, 0.95)
_CURVE_POINTS, _MOST_CYCLE_LENGTHS = 400, 60


@dataclass(frozen=True)
class CostSplit:
    """The four terms of equation (9), per time unit; and the stock and orders behind them."""

    ordering: Any
    holding: Any
    backorders: Any
    lost_sales: Any
    average_stock: Any
    orders: Any


class StockCurve(NamedTuple):
    time: Floats
    level: Floats


class Swing(NamedTuple):
    """One input lowered and raised, with the best policy for each. None where there is none."""

    name: str
    low: float
    high: float
    at_low: Policy | None
    at_high: Policy | None


def _arguments(m: Any, n: Any, time_unit: str, inputs: Mapping[str, Any]) -> Arguments:
    return Arguments.read(inputs, time_unit, None if m is None and n is None else (m, n))


def _one_item(arguments: Arguments) -> PaperInputs:
    if arguments.shape:
        raise ValueError("This function takes one SKU: give numbers, not arrays.")
    return arguments.items()


def cost_split(
    m: Any = None, n: Any = None, *, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any
) -> CostSplit:
    """The parts of the cost of the policy (m, n), or of the optimum if none is given.

    >>> split = cost_split(demand=40, order_cost=600, unit_cost=8, holding_cost=1)
    >>> split.ordering, split.holding, split.average_stock
    (120.0, 100.0, 100.0)
    """
    arguments = _arguments(m, n, time_unit, inputs)
    fields, items = solve_arguments(arguments), arguments.items()
    m, n, cost = fields["m"], fields["n"], fields["cost"]
    with np.errstate(all="ignore"):
        terms = Terms.of(items)
        holding = terms.held(n - m) / n
        parts = [terms.ordering / n, holding, terms.waited(m) / n, terms.losing * m / n]
        parts += [holding / items.holding_cost, 1 / fields["cycle"]]
    # Without a cycle there is nothing to pay for but lost sales.
    unstocked = [0 * cost, 0 * cost, 0 * cost, cost, 0 * cost, 0 * cost]
    return CostSplit(*map(arguments.shaped, np.where(np.isnan(n), unstocked, parts)))


def stock_curve(
    m: Any = None,
    n: Any = None,
    *,
    cycles: int = 2,
    time_unit: str = DEFAULT_TIME_UNIT,
    **inputs: Any,
) -> StockCurve:
    """Net stock over time for one SKU, equations (1) and (2). Backorders are below zero.

    A delivery shows as two points at one time.
    """
    arguments = _arguments(m, n, time_unit, inputs)
    item, fields = _one_item(arguments), solve_arguments(arguments)
    m, n = fields["m"][0], fields["n"][0]
    if np.isnan(n):
        raise ValueError(f"There is no policy to draw: the status is {fields['status'][0]}.")
    steps = _CURVE_POINTS // 2 // n
    if steps:
        periods = np.arange(n * min(steps, 20) + 1) / min(steps, 20)
    else:
        periods = np.union1d(np.linspace(0, n, _CURVE_POINTS // 2).round(), [n - m])
    level = (n - m - periods // 1 - (periods % 1) ** item.pattern) * item.demand * item.period
    level = np.where(level < 0, level * item.waiting_share, level)
    time = (periods + n * np.arange(cycles)[:, np.newaxis]).ravel() * item.period
    return StockCurve(time, np.tile(level, cycles))


def policies_by_cycle(*, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any) -> Policy:
    """For one SKU and cycles around its optimum: the best policy of each length, limits aside."""
    arguments = Arguments.read(inputs, time_unit)
    item, best = _one_item(arguments), solve_arguments(arguments)["n"][0]
    if np.isnan(best):
        raise ValueError("There is no optimum to compare other cycles with.")
    lengths = np.linspace(max(1, best // 3), max(2.5 * best // 1, 6), _MOST_CYCLE_LENGTHS)
    n, terms = np.union1d(lengths.round(), [best]), Terms.of(item)
    # Turn the last period in stock into one out of stock for as long as that is cheaper.
    saving = (
        terms.holding * (n - 1 + terms.sold_at) - terms.losing - terms.waiting * terms.left_after
    )
    m = np.clip(np.ceil(saving / (terms.holding + terms.waiting)), 0, n) * item.may_run_out
    return evaluate(m, n, time_unit=time_unit, **inputs)


def sensitivity(
    over: Mapping[str, Sequence[float]] = TABLE_5,
    *,
    time_unit: str = DEFAULT_TIME_UNIT,
    **inputs: Any,
) -> Policy:
    """One SKU's optimum for every combination of the values in `over`: one axis for each input.

    By default these are the backorder shares, periods and patterns of the paper's Table 5.

    >>> table = sensitivity(demand=48, order_cost=600, unit_cost=13, price=18, holding_cost=1,
    ...                     backorder_cost=2)
    >>> table.n.shape, int(table.n[0, 0, 0])
    ((6, 5, 4), 25)
    """
    axes = np.meshgrid(*over.values(), indexing="ij", sparse=True)
    return solve(time_unit=time_unit, **inputs | dict(zip(over, axes, strict=True)))


def tornado(
    change: float = 0.2, *, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any
) -> list[Swing]:
    """Each of one SKU's inputs changed by ±`change`, alone, and solved again.

    A change stops at the model's edge: at a share of 1, or where the price meets the unit cost.
    """
    solve(time_unit=time_unit, **inputs)
    item = _one_item(Arguments.read(inputs, time_unit))
    given = {name: value for name, value in inputs.items() if value is not None}
    base = {name: getattr(item, name)[0] for name in ("period", "pattern")} | given

    def solved(name: str, value: float) -> Policy | None:
        # A price break moves with the unit cost, of which it is a discount.
        breaks = [cost for _, cost in BREAKS if name == "unit_cost" and cost in base]
        changed = {cost: base[cost] * value / base[name] for cost in breaks} | {name: value}
        try:
            policy = solve(time_unit=time_unit, **base | changed)
        except ValueError:
            return None
        return None if policy.cost is None else policy

    swings = []
    for name, value in base.items():
        declared = ALL_INPUTS.get(name)
        if declared and (declared.instead_of or name) in MODEL_ARGUMENTS and value > 0:
            low = max(value * (1 - change), base["unit_cost"] if name == "price" else 0)
            most = base.get("price", np.inf) if name == "unit_cost" else declared.maximum
            high = min(value * (1 + change), most)
            swings.append(Swing(name, low, high, solved(name, low), solved(name, high)))
    return swings


def textbook_eoq(*, time_unit: str = DEFAULT_TIME_UNIT, **inputs: Any) -> Policy:
    """The classical EOQ, rounded to whole periods, with no stock-out, costed by this model.

    >>> textbook_eoq(demand=40, order_cost=600, unit_cost=8, holding_cost=1).n
    5
    """
    arguments = Arguments.read(inputs, time_unit)
    items = arguments.items()
    with np.errstate(all="ignore"):
        cycle = np.sqrt(2 * items.order_cost / (items.holding_cost * items.demand))
        n = np.nan_to_num(np.floor(cycle / items.period + 0.5), nan=1, posinf=1)
    return evaluate(0, np.maximum(n, 1).reshape(arguments.shape), time_unit=time_unit, **inputs)


def abc_classes(values: Any) -> Texts:
    """A for the largest values, until 80% of the total is reached; B until 95%; then C.

    >>> abc_classes([5, 70, 15, 10]).tolist()
    ['C', 'A', 'A', 'B']
    """
    amounts = np.asarray(values, dtype=np.float64)
    known = np.nan_to_num(amounts)
    order = np.argsort(-known, kind="stable")
    before = np.empty(len(known))
    before[order] = np.cumsum(known[order]) - known[order]
    limits = np.array(ABC_SHARES) * known.sum() * (1 - 1e-12)
    classes = np.array(["A", "B", "C"], dtype=object)[np.searchsorted(limits, before, "right")]
    classes[np.isnan(amounts)] = ""
    return classes
