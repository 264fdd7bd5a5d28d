"""Tells SKU rows from totals, group rows, repeated headers and footnotes."""

from collections.abc import Mapping, Sequence

import numpy as np

from xlsolver.basics.arrays import Flags, Texts, no_texts
from xlsolver.tables.items.row_facts import Places, RowFacts
from xlsolver.tables.items.totals import find_totals, subtotals_of_one
from xlsolver.tables.layout import total_labels
from xlsolver.tables.layout.table import Table

# A caption such as "Total" stands near the left, so only the first few columns are searched.
_CAPTION_COLUMNS = 3
# A quick search for these spares most tables the slow test of each row for a ruled line.
_RULE_MARKS = ("---", "===", "___", "───")


def drop_other_rows(
    table: Table,
    label: int | None,
    figures: Mapping[str, Places],
    needed: Sequence[Places],
    with_groups_of_one: bool = False,
) -> None:
    """Keep only the table's SKU rows, and tell the user which others were dropped.

    `label` is the SKU column, and `figures` has the columns of each input. A SKU has something
    in each set of columns in `needed`.
    """
    labels = table.pick(label).labels() if label else no_texts(len(table))
    figure_places = [place for places in figures.values() for place in places]
    facts = RowFacts(
        table=table,
        labels=labels,
        captions=_captions(table, labels, figure_places),
        complete=_complete_rows(table, needed),
        figures=figures,
    )
    repeated_headers = _repeated_headers(table, figure_places)
    ruled_lines = _ruled_lines(facts.captions)
    totals = find_totals(facts, ignored=ruled_lines | repeated_headers)
    if with_groups_of_one:
        totals |= subtotals_of_one(facts)
    footnotes = _footnotes(table, figure_places)

    # A row of two kinds is reported once, as the first.
    is_sku = np.ones(len(table), dtype=bool)
    for kind, rows in (
        ("totals", totals),
        ("the headers again", repeated_headers),
        ("a ruled line", ruled_lines),
        ("text below the table", footnotes),
    ):
        dropped = rows & is_sku
        if dropped.any():
            table.notices.reading(f"Not a SKU ({kind}): {facts.describe(dropped)}.")
        is_sku &= ~rows
    table.keep(is_sku)


def _captions(table: Table, labels: Texts, figure_places: Places) -> Texts:
    """Each row's label or, without one, its first other text."""
    captions = labels.copy()
    without_caption = np.flatnonzero(labels == "")
    other_places = [place for place in table.grid.columns if place not in figure_places]
    for place in other_places[:_CAPTION_COLUMNS]:
        texts = table.pick(place, without_caption).texts
        if texts is not None:
            has_text = texts != ""
            captions[without_caption[has_text]] = texts[has_text]
            without_caption = without_caption[~has_text]
    return captions


def _complete_rows(table: Table, needed: Sequence[Places]) -> Flags:
    """The rows that have something in each set of columns."""
    complete = np.ones(len(table), dtype=bool)
    for places in needed:
        filled = [table.pick(place).filled() for place in places]
        complete &= np.any(filled, axis=0)
    return complete


def _repeated_headers(table: Table, figure_places: Places) -> Flags:
    """The rows whose first figure is its own header, as on each page of a printed report."""
    if figure_places:
        place = figure_places[0]
        texts = table.pick(place).texts
        if texts is not None and place in table.headers:
            return texts == table.headers[place]
    return np.zeros(len(table), dtype=bool)


def _ruled_lines(captions: Texts) -> Flags:
    """The rows whose caption is only a line of dashes or the like."""
    all_captions = "".join(captions.tolist())
    if any(mark in all_captions for mark in _RULE_MARKS):
        return np.array([total_labels.is_rule(caption) for caption in captions], dtype=bool)
    return np.zeros(len(captions), dtype=bool)


def _footnotes(table: Table, figure_places: Places) -> Flags:
    """Rows with a label alone, after the last figures and a gap."""
    no_rows = np.zeros(len(table), dtype=bool)
    if not len(table):
        return no_rows
    row_above_first = int(table.rows[0]) - 1
    rows_with_figures = table.grid.filled_rows(figure_places, row_above_first)
    if not len(rows_with_figures):
        return no_rows
    sheet_rows_below = table.rows - rows_with_figures[-1]
    is_below = sheet_rows_below > 0
    filled_rows_below = np.cumsum(is_below)
    follows_gap = sheet_rows_below > filled_rows_below
    return is_below & follows_gap
