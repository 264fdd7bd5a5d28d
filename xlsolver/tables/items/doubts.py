"""Values that are legal but hard to believe. They are read as given, and the planner is told."""

import numpy as np

from xlsolver.basics.arrays import as_texts, blanks
from xlsolver.basics.notices import Hint, Words
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.basics.words import typed
from xlsolver.business.keys import cut_barcodes
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.table import choice

_LONGEST_LEAD_WEEKS = 26
# Spare parts can take months, but a whole list of these figures is in days.
_USUAL_LEAD_DAYS = (7, 10, 14, 15, 20, 21, 28, 30, 35, 42, 45, 60, 90)
_LONGEST_SHELF_LIFE_WEEKS = 170


def raise_doubts(table: SkuTable) -> None:
    with np.errstate(all="ignore"):
        _holding_cost(table)
    _durations(table)
    for name in ("max_order", "max_stock", "max_cycle", "shelf_life"):
        if name in table.given:
            mend = "If you mean no limit, leave the cell blank."
            table.doubt(table.given[name] == 0, f"{name} is 0, which is a limit.", mend)
    for doubt in cut_barcodes(table.labels):
        table.notices.check(doubt)


def _holding_cost(table: SkuTable) -> None:
    source, unit = table.sources.get("holding_cost"), table.time_unit
    if not source or source.span.unit or unit == "year":
        return
    cost = table.columns.get("unit_cost", blanks(len(table)))
    yearly = table.given["holding_cost"] * PER_YEAR[unit] / cost
    # Beside a yearly demand, a lower figure is already a sign of a yearly cost.
    beside_yearly = ~np.isnan(table.given.get("annual_demand", blanks(len(table))))
    most = np.where(
        beside_yearly & (source.header != source.name), 1, INPUTS["holding_rate"].maximum
    )
    high = (yearly > most) & (cost > 0) & np.isfinite(yearly)
    findings = [
        f"holding_cost is read per {unit}, which is {share:,.0%} of unit_cost a year: check it."
        for share in yearly[high]
    ]
    mend = 'If it is per year, head its column "Holding cost per year".'
    table.doubt(high, as_texts(findings), mend)


def _durations(table: SkuTable) -> None:
    unit = table.time_unit
    for name, longest in (
        ("lead_time", _LONGEST_LEAD_WEEKS),
        ("shelf_life", _LONGEST_SHELF_LIFE_WEEKS),
    ):
        source = table.sources.get(name)
        if not source or source.span.unit or unit == "day":
            continue
        values = table.given[name]
        long = values * length_in(unit, "week") > longest
        if long.any():
            # A cell that names its unit leaves no doubt.
            texts = table.pick(source.places[0]).labels()
            long[long] = [not text[-1:].isalpha() for text in texts[long]]
        known = values[values > 0]
        if name == "lead_time" and len(set(known)) > 2 and np.isin(known, _USUAL_LEAD_DAYS).all():
            long = values > 0
        findings = [
            f"{name} is read as {typed(value)} {unit}s: check it." for value in values[long]
        ]
        mend: str | Hint = choice("lead_time_days", source.places[0], table.headers)
        if name == "shelf_life":
            mend = 'head its column "Shelf life (days)"'
        table.doubt(long, as_texts(findings), Words("If it is in days, ", mend, "."))
