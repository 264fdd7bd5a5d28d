"""Puts fitted demand and pattern into a SKU table, and nothing else."""

import numpy as np

from workbook.files.edits import Changes, Edit
from workbook.loading.tables import Loaded
from workbook.results.placement import free_places, protected
from xlsolver import Fit
from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import PER_YEAR
from xlsolver.basics.words import counted, listed
from xlsolver.cells.labels import as_seen
from xlsolver.cells.numbers import quoted
from xlsolver.tables.skus import SkuTable

INTO_INPUTS = ("demand", "annual_demand", "pattern", "period")


def agreed_time_unit(loaded: Loaded, asked: str | None) -> str:
    """The table's time unit, unless the command line or a header says otherwise."""
    table, name = loaded.table, loaded.path.name
    if "sku" not in table.sources:
        raise UserError(f'{name} has no SKU column to match by. Add --into-column sku="HEADER"')
    if loaded.settings and asked not in (None, loaded.settings.time_unit):
        raise UserError(
            f"{name} is unchanged: its Settings say {loaded.settings.time_unit}, but --time-unit"
            f" says {asked}. Leave the option out, or change the Settings and the figures."
        )
    demand = table.sources.get("demand")
    if demand and len(demand.places) > 1:
        raise UserError(f"{name} is unchanged: one estimate cannot replace a run of columns.")
    if demand and demand.time_unit not in ("", table.time_unit):
        raise UserError(
            f"{name} is unchanged: its column {quoted(demand.header)} is by the {demand.time_unit},"
            f" but the fit is by the {table.time_unit}. Give the --time-unit that you solve it by,"
            " and let the header name the same."
        )
    return table.time_unit


def fitted_changes(table: SkuTable, found: Fit) -> tuple[Changes, list[str]]:
    """The cells to write, and what to tell the planner."""
    place_of = {label: place for place, label in enumerate(as_seen(found.sku.tolist()))}
    labels = table.grid.pick(table.sources["sku"].places[0], table.rows).labels()
    keys = as_seen(labels.tolist())
    fitted = np.array([place_of.get(key, -1) for key in keys], dtype=np.int64)
    matched, remarks = fitted >= 0, []
    if not matched.any():
        raise UserError(
            f"No SKU is in both files. The sales have {listed(list(map(quoted, place_of)), 3)};"
            f" the table has {listed(list(map(quoted, labels)), 3) or 'none'}."
        )

    def remark(what: str, names: list[str]) -> None:
        if names:
            remarks.append(f"{what} ({len(names):,}): {listed(list(map(quoted, names)))}.")

    places = {name: source.places[0] for name, source in table.sources.items()}
    needed = ["pattern"] if "annual_demand" in places else ["demand", "pattern"]
    missing = [name for name in needed if name not in places]
    changes = Changes([], header_row=table.header_row)
    for place, name in zip(free_places(table, len(missing)), missing, strict=True):
        places[name], changes.new_headers[place], changes.widths[place] = place, name, 12

    def write(name: str, wanted: Flags, values: Floats) -> None:
        kept = wanted & protected(table, places[name], table.rows)
        remark(f"Left alone, as {name} is a formula or a merged cell", labels[kept].tolist())
        rows = wanted & ~kept
        changes.edits.append(Edit(places[name], table.rows[rows], values[fitted[rows]]))
        remarks.append(f"Wrote {name} for {counted(int(rows.sum()), 'SKU')}.")

    yearly = np.full(len(table), "demand" not in places)
    if "annual_demand" in places:
        yearly |= table.grid.pick(places["annual_demand"], table.rows).used()
        write("annual_demand", matched & yearly, found.demand * PER_YEAR[table.time_unit])
    if "demand" in places:
        write("demand", matched & ~yearly, found.demand)
    same_period = np.isclose(table.columns["period"], 1)
    write("pattern", matched & same_period, found.pattern)
    other_period = labels[matched & ~same_period].tolist()
    remark(f"Pattern left alone, as the period is not one {table.time_unit}", other_period)
    remark("In the table but not in the sales", table.labels[~matched].tolist())
    in_table = set(keys)
    remark("In the sales but not in the table", [sku for sku in place_of if sku not in in_table])
    return changes, remarks
