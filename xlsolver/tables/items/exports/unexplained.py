"""Warns of the unused columns of an export that may change the order."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.vocabulary import key_of, words_of
from xlsolver.basics.words import listed
from xlsolver.cells.period_labels import runs_in
from xlsolver.inputs.declared import ways_to_give
from xlsolver.tables.items.export_headers import has_word, is_harmless, roles_in_export
from xlsolver.tables.items.exports import statuses
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.missing_columns import has_cue_for
from xlsolver.tables.items.row_choice import is_result_header
from xlsolver.tables.layout.amounts import rough_numbers
from xlsolver.tables.layout.column_naming import choice
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import meaning_of

_STOCKS = ("on_hand", "reserved", "on_order")
_TERMS = ("min_order", "pack_size", "lead_time")
# Numbers this many times larger or smaller than the stock are no part of it, or too small a part.
_MOST_TIMES_APART = 30


def check_unexplained_columns(export: ItemExport) -> None:
    """Add one Check that names them all."""
    table = export.table
    if export.is_our_sheet or not table.sources or not len(table):
        return
    periods = {
        place for run in runs_in(table.headers, table.heading.banners) for place in run.places
    }
    places = [
        place
        for place in export.unused
        if place not in export.explained | periods and _may_change_order(export, place)
    ]
    if not places:
        return
    columns = listed([f"{table.title(place)} ({table.samples(place)})" for place in places])
    example = _likeliest_input(export, places[0])
    table.notices.check(
        f"Not used, but may change the order: {columns}. If one holds stock, a supplier's terms"
        " or whether an item is ordered, say which input it is. For example, if"
        f" {table.title(places[0])} is {example}, ",
        choice(example, places[0], table.headers),
        ". For each that does not matter, ",
        Hint(Option.IGNORE, table.headers[places[0]], is_text=True),
        ".",
    )


def _likeliest_input(export: ItemExport, place: int) -> str:
    """The name that an unused column would most likely be given."""
    content = export.table.content(place)
    meaning = meaning_of(content.header)
    if meaning and meaning.name in (*_STOCKS, *_TERMS):
        return meaning.name
    if statuses.holds_flags(content):
        return "discontinued"
    if not content.is_numeric:
        return "status"
    # Of the stocks, on_hand goes last, as its cues are also in the others' headers.
    for name in ("reserved", "on_order", *_TERMS, "on_hand"):
        if has_cue_for(content.header, name):
            return name
    return "reserved" if "on_hand" in export.table.sources else "min_order"


def _may_change_order(export: ItemExport, place: int) -> bool:
    content = export.table.content(place)
    header = content.header
    if content.is_empty or is_result_header(header) or _is_their_own_minimum(export, header):
        return False
    meaning = meaning_of(header)
    roles = roles_in_export(header).keys() - {"bare_quantity", "on_hand", "available", "bin"}
    is_unknown = not (meaning or roles or is_harmless(header))
    if len(content.numbers) and content.is_numeric:
        if not content.numbers.any() or _follows_from_stock(export, place):
            return False
        if _has_open_cue(export, header):
            return True
        return is_unknown and (statuses.holds_flags(content) or _is_like_units(export, content))
    if meaning and meaning.name in _TERMS:
        # A minimum of "one pallet" is no figure, but it is a minimum.
        return _is_open(export, meaning.name)
    if has_word(header, "stops") or statuses.mentions_discontinued(content):
        return True
    return is_unknown and (statuses.holds_flags(content) or _has_few_words(content))


def _is_open(export: ItemExport, name: str) -> bool:
    return all(export.is_open(way) for way in ways_to_give(name))


def _has_open_cue(export: ItemExport, header: str) -> bool:
    """Whether a header hints at stock, or at one of the supplier's terms that has no column."""
    if has_word(header, "never_a_quantity"):
        return False
    meaning = meaning_of(header)
    # A replay does not read the stock.
    stocks = _STOCKS if "on_hand" in export.options.used else ()
    names = [name for name in stocks if export.options.columns.get(name) != ""]
    names += [name for name in _TERMS if _is_open(export, name)]
    if meaning:
        return meaning.name in names
    return any(has_cue_for(header, name) for name in names)


def _is_their_own_minimum(export: ItemExport, header: str) -> bool:
    """Whether a "Min" is the business's own reorder point: it is of stock, or has its "Max"."""
    words = words_of(header)
    if "min" in words and (has_word(header, "stock") or "level" in words):
        return True
    twin = "".join("max" if word == "min" else word for word in words)
    return "min" in words and twin in map(key_of, export.table.headers.values())


def _follows_from_stock(export: ItemExport, place: int) -> bool:
    """Whether a column is only a sum of the stock columns that are used."""
    table = export.table
    if "on_hand" not in table.given:
        return False
    nothing = np.zeros(len(table))
    on_hand, reserved, inbound = (np.nan_to_num(table.given.get(name, nothing)) for name in _STOCKS)
    values = np.nan_to_num(rough_numbers(table.pick(place)))
    sums = [on_hand + inbound, on_hand - reserved, on_hand - reserved + inbound]
    # Equal to the stock, a column of reserved units would still change the order.
    if has_cue_for(table.headers[place], "on_hand") or has_word(table.headers[place], "stock"):
        sums.append(on_hand)
    else:
        sums = [one for one in sums if not np.array_equal(one, on_hand)]
    return any(np.allclose(values, one) for one in sums)


def _is_like_units(export: ItemExport, content: Content) -> bool:
    """Whether whole numbers are of a size with the stock or, in a price list, could be terms."""
    if not content.is_whole or not content.counts_units or content.holds_dates:
        return False
    stock = export.table.given.get("on_hand")
    if stock is None:
        return "supplier" in export.table.sources
    times = _usual_size(content.numbers) / _usual_size(stock)
    return 1 / _MOST_TIMES_APART <= times <= _MOST_TIMES_APART


def _usual_size(values: Floats) -> float:
    """The median size of the values that are neither blank nor 0, or else 1."""
    sizes = np.abs(values)
    sizes = sizes[sizes > 0]
    return float(np.median(sizes)) if len(sizes) else 1.0


def _has_few_words(content: Content) -> bool:
    """Whether a few words tell some rows from others. They come back, or one is a status."""
    values = set(content.labels.tolist())
    are_kinds = len(values) < len(content.labels) or statuses.mentions_a_kind(content)
    return 1 < len(values) <= statuses.MOST_KINDS and are_kinds and not content.holds_dates
