"""The locations and bins whose stock cannot be sold, such as scrap or quarantine."""

import re
from itertools import pairwise

import numpy as np

from xlsolver.basics.arrays import Flags, factorise
from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of, words_of
from xlsolver.basics.words import listed, quoted
from xlsolver.tables.items.export_headers import roles_in_export
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.kinds import Sorting, lines_that_count

_UNSELLABLE = frozenset(keys_of(VOCABULARY["item_kinds"]["unsellable_place"]))
_OUTSIDE = frozenset(keys_of(VOCABULARY["item_kinds"]["outside_place"]))
# As in "Partners/Customers".
_BETWEEN_LEVELS = re.compile(r"[/\\:>]")
_PLACES_NAMED = 5


def columns_of_places(table: SkuTable) -> list[int]:
    """The columns that say where or in which lot the stock lies, from left to right."""
    places = {
        table.sources[name].places[0] for name in ("location", "lot") if name in table.sources
    }
    for place, header in table.headers.items():
        if place not in table.roles and "bin" in roles_in_export(header):
            places.add(place)
    return sorted(places)


def hold_back_places(export: ItemExport) -> Flags:
    """Returns the rows whose stock lies where it cannot be sold."""
    table = export.table
    is_held = np.zeros(len(table), dtype=bool)
    if export.is_our_sheet or "on_hand" not in table.given:
        return is_held
    for place in columns_of_places(table):
        is_held |= _rows_held_by(export, place)
    # A vendor's location is negative by all that came from it, which is no debt of ours.
    on_hand = table.given["on_hand"]
    table.given["on_hand"] = np.where(is_held & (on_hand < 0), 0.0, on_hand)
    return is_held


def _rows_held_by(export: ItemExport, place: int) -> Flags:
    """What one column says of each row, after the user's answers."""
    table, options = export.table, export.options
    labels = table.pick(place).labels()
    names, codes = factorise(labels.tolist())
    verdicts = [_holds_sellable_stock(name) for name in names]
    is_suspect = np.array([verdict is not True for verdict in verdicts], dtype=bool)[codes]
    if not is_suspect.any():
        return is_suspect

    # One ordinary place stands for the others, as a warehouse has thousands of bins.
    is_shown = is_suspect | (codes == codes[is_suspect.argmin()])
    sorting = Sorting(lambda _: list(verdicts), "stock to sell", options.kinds, options.where)
    is_held = ~lines_that_count(table, place, is_shown, sorting)
    if is_held.any():
        held_names = [quoted(name) for name in dict.fromkeys(labels[is_held].tolist())]
        table.notices.remark(
            f"Not counted as stock to sell: what is in {listed(held_names, _PLACES_NAMED)}."
        )
    return is_held


def _holds_sellable_stock(name: str) -> bool | None:
    """None where the name leaves it open, as "Customer pickup" does."""
    words = words_of(name)
    word_pairs = ["".join(pair) for pair in pairwise(words)]
    if not _UNSELLABLE.isdisjoint([*words, *word_pairs]):
        return False
    if _OUTSIDE.isdisjoint(words):
        return True
    levels = [key_of(level) for level in _BETWEEN_LEVELS.split(name)]
    return None if _OUTSIDE.isdisjoint(levels) else False
