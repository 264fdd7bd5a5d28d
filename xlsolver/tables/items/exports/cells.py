"""Reads what an export's cells hold beyond labels and figures."""

import numpy as np

from xlsolver.basics.arrays import as_texts, factorise
from xlsolver.basics.vocabulary import key_of
from xlsolver.tables.items.export_headers import EXPORT_WORDS
from xlsolver.tables.items.exports.currencies import read_currencies
from xlsolver.tables.items.exports.dates import read_dates
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.exports.places import hold_back_places
from xlsolver.tables.items.exports.snapshots import settle_snapshots
from xlsolver.tables.items.exports.statuses import read_statuses
from xlsolver.tables.items.exports.stock import (
    compare_with_available,
    doubt_stock_in_packs,
    reserve_rows,
)
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.amounts import DASHES

_PLAIN_TEXTS = ("description", "supplier_sku", "replaced_by", "lot")
# Odoo writes "False" in an empty field.
_NO_TEXT = (*DASHES, "False", "FALSE", "N/A", "n/a", "NULL", "None", "none")


def read_export_cells(export: ItemExport) -> None:
    """Add to the table's `texts` and `dates`, and settle `given["reserved"]`."""
    table = export.table
    for name in _PLAIN_TEXTS:
        if name in table.sources:
            texts = table.pick(table.sources[name].places[0]).labels()
            texts[np.isin(texts, _NO_TEXT)] = ""
            table.texts[name] = texts
    _read_preferred(table)
    read_currencies(table)
    settle_snapshots(export)
    read_dates(export)
    compare_with_available(export)
    doubt_stock_in_packs(export)
    held_rows = read_statuses(export)
    held_rows |= hold_back_places(export)
    reserve_rows(table, held_rows)


def _read_preferred(table: SkuTable) -> None:
    """Set `texts["preferred"]` to "yes" or ""."""
    if "preferred" not in table.sources:
        return
    labels, codes = factorise(table.pick(table.sources["preferred"].places[0]).labels().tolist())
    answers = ["yes" if key_of(label) in EXPORT_WORDS["yes"] else "" for label in labels]
    table.texts["preferred"] = as_texts(answers)[codes]
