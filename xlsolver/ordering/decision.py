"""From a business to each SKU's quantity: its own needs, its supplier's terms, and the budget."""

from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Columns, Floats
from xlsolver.business.assumptions import as_planned
from xlsolver.business.business import Business
from xlsolver.business.suppliers import Suppliers
from xlsolver.demand.outlook import Outlook
from xlsolver.demand.path import DemandPath
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.declared import ORDER_INPUTS
from xlsolver.levels.curves import Curves
from xlsolver.levels.policies import level_columns
from xlsolver.ordering.budget import Cuts, keep_to_budget
from xlsolver.ordering.clashes import ease_clashes
from xlsolver.ordering.needs import Needs
from xlsolver.ordering.over_time import look_ahead
from xlsolver.ordering.rhythm import best_rhythm
from xlsolver.ordering.send_or_wait import Verdict, settle_terms
from xlsolver.ordering.start import path_of, supply_of, with_least_demand
from xlsolver.ordering.timing import Timing
from xlsolver.plan.situation import Situation

_NO_STOCK = Fault(
    "on_hand", Cause.MISSING, "on_hand is blank. Type the stock, or 0 if there is none."
)


@dataclass(frozen=True)
class Decision:
    needs: Needs
    suppliers: Suppliers
    timing: Timing
    # For each SKU, in units, before the budget.
    planned: Floats
    # By supplier, where its terms changed the order.
    verdicts: dict[int, Verdict]
    cuts: Cuts

    @property
    def quantity(self) -> Floats:
        return self.cuts.quantity

    @property
    def value(self) -> Floats:
        return self.needs.value(np.arange(len(self.quantity)), self.quantity)

    @property
    def fees(self) -> Floats:
        """By supplier."""
        return self.suppliers.fee_on(self.suppliers.total(self.value))


def decide(business: Business, outlook: Outlook | None, budget: float | None = None) -> Decision:
    """What to order on the business's day. Today's order and the replay both come here.

    Args:
        outlook: the forecast. Without one, the items' own demand is used.
        budget: the most to spend on goods and fees, in money.
    """
    if outlook is None:
        return decide_along(business, None, budget)
    items = outlook.in_place_of_demand(business.items)
    return decide_along(replace(business, items=items), outlook.path, budget)


def decide_along(business: Business, forecast: DemandPath | None, budget: float | None) -> Decision:
    """`decide`, where the items' demand is already the path's over a lead time and a period."""
    if budget is not None and not budget >= 0:
        raise ValueError(f"budget is {budget:g}, but must be 0 or more.")
    suppliers, time_unit = business.suppliers, business.time_unit
    size = len(business.items)
    timing = Timing.of(business)
    to_next_chance = timing.periods_to_next_chance
    figures, faults = _inputs(business, timing)
    # Only terms and a budget ask what another quantity would cost, and the curves take time.
    weighs_quantities = suppliers.fee.any() or suppliers.minimum.any() or budget is not None

    with np.errstate(all="ignore"):
        path = path_of(business, forecast, figures)
        if forecast is not None:
            figures = with_least_demand(figures, path, time_unit)
        interval = best_rhythm(suppliers, figures, time_unit, faults, to_next_chance)
        curves = Curves(size)
        wanted_curves = curves if weighs_quantities or _aims_at_service(figures) else None
        levels = level_columns(figures, size, time_unit, faults, interval, wanted_curves)
        eased = ease_clashes(figures, time_unit, interval, levels, curves)

        supply, late = supply_of(business, figures, timing, path)
        situation = Situation.of(eased.figures, time_unit, interval, path, late, curves.implied)
        needs = Needs.of(look_ahead(situation, supply, levels, curves), levels, eased)
        planned = needs.wanted
        verdicts: dict[int, Verdict] = {}
        if weighs_quantities:
            planned, verdicts = settle_terms(needs, suppliers, to_next_chance)
        cuts = Cuts(planned, np.zeros(size), gap=0.0)
        if budget is not None:
            cuts = keep_to_budget(needs, suppliers, planned, interval / to_next_chance, budget)
    return Decision(needs, suppliers, timing, planned, verdicts, cuts)


def _inputs(business: Business, timing: Timing) -> tuple[Columns, Faults]:
    """Each SKU's figures as they stand today, and what is wrong with them."""
    items = as_planned(business.items, business.time_unit)
    figures = items.figures_among(ORDER_INPUTS) | timing.lead_times
    # Not even for customers who wait is a discontinued SKU ordered.
    on_hand = business.stock.on_hand
    figures["on_hand"] = np.where(items.is_discontinued, np.fmax(on_hand, 0), on_hand)
    figures["on_order"] = business.on_order()
    faults = items.faults_among(ORDER_INPUTS)
    for item in np.flatnonzero(np.isnan(figures["on_hand"])).tolist():
        faults.setdefault(item, [_NO_STOCK])
    return figures, faults


def _aims_at_service(figures: Columns) -> bool:
    """Whether some SKU has a limit on shortages. The curves tell what cost that implies."""
    is_given = {name: ~np.isnan(column) for name, column in figures.items()}
    if not np.all(is_given.get("price", False)):
        return True
    return any(np.any(is_given.get(name, False)) for name in ("min_fill_rate", "max_wait"))
