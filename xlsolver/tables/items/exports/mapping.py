"""Which column of an export holds what, by its header, its cells and the columns beside it."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.notices import Hint
from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.basics.vocabulary import key_of
from xlsolver.inputs.declared import INPUTS, ITEM_COLUMNS, ITEM_TEXTS, LABELS
from xlsolver.tables.items.candidates import Candidates, choose_sources, find_candidates
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.export_headers import may_be_total_sold, roles_in_export
from xlsolver.tables.items.exports import dates, statuses, stock
from xlsolver.tables.items.exports.demand import map_demand
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.exports.questions import ask_about_inputs
from xlsolver.tables.items.mapping import inputs_named_by_user, sources_named_by_user
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import FOREIGN, OWN_NAME, PRICE_UNIT, Meaning, meaning_of

# From this rank on, the headers for a SKU are names, barcodes and descriptions.
_FIRST_RANK_OF_NAMES = 5


def map_export(table: SkuTable, options: SkuOptions) -> ItemExport:
    """Fill the table's `sources` and `roles`, and add to its `questions`."""
    export = ItemExport(table, options)
    table.time_unit = options.time_unit or DEFAULT_TIME_UNIT
    for source in sources_named_by_user(table, options).values():
        export.add(source)

    if export.is_our_sheet:
        _map_own_texts(export)
        _map_inputs(export)
        map_demand(export)
    else:
        # These go first, as their headers also resemble those of inputs and labels.
        _map_first(export, "preferred", export.headed_as("preferred", statuses.holds_flags))
        _map_first(export, "supplier", export.headed_as("supplier_name", _holds_anything))
        _map_bare_key(export)
        statuses.map_flags(export)
        stock.map_inbound(export)
        stock.set_aside_reserved(export)
        _map_inputs(export)
        map_demand(export)
        _map_texts(export)
        stock.map_stock_and_reserved(export)
        _read_price_as_cost(export)
        dates.map_dates(export)
        dates.map_validity(export)
        statuses.map_statuses(export)
    ask_about_inputs(export)
    table.sources = dict(sorted(table.sources.items(), key=lambda entry: entry[1].places))
    return export


def _map_first(export: ItemExport, name: str, places: list[int]) -> None:
    """Take the first of these columns, unless the name is settled."""
    if places and export.is_open(name):
        export.take(name, places[0])


def _map_own_texts(export: ItemExport) -> None:
    """Take the columns of words and dates that are headed by our own names."""
    place_of_key = {key_of(export.table.headers[place]): place for place in export.unused[::-1]}
    for name in (*ITEM_TEXTS, *ITEM_COLUMNS):
        # On our sheet, these two would be the planner's own remarks.
        if name not in ("status", "available") and key_of(name) in place_of_key:
            _map_first(export, name, [place_of_key[key_of(name)]])


def _map_texts(export: ItemExport) -> None:
    """Take the columns of words, once the key has its own."""
    for name in ("supplier_sku", "replaced_by", "lot"):
        _map_first(export, name, export.headed_as(name, _holds_anything))
    for name in ("description", "currency"):
        _map_first(export, name, export.headed_as(name, _holds_words))


def _holds_anything(content: Content) -> bool:
    return not content.is_empty and not content.is_flag


def _holds_words(content: Content) -> bool:
    return _holds_anything(content) and not content.is_numeric


def _map_bare_key(export: ItemExport) -> None:
    """Take a bare "No." for the key, if the only other choice is a name or a description."""
    meanings = [meaning_of(export.table.headers[place]) for place in export.unused]
    ranks = [meaning.rank for meaning in meanings if meaning and meaning.name == "sku"]
    if min(ranks, default=_FIRST_RANK_OF_NAMES) >= _FIRST_RANK_OF_NAMES:
        _map_first(export, "sku", export.headed_as("bare_key", _holds_codes))


def _holds_codes(content: Content) -> bool:
    """Whether a column is filled, and does more than count the rows."""
    counts_rows = np.array_equal(content.numbers, np.arange(1, content.filled.sum() + 1))
    return _holds_anything(content) and not counts_rows


def _map_inputs(export: ItemExport) -> None:
    """Take the labels and figures whose headers a plain table of SKUs has too."""
    table, options = export.table, export.options
    settled = inputs_named_by_user(options) | table.sources.keys()
    candidates = find_candidates(table, table.roles.keys() | export.explained, settled)
    for name in ("on_hand", "unit_cost"):
        if name not in settled and not export.is_our_sheet:
            places = export.headed_as(name, stock.holds_quantities)
            further = dict.fromkeys(places, Meaning(name, FOREIGN))
            candidates[name] = further | candidates.get(name, {})

    wanted = {*LABELS, PRICE_UNIT, *options.used}
    # pack_size goes last, as a column in packs makes it wanted even if the job does not use it.
    for family in sorted(candidates, key=lambda family: family == "pack_size"):
        if any(source.in_packs for source in table.sources.values()):
            wanted.add("pack_size")
        possible = _possible(export, family, candidates[family])
        if family in wanted and possible:
            asked_before = len(table.questions)
            with export.gathering_questions():
                for source in choose_sources(table, family, possible, options).values():
                    export.add(source)
            if len(table.questions) > asked_before:
                export.explained.update(possible)


def _possible(export: ItemExport, family: str, candidates: Candidates) -> Candidates:
    """The candidates but for columns of words, and totals with no period."""
    if family not in INPUTS:
        return candidates
    possible = {}
    for place, meaning in candidates.items():
        content = export.table.content(place)
        # Under our own header the cells are wrong, and not the column. Its rows will say so.
        is_ours = meaning.rank == OWN_NAME
        if is_ours or not (stock.holds_only_words(content) or may_be_total_sold(content.header)):
            possible[place] = meaning
    return possible


def _read_price_as_cost(export: ItemExport) -> None:
    """In a supplier's price list, the one bare price is what we pay."""
    table = export.table
    if not export.is_price_list or not export.is_open("unit_cost"):
        return
    places = export.headed_as("bare_price", lambda content: len(content.numbers) > 0)
    price = table.sources.get("price")
    if price:
        if "price" in export.options.columns or "bare_price" not in roles_in_export(price.header):
            return
        places.append(price.places[0])
    has_other_cost = any("cost" in key_of(table.headers[place]) for place in export.unused)
    if len(places) != 1 or has_other_cost:
        return
    if price:
        del table.sources["price"]
        export.add(replace(price, name="unit_cost"))
    else:
        export.take("unit_cost", places[0])
    table.notices.reading(
        f"This is a supplier's price list, so {table.title(places[0])} is read as what you pay."
        " If it is what you sell for, ",
        Hint.header("price", table.headers[places[0]]),
        ".",
    )
