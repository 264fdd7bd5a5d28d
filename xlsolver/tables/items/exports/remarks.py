"""Warns where a note or a description says that an item is not to be ordered."""

import re

import numpy as np

from xlsolver.basics.arrays import Flags
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.vocabulary import VOCABULARY
from xlsolver.basics.words import listed, quoted
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.row_choice import is_result_header
from xlsolver.tables.items.sku_table import SkuTable

_PHRASES = VOCABULARY["item_kinds"]["stop_remarks"].split(", ")
_STOP_REMARK = re.compile(rf"\b(?:{'|'.join(map(re.escape, _PHRASES))})\b")
_SKUS_NAMED = 5


def check_stop_remarks(export: ItemExport) -> None:
    """Add a Check for each column with such words about an item that is still ordered."""
    table = export.table
    if export.is_our_sheet:
        return
    places = [place for place in export.unused if place not in export.explained]
    if "description" in table.sources:
        places.append(table.sources["description"].places[0])
    is_ordered = table.text("discontinued") == ""
    for place in places:
        header = table.headers.get(place, "")
        rows = _rows_that_say_stop(table, place) & is_ordered
        if not rows.any() or is_result_header(header):
            continue
        export.explained.add(place)
        skus = [quoted(sku) for sku in dict.fromkeys(table.labels[rows].tolist())]
        remark = table.pick(place).labels()[rows][0]
        table.notices.check(
            f"{listed(skus, _SKUS_NAMED)}: {table.title(place)} says {quoted(remark)}, but that"
            " does not stop an order. To stop it, add a column Discontinued, with yes on that row."
            " If the words do not matter, ",
            Hint(Option.IGNORE, header, is_text=True),
            ".",
        )


def _rows_that_say_stop(table: SkuTable, place: int) -> Flags:
    texts = table.pick(place).texts
    # One quick search spares most columns the search of each cell.
    all_text = "" if texts is None else "\n".join(set(texts.tolist())).lower()
    if texts is None or not any(phrase in all_text for phrase in _PHRASES):
        return np.zeros(len(table), dtype=bool)
    return np.array([bool(_STOP_REMARK.search(text.lower())) for text in texts], dtype=bool)
