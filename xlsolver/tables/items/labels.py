"""Reads a SKU table's columns of text, and notes the SKUs that stand on several rows."""

import numpy as np

from xlsolver.basics.arrays import add_note, as_texts, factorise, no_texts
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Hint
from xlsolver.inputs.declared import LABELS
from xlsolver.tables.items.sku_table import SkuTable


def read_labels(table: SkuTable) -> None:
    """Set `table.labels` and `table.texts`. A row without a SKU is labelled by its number."""
    table.texts = {
        name: table.pick(source.places[0]).labels()
        for name, source in table.sources.items()
        if name in LABELS
    }
    if "sku" not in table.texts and len(table) > 1:
        table.notices.reading(
            "No column names the SKUs, so each is labelled by its row number. If one does, ",
            Hint.any_header("sku"),
            ".",
        )
    table.labels = table.texts.pop("sku", no_texts(len(table)))
    unlabelled = table.labels == ""
    table.labels[unlabelled] = [str(row) for row in table.rows[unlabelled].tolist()]


def note_duplicates(table: SkuTable) -> None:
    """Add a note to each row whose SKU and location are also on another row."""
    labels = as_seen(table.labels.tolist())
    if len(set(labels)) == len(labels):
        return
    # A row that is labelled by its number, 7, is no duplicate of a SKU called "7".
    has_own_label = table.pick(table.sources["sku"].places[0]).filled()
    keys = list(zip(labels, table.keys.places(), has_own_label.tolist(), strict=True))
    _, key_codes = factorise(keys)
    rows_with_same_key = np.bincount(key_codes)[key_codes]
    is_duplicate = rows_with_same_key > 1
    notes = [
        f"Duplicate: this SKU is on {count} rows." for count in rows_with_same_key[is_duplicate]
    ]
    add_note(table.notes, is_duplicate, as_texts(notes))
