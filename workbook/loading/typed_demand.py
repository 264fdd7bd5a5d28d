"""A figure typed over the forecast under Demand, which counts as the SKU's Demand override."""

from dataclasses import replace

import numpy as np

from workbook.loading.memory import Records
from workbook.loading.sources import Sources
from xlsolver.basics.arrays import Floats, blanks, fill_blanks
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import listed, quoted, rounded
from xlsolver.business.keys import Keys
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.ledger.blocks import pairs_of

_RECORD = "forecast"
NO_FORECAST_WRITTEN: Records = {_RECORD: None}


def forecast_record(keys: Keys, demand: Floats) -> Records:
    """`demand` is NaN where no forecast was written."""
    return {_RECORD: {"keys": pairs_of(keys), "demand": demand}}


def typed_demand(table: SkuTable, sources: Sources) -> Floats:
    """NaN where Demand is blank, or as the forecast left it."""
    record, source = sources.memory.get(_RECORD), table.sources.get("demand")
    if record is None or source is None or "demand" not in table.given:
        return blanks(len(table))
    written_of = dict(zip(map(tuple, record["keys"]), record["demand"].tolist(), strict=True))
    written = np.array([written_of.get(pair, np.nan) for pair in pairs_of(table.keys)])
    shown = table.given["demand"]
    # A cell that is copied as it looks has lost its last digits.
    is_typed = np.abs(shown - written) > 0.005 + 1e-9 * np.abs(written)
    return np.where(is_typed, shown, np.nan)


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
