"""An export's stock: what is on hand, what of that is spoken for, and what is on its way."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, blanks, factorise
from xlsolver.basics.notices import Hint, Option, Topic, Words
from xlsolver.basics.vocabulary import VOCABULARY, WORDS, key_of, keys_of
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.cells.grid import ERROR_TEXTS, UNCALCULATED
from xlsolver.cells.numbers import numbers_either_way
from xlsolver.tables.items.export_headers import roles_in_export
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.exports.parts import counted_once, take_sum
from xlsolver.tables.items.figures import faults_of
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.amounts import DASHES
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.header_units import is_in_packs
from xlsolver.tables.layout.headers import meaning_of
from xlsolver.tables.layout.table import ROWS_NAMED, rivals

_NOT_STOCKED = frozenset(keys_of(VOCABULARY["item_kinds"]["not_stocked"]))
_NO_WORDS = DASHES | ERROR_TEXTS | {"", UNCALCULATED}


def holds_only_words(content: Content) -> bool:
    """Whether a column has words, and not one number."""
    if len(content.numbers):
        return False
    labels = set(content.labels.tolist()) - _NO_WORDS
    return any(key_of(label) not in _NOT_STOCKED for label in labels)


def holds_quantities(content: Content) -> bool:
    """Whether a column could count units. One bad cell fails its row, and not the column."""
    return not content.is_empty and not holds_only_words(content)


def map_inbound(export: ItemExport) -> None:
    """Take all the columns of stock that is on its way."""
    places = export.headed_as("on_order", holds_quantities)
    places += export.headed_as("inbound_stage", holds_quantities)
    places += [place for place in _meaning(export, "on_order") if place not in places]
    if export.is_open("on_order") and "on_order" in export.options.used:
        take_sum(export, "on_order", counted_once(export, places))
    elif "on_order" in export.options.columns:
        export.explained.update(places)


def _meaning(export: ItemExport, name: str) -> list[int]:
    """The unused columns that a plain table of SKUs would take for this input, in single units."""
    places = []
    for place in export.unused:
        meaning = meaning_of(export.table.headers[place])
        is_in_units = not is_in_packs(export.table.headers[place])
        if meaning and meaning.name == name and is_in_units:
            places.append(place)
    return [place for place in places if holds_quantities(export.table.content(place))]


def set_aside_reserved(export: ItemExport) -> None:
    """Hold back the columns of reserved stock, until it is known what they would come off."""
    for role in ("reserved", "held"):
        export.explained.update(export.headed_as(role, holds_quantities))


def map_stock_and_reserved(export: ItemExport) -> None:
    """Settle the stock column, and the columns that come off it."""
    table = export.table
    wants_stock = "on_hand" in export.options.used
    if wants_stock and export.is_open("on_hand"):
        # A plain table takes "Total on hand" for money, and much "not stocked" for words.
        _take_one(export, "on_hand", export.headed_as("on_hand", holds_quantities))
    if export.is_open("available"):
        _map_available(export)
    if wants_stock and export.is_open("on_hand"):
        _map_stock_of_last_resort(export)
    if "reserved" in export.options.columns or "reserved" not in export.options.used:
        return

    stock = table.sources.get("on_hand")
    stock_roles = roles_in_export(stock.header) if stock else {}
    if stock and ("available" in stock_roles or table.roles[stock.places[0]] == "available"):
        in_packs = table.sources.pop("reserved", None)
        if in_packs:
            export.explained.add(in_packs.places[0])
            del table.roles[in_packs.places[0]]
        table.notices.reading(
            f"{quoted(stock.header)} is read as the stock that is free, so nothing is taken off it."
        )
        return
    if "reserved" in table.sources:
        # It is in packs or empty, so other columns cannot be added to it. They get a Check.
        for role in ("reserved", "held"):
            export.explained.difference_update(export.headed_as(role, holds_quantities))
        return
    places = counted_once(export, export.headed_as("reserved", holds_quantities))
    # With no column of reserved stock, the difference from Available has the damaged stock in it.
    is_left_to_difference = not places and "available" in table.sources
    if "unrestricted" not in stock_roles and not is_left_to_difference:
        places += counted_once(export, export.headed_as("held", holds_quantities))
    take_sum(export, "reserved", places)


def _map_available(export: ItemExport) -> None:
    """Take the column of free stock. Without a column of all stock, two of them are rivals."""
    places = export.headed_as("available", holds_quantities)
    _take_one(export, "available", places if export.is_open("on_hand") else places[:1])


def _map_stock_of_last_resort(export: ItemExport) -> None:
    """With no column that says "on hand", take the free stock, or else a bare quantity."""
    table = export.table
    available = table.sources.pop("available", None)
    if available:
        export.take("on_hand", available.places[0])
        table.roles[available.places[0]] = "available"
        return
    # In a price list, a quantity is that from which a price holds, or the size of a pack.
    if not export.is_price_list:
        _take_one(export, "on_hand", export.headed_as("bare_quantity", holds_quantities))


def _take_one(export: ItemExport, name: str, places: list[int]) -> None:
    """Take the first of these columns. If there are several, ask which it is."""
    if len(places) > 1:
        export.table.questions.append(rivals(name, places, export.table))
        export.explained.update(places)
    if places:
        export.take(name, places[0])


def leave_out_not_stocked(table: SkuTable) -> None:
    """Drop the rows whose stock cell says that the SKU is not kept there."""
    if "on_hand" not in table.sources:
        return
    place = table.sources["on_hand"].places[0]
    texts = table.pick(place).texts
    if texts is None:
        return
    distinct, codes = factorise(texts.tolist())
    says_so = [text[:1].isalpha() and key_of(text) in _NOT_STOCKED for text in distinct]
    not_stocked = np.array(says_so, dtype=bool)[codes]
    if not not_stocked.any():
        return
    rows = table.rows[not_stocked]
    row_list = listed([f"row {row}" for row in rows.tolist()], ROWS_NAMED)
    table.notices.reading(
        f"Left out, as {table.title(place)} says that they are not stocked:"
        f" {counted(len(rows), 'row')} ({row_list}).",
        topic=Topic.ROWS_LEFT_OUT,
    )
    table.passed_over = np.union1d(table.passed_over, rows)
    table.keep(~not_stocked)


def reserve_rows(table: SkuTable, rows: Flags) -> None:
    """Count all the stock on these rows as reserved."""
    if rows.any() and "on_hand" in table.given:
        reserved = table.given.get("reserved", blanks(len(table)))
        table.given["reserved"] = np.where(rows, np.fmax(table.given["on_hand"], 0), reserved)


def doubt_stock_in_packs(export: ItemExport) -> None:
    """Doubt the stock on rows whose unit is a case. Only the planner knows if sales are too."""
    table = export.table
    if export.is_our_sheet or not {"on_hand", "pack_size"} <= table.given.keys():
        return
    if table.sources["on_hand"].in_packs:
        return
    for place in export.headed_as("unit_of_measure", holds_only_words)[:1]:
        units, codes = factorise(table.pick(place).labels().tolist())
        is_pack = np.array([key_of(unit) in WORDS["packs"] for unit in units], dtype=bool)[codes]
        finding = f"{table.title(place)} says packs, but the stock is not multiplied by pack_size."
        mend = Words(
            'If you sell single units, type the stock as "90 cases". If you sell whole packs, ',
            Hint(Option.IGNORE, table.headers[place], is_text=True),
            ".",
        )
        is_plain_number = ~np.isnan(
            numbers_either_way(table.pick(table.sources["on_hand"].places[0]))
        )
        table.doubt(is_pack & is_plain_number & (table.given["pack_size"] > 1), finding, mend)


def compare_with_available(export: ItemExport) -> None:
    """Work out what is reserved from the free stock or, if that is given, see that they agree."""
    table = export.table
    if "available" not in table.sources or "on_hand" not in table.given:
        return
    place = table.sources["available"].places[0]
    numbers = table.numbers({"available": place}, export.options.decimal)[0]["available"]
    is_dash = np.isin(table.pick(place).labels(), list(DASHES))
    not_free = table.given["on_hand"] - np.where(is_dash, 0, numbers.values)
    inbound = np.nan_to_num(table.given.get("on_order", blanks(len(table))))
    if "reserved" in table.given:
        _doubt_disagreement(table, place, not_free, inbound)
    elif export.is_open("reserved"):
        for index, fault in faults_of("reserved", numbers, place).items():
            if not is_dash[index]:
                table.fail(index, fault)
        table.given["reserved"] = _reserved_by_difference(table, place, not_free, inbound)


def _reserved_by_difference(
    table: SkuTable, place: int, not_free: Floats, inbound: Floats
) -> Floats:
    """On hand less available, allowing for systems that count inbound stock as available."""
    title = table.title(place)
    has_inbound = inbound > 0
    includes_inbound = (has_inbound & (not_free < 0)).any()
    leaves_out_inbound = (has_inbound & (not_free == 0)).any()
    if includes_inbound:
        not_free = not_free + inbound
        table.notices.reading(f"{title} includes stock on order. The rest of it is on hand.")
    elif not leaves_out_inbound:
        finding = f"{title} is read as not including the stock on order."
        mend = "If it does include it, more is reserved than we take: add a column headed Reserved."
        table.doubt(has_inbound & (not_free > 0), finding, mend)
    table.notices.reading(f"What is on hand but not in {title} is read as reserved.")
    finding = f"{title} is more than the stock, so nothing is taken as reserved."
    table.doubt(not_free < 0, finding, "If it includes stock on order, add a column for that.")
    return np.maximum(not_free, 0)


def _doubt_disagreement(table: SkuTable, place: int, not_free: Floats, inbound: Floats) -> None:
    """Doubt the rows whose free stock is not what the other columns make it."""
    reserved = np.nan_to_num(table.given["reserved"])
    agrees = np.isclose(not_free, reserved) | np.isclose(not_free + inbound, reserved)
    # Many systems show 0 where more is promised than is in stock.
    is_oversold = (reserved > not_free) & np.isclose(not_free, table.given["on_hand"])
    finding = f"{table.title(place)} is not the stock on hand less what is reserved."
    hint = Hint.header("on_hand", table.headers.get(place, ""))
    mend = Words("If it is the figure to plan on, ", hint, ".")
    table.doubt(~(agrees | is_oversold | np.isnan(not_free)), finding, mend)
