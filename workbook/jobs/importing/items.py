"""Takes items and stock onto the sheet SKUs, with a new row for each SKU that it lacks."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from workbook.jobs.counting import NewCount
from workbook.jobs.importing.reading import Incoming
from workbook.jobs.importing.rows import edits_on, rows_for
from workbook.jobs.outcome import JobOutcome
from workbook.loading.items import part_of_sales
from workbook.loading.typed_demand import NO_FORECAST_WRITTEN
from workbook.results.columns import TEXT, Listed
from workbook.results.placement import free_places, new_changes
from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, all_blank, blanks, fill_blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.basics.words import counted, quoted, quoted_list
from xlsolver.business.keys import NO_ROW
from xlsolver.inputs.declared import INPUTS, ITEM_TEXTS, header_of, ways_to_give
from xlsolver.tables.items.joining import JoinedTable, Part, joined
from xlsolver.tables.items.merging import STOCK_FIGURES
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import squashed

_NEW_COLUMN_WIDTH = 16


def incoming_items(incoming: Incoming, skus: SkuTable) -> JoinedTable | None:
    """All that the files say of SKUs. The sales add SKUs only to a workbook that has none."""
    files = zip(incoming.item_files, incoming.item_tables, strict=True)
    parts = [Part.of(file.name, table) for file, table in files]
    has_item_list = len(skus) > 0 or any("unit_cost" in part.figures for part in parts)
    if incoming.history and (parts or not len(skus)):
        parts.append(part_of_sales(incoming.history))
    if not parts:
        return None
    return joined(parts, skus.time_unit, sales_add_skus=not has_item_list, keeps_all=len(skus) > 0)


class TakenItems(NamedTuple):
    # What was done.
    words: str
    # The stock is not written yet. It goes into this column, if the sheet has one.
    stock: NewCount
    on_hand_place: int | None


def take_items(outcome: JobOutcome, skus: SkuTable, items: JoinedTable, files: str) -> TakenItems:
    """`files` names them."""
    outcome.notices += items.notices
    items, found = _matched(outcome, skus, items)
    is_new = found == NO_ROW
    rows = rows_for(found, skus.rows, skus.grid, skus.header_row)
    for row, faults in items.faults.items():
        outcome.notices.error(f"{items.explain(row, faults)} That cell was not taken.")

    columns = {"sku": Listed("SKU", np.where(is_new, items.labels, ""), TEXT)}
    for name in ("location", "supplier", *ITEM_TEXTS):
        if name in items.texts and any(items.texts[name]):
            columns[name] = Listed(header_of(name), _texts(skus, items, name, found), TEXT)
    for name, values in _figures(skus, items, found).items():
        columns[name] = Listed(INPUTS[name].header, values)
    count = NewCount(
        files,
        items.keys,
        found,
        rows,
        items.figure("on_hand"),
        items.dates["counted_on"],
        items.faults.keys(),
    )

    changes = new_changes(skus)
    places = _places(skus, list(columns))
    missing = [name for name in columns if name not in places]
    for name, place in zip(missing, free_places(skus, len(missing)), strict=True):
        places[name] = place
        changes.new_headers[place] = columns[name].header
        changes.widths[place] = _NEW_COLUMN_WIDTH
    if columns.pop("on_hand", None) and "on_order" in skus.given.keys() - items.given.keys():
        names = quoted_list(skus.keys.names()[skus.given["on_order"] > 0], 5)
        if names:
            outcome.notices.check(
                f"{names} still count the figure under On order on SKUs, which {files}"
                " does not renew. Clear it where the goods have come."
            )
    if "demand" in columns:
        # A file's own figure of demand is not the planner's word against the forecast.
        outcome.records |= NO_FORECAST_WRITTEN
    changes.edits = edits_on(rows, {places[name]: one for name, one in columns.items()}, skus.grid)
    outcome.change_skus(changes)
    outcome.last_sku_row = int(rows.max()) if is_new.any() else 0
    if len(items) and is_new.all() and all_blank(items.figure("unit_cost")):
        outcome.notices.check(
            "No column was taken for the unit cost, which an order needs. If a file has it, pick it"
            " on the sheet Files and import again."
        )
    words = counted(len(items), "SKU") + (f" ({is_new.sum():,} new)" if is_new.any() else "")
    return TakenItems(words, count, places.get("on_hand"))


def _matched(outcome: JobOutcome, skus: SkuTable, items: JoinedTable) -> tuple[JoinedTable, Ints]:
    """The items to take, and each one's index on the sheet, or NO_ROW."""
    match = skus.match(items.keys)
    names = items.keys.names()
    if len(skus) and len(items) and match.unknown.all():
        outcome.ask(
            f"None of these SKUs ({quoted_list(names, 3)}) is on the sheet SKUs. If that"
            " holds the example, start from an empty workbook instead."
        )
    is_taken = (match.rows != NO_ROW) | match.unknown
    outcome.notices.remark_on(
        "Left alone, as several rows of SKUs could be meant", names[~is_taken]
    )
    if len(skus):
        # A supplier's catalogue lists far more than this business carries.
        is_only_offered = match.unknown & ~items.is_carried
        if "unit_cost" in skus.given and not all_blank(skus.given["unit_cost"]):
            # And a stranger in a bare count would be a row that cannot be ordered, week after week.
            is_only_offered |= match.unknown & (set(items.given) <= set(STOCK_FIGURES))
        outcome.notices.remark_on("Not on SKUs, and so left out", names[is_only_offered], 5)
        is_taken &= ~is_only_offered
    taken = match.rows[is_taken]
    if len(set(taken[taken != NO_ROW])) < (taken != NO_ROW).sum():
        raise UserError(
            "Nothing was changed: the files hold SKUs at several locations, but the sheet SKUs has"
            " one row for each. Give it a column Location, or leave that column out of the files."
        )
    return items.take(np.flatnonzero(is_taken)), taken


