"""The demand that lies ahead of a business, from its sales."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Texts, blanks, fill_blanks, no_texts, spread
from xlsolver.basics.units import length_in
from xlsolver.business.business import Business
from xlsolver.business.events import Events
from xlsolver.business.items import Items
from xlsolver.business.sales import PeriodSales
from xlsolver.demand.blend import PARTS, blend
from xlsolver.demand.doubts import SalesDoubts, doubts_of
from xlsolver.demand.extras import ExtraUnits
from xlsolver.demand.findings import findings
from xlsolver.demand.path import DemandPath
from xlsolver.demand.projection import Projection
from xlsolver.demand.promoted import PromotedPeriods
from xlsolver.demand.promotions import without_promotions
from xlsolver.demand.reading import mean_over
from xlsolver.demand.timeline import EventTimeline
from xlsolver.demand.typed import TypedDemand, is_in_range
from xlsolver.inputs.lead_time import lead_time_of

FORECAST_INPUTS = ("demand", "annual_demand", "demand_sd")
"""The inputs whose place a forecast takes."""


@dataclass(frozen=True)
class Outlook:
    """An entry for each row of the sales: the items, and then the SKUs that they lack.

    Figures are in units per time unit, and NaN where nothing is known.
    """

    # The means over the lead time and one period more.
    demand: Floats
    demand_sd: Floats
    path: DemandPath
    pattern: Floats
    # The periods of sales that it rests on, and whether the sales speak of the row at all.
    periods: Floats
    is_listed: Flags
    # Words each row's findings. That takes longer than the forecast, and a replay needs none.
    notes: Callable[[], Texts]
    # Where the sales may not be demand, for the planner to say. Found only when asked for, too.
    doubts: Callable[[], SalesDoubts]
    # The rows that are new or never sold, so that their typed demand still counts.
    leans_on_typed: Flags
    # The rows whose planned promotion counts for nothing, as no uplift is given or can be learnt.
    lacks_uplift: Flags
    # What `demand` would be with no override. This is the figure to show as the forecast.
    demand_before_override: Floats

    @classmethod
    def of_projection(
        cls, projection: Projection, period: str, items: Items, time_unit: str
    ) -> "Outlook":
        """With the typed demand and the overrides of the `items`, which are the first rows.

        Args:
            period: the length of the projection's periods.
            time_unit: that of the items, and of the result.
        """
        size = len(projection.cover)
        typed = TypedDemand.of(items, time_unit, period, size)
        typed_weight = typed.weight(projection.periods_on_sale)
        min_fill_rate = spread(items.figure("min_fill_rate"), np.arange(len(items)), size)
        usual = typed.mixed_into(projection.widened(min_fill_rate), typed_weight)
        promotions = projection.promotions
        overridden = typed.overriding(usual, promotions.usual_factor if promotions else 1.0)
        path = projection.with_events(overridden)
        before_override = path if overridden is usual else projection.with_events(usual)

        length = length_in(period, time_unit)
        cover = projection.cover
        return cls(
            demand=mean_over(path, path.mean, cover) / length,
            demand_sd=np.sqrt(mean_over(path, path.variance, cover) / length),
            path=replace(path, period=length, elapsed=path.elapsed * length),
            pattern=blanks(size),
            periods=blanks(size),
            is_listed=np.ones(size, dtype=bool),
            notes=lambda: no_texts(size),
            doubts=lambda: SalesDoubts.none(size),
            leans_on_typed=(typed_weight > 0) & np.isnan(typed.override),
            lacks_uplift=promotions.lacks_uplift if promotions else np.zeros(size, dtype=bool),
            demand_before_override=mean_over(path, before_override.mean, cover) / length,
        )

    def in_place_of_demand(self, items: Items) -> Items:
        """The items under this forecast. One that it does not know keeps its own demand.

        An override wins over `demand`, so it follows the season here. Never write it to a sheet.
        """
        size = len(items)
        is_known = ~np.isnan(self.demand_before_override[:size])
        demand = np.where(is_known, self.demand_before_override[:size], items.figure("demand"))
        annual_demand = np.where(is_known, np.nan, items.figure("annual_demand"))
        never_sold = ~self.is_listed[:size] & np.isnan(annual_demand)
        # A pattern is measured within one time unit, and says nothing of another period.
        has_usual_period = np.isclose(fill_blanks(items.figure("period"), 1.0), 1)
        has_pattern = has_usual_period & ~np.isnan(self.pattern[:size])
        figures = {
            "demand": np.where(never_sold, fill_blanks(demand, 0.0), demand),
            "annual_demand": annual_demand,
            "demand_sd": fill_blanks(self.demand_sd[:size], items.figure("demand_sd")),
            "pattern": np.where(has_pattern, self.pattern[:size], items.figure("pattern")),
        }
        if "demand_override" in items.figures:
            override = items.figures["demand_override"]
            figures["demand_override"] = np.where(
                is_in_range(override), self.demand[:size], override
            )
        faults = {}
        for item, found in items.faults.items():
            if is_known[item] and not self.leans_on_typed[item]:
                found = [fault for fault in found if fault.name not in FORECAST_INPUTS]
            if found:
                faults[item] = found
        return replace(items.with_figures(figures), faults=faults)


def outlook_of(
    business: Business, other_lead_time: float = 0.0, parts: frozenset[str] = PARTS
) -> Outlook:
    """The forecast for a business that has sales: the mean over each lead time and a period more.

    Args:
        other_lead_time: in time units, for the SKUs of the sales that are not among the items.
        parts: the parts of the method that are turned on.
    """
    assert business.sales is not None
    history = business.demand_history
    is_listed = business.sales.is_listed
    size = len(is_listed)
    listed = np.flatnonzero(is_listed)
    timeline = EventTimeline.of(history, business.calendar.today)
    extras = ExtraUnits.of(business.events.extras, timeline)
    promoted = _promoted_periods(business.events, timeline)
    usual, promotions = without_promotions(
        extras.taken_out_of(history.units), promoted, history.period
    )
    units = usual if is_listed.all() else usual[listed]
    period_length = length_in(history.period, business.time_unit)
    lead_periods = _lead_times(business, history, other_lead_time) / period_length
    elapsed = history.periods_until(business.calendar.today)
    found, errors = blend(units, history.period, lead_periods[listed], parts, elapsed)
    projection = Projection.of_blend(found, errors, units, lead_periods[listed], elapsed)
    projection = replace(
        projection.among(listed, size), cover=lead_periods + 1, promotions=promotions, extras=extras
    )
    uplift = projection.uplift[listed]
    return replace(
        Outlook.of_projection(projection, history.period, business.items, business.time_unit),
        pattern=business.sales.pattern,
        periods=spread(found.known_periods, listed, size),
        is_listed=is_listed,
        notes=lambda: spread(findings(units, found, history.period, uplift), listed, size),
        doubts=lambda: doubts_of(_unexplained(history, extras, promoted)),
    )


def _promoted_periods(events: Events, timeline: EventTimeline) -> PromotedPeriods:
    if events.promoted is not None:
        return PromotedPeriods.of_shares(events.promoted, timeline.past)
    return PromotedPeriods.of_events(events.promotions, timeline)


def _unexplained(
    history: PeriodSales, extras: ExtraUnits, promoted: PromotedPeriods
) -> PeriodSales:
    """Without the extras, and with the promoted periods unknown."""
    units = extras.taken_out_of(history.units).copy()
    is_promoted = promoted.share[:, : promoted.past] > 0
    # A promotion that sold nothing is still part of a dead stop.
    is_explained = is_promoted & (units[promoted.rows] > 0)
    units[promoted.rows] = np.where(is_explained, np.nan, units[promoted.rows])
    return replace(history, units=units)


def _lead_times(business: Business, history: PeriodSales, others: float) -> Floats:
    """By row of the sales. One that is out of range counts as 0 here, and fails its item later."""
    items = business.items
    lead_time = np.full(len(history.units), others, dtype=np.float64)
    lead_time[: len(items)] = lead_time_of(items.figures, len(items), business.time_unit)
    return np.where(np.isfinite(lead_time) & (lead_time > 0), lead_time, 0)
