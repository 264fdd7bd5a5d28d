"""Tells SKU rows from totals, repeated headers and footnotes."""

import re
from collections.abc import Mapping

import numpy as np

from xlsolver.basics.arrays import Flags, Ints, Texts, no_texts
from xlsolver.basics.words import listed
from xlsolver.cells.grid import Grid
from xlsolver.cells.numbers import quoted, read_numbers
from xlsolver.inputs.declared import REQUIRED, ways_to_give
from xlsolver.tables.reader import Headers
from xlsolver.tables.sku_columns import Source

_TOTAL = r"(?:(?:grand|sub)[ -]?)?totals?|sum|summe|gesamt|totaal|totale|average"
_ONLY_TOTAL = re.compile(
    rf"\W*(?:{_TOTAL})(?:\W*|\W+\d+ (?:items|skus|products|rows|lines)\W*)", re.IGNORECASE
)
_WITH_TOTAL = re.compile(rf"\W*(?:{_TOTAL})(?:[\s:(].*)?|.*\s(?:{_TOTAL})\W*", re.IGNORECASE)
_HINT = re.compile("tota|sum|gesamt|average")


def is_total(label: str) -> bool:
    return bool(_ONLY_TOTAL.fullmatch(label))


def sku_rows(
    grid: Grid, header_row: int, headers: Headers, sources: Mapping[str, Source]
) -> tuple[Ints, Texts, list[str]]:
    """The rows that are SKUs, their labels, and a message for each kind of row left out."""
    places = [place for source in sources.values() for place in source.places]
    rows = grid.filled_rows(places, header_row)
    labels = no_texts(len(rows))
    if "sku" in sources:
        labels = grid.pick(sources["sku"].places[0], rows).labels()
    inputs = {name: source.places[0] for name, source in sources.items() if name != "sku"}

    repeated = np.zeros(len(rows), dtype=bool)
    for place in list(inputs.values())[:1]:
        texts = grid.pick(place, rows).texts
        if texts is not None:
            repeated = texts == headers[place]
    kinds = {
        "totals": _totals(grid, rows, labels, headers, inputs),
        "the headers again": repeated,
        "text below the table": _footnotes(grid, rows, inputs),
    }
    keep = np.ones(len(rows), dtype=bool)
    messages = []
    for kind, found in kinds.items():
        left_out = (found & keep).nonzero()[0]
        if len(left_out):
            shown = [f"row {rows[i]} {quoted(labels[i]) if labels[i] else ''}" for i in left_out]
            messages.append(f"Not a SKU ({kind}): {listed([s.strip() for s in shown], 5)}.")
        keep &= ~found
    return rows[keep], labels[keep], messages


def _totals(
    grid: Grid, rows: Ints, labels: Texts, headers: Headers, inputs: Mapping[str, int]
) -> Flags:
    totals = np.isin(rows, list(grid.totals_rows))
    captions = labels.copy()
    unlabelled = (labels == "").nonzero()[0]
    for place in [place for place in headers if place not in inputs.values()][:3]:
        texts = grid.pick(place, rows[unlabelled]).texts
        if texts is not None:
            captions[unlabelled[texts != ""]] = texts[texts != ""]
            unlabelled = unlabelled[texts == ""]

    if _HINT.search("\n".join(captions.tolist()).lower()):
        suspects = np.array([bool(_WITH_TOTAL.fullmatch(c)) or is_total(c) for c in captions])
        # "Total Care toothpaste" is a SKU if it has a SKU's figures.
        complete = np.ones(int(suspects.sum()), dtype=bool)
        for name in REQUIRED:
            given = [inputs[way] for way in ways_to_give(name) if way in inputs]
            if given:
                complete &= np.any([grid.pick(p, rows[suspects]).filled() for p in given], axis=0)
        certain = np.array([is_total(caption) for caption in captions[suspects]], dtype=bool)
        totals[suspects] |= certain | ~complete

    demand = inputs.get("demand", inputs.get("annual_demand"))
    if demand and len(rows) > 2 and not labels[-1] and labels[0]:
        values = read_numbers({0: grid.pick(demand, rows)}, hint=grid.decimal_hint)[0].values
        totals[-1] |= bool(np.isclose(values[-1], np.nansum(values[:-1][~totals[:-1]])))
    return totals


def _footnotes(grid: Grid, rows: Ints, inputs: Mapping[str, int]) -> Flags:
    """Rows with a label alone, after the last figures and a gap."""
    with_figures = grid.filled_rows(inputs.values(), int(rows[0]) - 1) if len(rows) else rows
    if not len(with_figures):
        return np.zeros(len(rows), dtype=bool)
    after = rows > with_figures[-1]
    return after & (rows - with_figures[-1] > np.cumsum(after))
