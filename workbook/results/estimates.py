"""Puts estimates from the sales into a SKU table, and nothing else."""

import numpy as np

from workbook.files.edits import Changes, Edit
from workbook.results.placement import free_places, new_changes, protected
from xlsolver.basics.arrays import Columns, Flags, Floats, Texts, all_blank
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Topic
from xlsolver.basics.units import PER_YEAR
from xlsolver.basics.words import counted, quoted
from xlsolver.demand.outlook import Outlook
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import squashed

INTO_INPUTS = ("demand", "annual_demand", "pattern", "period")
NOTE_HEADER = "Forecast note"


def check_time_unit(table: SkuTable, name: str, in_excel: bool = False) -> None:
    """The demand's header must agree with the table's time unit."""
    demand = table.sources.get("demand")
    if demand and len(demand.places) > 1:
        raise UserError(f"{name} is unchanged: one estimate cannot replace a run of columns.")
    if demand and demand.factor(table.time_unit) != 1:
        mend = "Give the --time-unit that you solve it by, and let the header name the same."
        if in_excel:
            mend = "Let the header name the same."
        raise UserError(
            f"{name} is unchanged: its column {quoted(demand.header)} is by the {demand.span},"
            f" but the fit is by the {table.time_unit}. {mend}"
        )
    if any(s.in_packs for n, s in table.sources.items() if n in (*INTO_INPUTS, "demand_sd")):
        raise UserError(f"{name} is unchanged: its demand is in packs, but sales are in units.")


def forecast_changes(table: SkuTable, outlook: Outlook, notes: Texts) -> tuple[Changes, Notices]:
    """A typed demand stays in its cell for as long as the forecast leans on it."""
    size = len(table)
    is_kept = outlook.leans_on_typed[:size]
    estimates = {
        "demand": np.where(is_kept, np.nan, outlook.demand_before_override[:size]),
        "demand_sd": np.where(is_kept, np.nan, outlook.demand_sd[:size]),
        "pattern": outlook.pattern[:size],
    }
    return estimate_changes(table, estimates, outlook.is_listed[:size], notes[:size])


def estimate_changes(
    table: SkuTable, estimates: Columns, found: Flags, notes: Texts | None = None
) -> tuple[Changes, Notices]:
    """The cells to write on the rows that are `found`, and what to tell the planner."""
    names = table.keys.names()
    remarks = Notices()
    places = {name: source.places[0] for name, source in table.sources.items()}
    given = {*places, *(["demand"] if "annual_demand" in places else [])}
    missing = [n for n, values in estimates.items() if n not in given and not all_blank(values)]
    changes = new_changes(table)
    changes.are_inputs = True
    for place, name in zip(free_places(table, len(missing)), missing, strict=True):
        header = INPUTS[name].header if table.heading.is_template else name
        places[name], changes.new_headers[place], changes.widths[place] = place, header, 12

    def write(name: str, wanted: Flags, values: Floats) -> None:
        kept = wanted & protected(table, places[name], table.rows)
        remarks.remark_on(f"Left alone, as {name} is a formula or a merged cell", names[kept])
        rows = wanted & ~kept & ~np.isnan(values)
        changes.edits.append(Edit(places[name], table.rows[rows], values[rows]))
        count = counted(int(rows.sum()), "SKU")
        remarks.remark(f"Wrote {name} for {count}.", topic=Topic.CELLS_WRITTEN)

    yearly = np.full(len(table), "demand" not in places)
    if "annual_demand" in places:
        yearly |= table.grid.pick(places["annual_demand"], table.rows).used()
        per_year = PER_YEAR[table.time_unit] / table.sources["annual_demand"].factor("year")
        write("annual_demand", found & yearly, estimates["demand"] * per_year)
    if "demand" in places:
        write("demand", found & ~yearly, estimates["demand"])
    if "demand_sd" in estimates and "demand_sd" in places:
        factor = table.sources["demand_sd"].factor(table.time_unit) if "demand_sd" in given else 1
        write("demand_sd", found, estimates["demand_sd"] / factor)
    for place, header in table.headers.items():
        if notes is not None and squashed(header) == squashed(NOTE_HEADER):
            free = ~protected(table, place, table.rows)
            changes.edits.append(Edit(place, table.rows[free], notes[free]))
    if not all_blank(estimates["pattern"]):
        same_period = np.isclose(table.columns["period"], 1)
        write("pattern", found & same_period, estimates["pattern"])
        why = f"Pattern left alone, as the period is not one {table.time_unit}"
        remarks.remark_on(why, names[found & ~same_period])
    return changes, remarks