def _places(skus: SkuTable, names: list[str]) -> dict[str, int]:
    places = {name: source.places[0] for name, source in skus.sources.items()}
    by_header = {squashed(header): place for place, header in skus.headers.items()}
    return {n: by_header[squashed(n)] for n in names if squashed(n) in by_header} | places


def _on_sheet(values: Floats | Texts, found: Ints, blank: object) -> np.ndarray:
    """What each item's row holds now."""
    return np.append(values, np.array([blank], dtype=values.dtype))[found]


def _texts(skus: SkuTable, items: JoinedTable, name: str, found: Ints) -> Texts:
    values = items.texts[name]
    if name == "discontinued":
        return np.where(values == "discontinued", "yes", values)
    if name in skus.texts:
        # The sales only fill blanks.
        is_kept = items.is_from_sales(name) & (_on_sheet(skus.texts[name], found, "") != "")
        return np.where(is_kept, "", values)
    return values


def _figures(skus: SkuTable, items: JoinedTable, found: Ints) -> dict[str, Floats]:
    """By the input whose column takes them, in that column's own unit."""
    figures = dict(items.given)
    unit = skus.time_unit
    for name, other, factor in (
        ("lead_time", "lead_time_days", length_in("day", unit)),
        ("demand", "annual_demand", 1 / PER_YEAR[unit]),
    ):
        # A row must not give an input in both ways, so all goes the way that the sheet has.
        if name in figures or other in figures:
            values = fill_blanks(items.figure(name), items.figure(other) * factor)
            figures.pop(name, None)
            figures.pop(other, None)
            if name in skus.sources or other not in skus.sources:
                figures[name] = values
            else:
                figures[other] = values / factor

    written = {}
    for name, values in figures.items():
        on_sheet = {
            way: _on_sheet(skus.given.get(way, blanks(len(skus))), found, np.nan)
            for way in ways_to_give(name)
        }
        is_kept = items.is_from_sales(name) & ~np.isnan(on_sheet.pop(name))
        for other_way in on_sheet.values():
            is_kept |= ~np.isnan(other_way)
        source = skus.sources.get(name)
        if source and source.in_packs:
            raise UserError(
                f"Nothing was changed: on SKUs, {quoted(source.header)} is in packs,"
                " but the files are in units."
            )
        factor = source.factor(unit) if source else 1.0
        if not all_blank(values):
            written[name] = np.where(is_kept, np.nan, values / factor)
    return written


def with_missing_stock_as_none(
    outcome: JobOutcome, skus: SkuTable, items: JoinedTable
) -> JoinedTable:
    """Many exports leave out what is sold out. A new SKU that a count lacks may be such a one."""
    if "on_hand" not in items.given:
        return items
    is_new = skus.match(items.keys).unknown
    is_missing: Flags = is_new & items.is_carried & np.isnan(items.given["on_hand"])
    is_missing &= (items.text("discontinued") == "") & ~np.isin(
        np.arange(len(items)), list(items.faults)
    )
    if not is_missing.any():
        return items
    names = quoted_list(items.keys.names()[is_missing], 5)
    outcome.ask(f"There is no stock figure for {names}, so they will get a stock of 0.")
    on_hand = np.where(is_missing, 0.0, items.given["on_hand"])
    return replace(items, given=items.given | {"on_hand": on_hand})
