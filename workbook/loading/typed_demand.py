"""Tells the planner's own figures under Demand from those that a forecast wrote there.

One that is typed over a forecast counts as the SKU's Demand override. One that was there before
any forecast is what a new SKU starts from.
"""

from dataclasses import replace

import numpy as np

from workbook.loading.memory import Records
from workbook.loading.sources import Sources
from xlsolver.basics.arrays import Flags, Floats, blanks, fill_blanks
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import listed, quoted, rounded
from xlsolver.business.business import Business
from xlsolver.business.keys import Keys
from xlsolver.demand.outlook import FORECAST_INPUTS
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.ledger.blocks import pairs_of

_RECORD = "forecast"
NO_FORECAST_WRITTEN: Records = {_RECORD: None}
# A forecast is stored unrounded, and nobody types so many decimals.
_MOST_TYPED_DECIMALS = 6


def forecast_record(keys: Keys, demand: Floats) -> Records:
    """`demand` is NaN where no forecast was written."""
    return {_RECORD: {"keys": pairs_of(keys), "demand": demand}}


def typed_demand(table: SkuTable, sources: Sources) -> Floats:
    """NaN where Demand is blank, or as the forecast left it."""
    written, shown = _written_demand(table, sources), table.figure("demand")
    # A cell that is copied as it looks has lost its last digits.
    is_typed = np.abs(shown - written) > 0.005 + 1e-9 * np.abs(written)
    return np.where(is_typed, shown, np.nan)


def _written_demand(table: SkuTable, sources: Sources) -> Floats:
    """What the last forecast wrote. NaN where it wrote nothing, or that is not remembered."""
    record = sources.memory.get(_RECORD)
    if record is None or "demand" not in table.sources:
        return blanks(len(table))
    written_of = dict(zip(map(tuple, record["keys"]), record["demand"].tolist(), strict=True))
    return np.array([written_of.get(pair, np.nan) for pair in pairs_of(table.keys)])


def without_earlier_forecast(business: Business, table: SkuTable, sources: Sources) -> Business:
    """Its items keep only the demand that a new SKU may start from, or that no sales replace."""
    assert business.sales is not None
    items, size = business.items, len(table)
    was_forecast = ~np.isnan(_written_demand(table, sources)) | _looks_like_a_forecast(table)
    # Beside an override, Demand shows what the sales alone say.
    is_replaced = was_forecast | ~np.isnan(items.figure("demand_override"))
    is_replaced &= business.sales.is_listed[:size]
    is_replaced &= ~np.isnan(business.demand_history.units[:size]).all(axis=1)
    figures = {
        name: np.where(is_replaced, np.nan, items.figures[name])
        for name in FORECAST_INPUTS
        if name in items.figures
    }
    return replace(business, items=items.with_figures(figures))


def _looks_like_a_forecast(table: SkuTable) -> Flags:
    """For a plain file, which cannot remember what was written."""

    def is_unrounded(name: str) -> Flags:
        source = table.sources.get(name)
        in_cells = table.figure(name) / (source.factor(table.time_unit) if source else 1)
        return np.abs(in_cells - in_cells.round(_MOST_TYPED_DECIMALS)) > 1e-10

    return (is_unrounded("demand") | is_unrounded("annual_demand")) & is_unrounded("demand_sd")


def with_typed_demand(table: SkuTable, sources: Sources, notices: Notices) -> SkuTable:
    typed = typed_demand(table, sources)
    is_typed = ~np.isnan(typed)
    if not is_typed.any():
        return table
    pairs = zip(typed[is_typed], table.keys.names()[is_typed], strict=True)
    figures = listed([f"{rounded(demand)} for {quoted(name)}" for demand, name in pairs], 5)
    notices.remark(
        f"Typed under Demand, and used in place of the forecast: {figures}. Update forecast moves"
        " such a figure to Demand override, in the group More. Clear it there to end that."
    )
    override = fill_blanks(typed, table.columns.get("demand_override", blanks(len(table))))
    return replace(table, columns=table.columns | {"demand_override": override})
