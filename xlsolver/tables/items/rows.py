"""Tells SKU rows from totals, group rows, repeated headers and footnotes."""

from collections.abc import Mapping, Sequence

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Texts, blanks, no_texts
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.numbers import numbers_either_way
from xlsolver.tables.layout import groups
from xlsolver.tables.layout.table import Table

Places = Sequence[int]


def drop_other_rows(
    table: Table, label: int | None, figures: Mapping[str, Places], needed: Sequence[Places]
) -> None:
    """`figures` has the columns of each input. A SKU has something in each set of `needed`."""
    labels = table.pick(label).labels() if label else no_texts(len(table))
    places = [columns[0] for columns in figures.values()]
    repeated = np.zeros(len(table), dtype=bool)
    for place in places[:1]:
        texts = table.pick(place).texts
        if texts is not None and place in table.headers:
            repeated = texts == table.headers[place]
    captions = _captions(table, labels, {p for columns in figures.values() for p in columns})
    rules = np.zeros(len(table), dtype=bool)
    if any(mark in "".join(captions.tolist()) for mark in ("---", "===", "___", "───")):
        rules[:] = list(map(groups.is_rule, captions))
    kinds = {
        "totals": _totals(table, labels, captions, figures, needed, rules | repeated),
        "the headers again": repeated,
        "a ruled line": rules,
        "text below the table": _footnotes(table, [p for ps in figures.values() for p in ps]),
    }
    keep = np.ones(len(table), dtype=bool)
    for kind, found in kinds.items():
        if (found & keep).any():
            shown = _named(table, captions, found & keep)
            table.notices.reading(f"Not a SKU ({kind}): {shown}.")
        keep &= ~found
    table.keep(keep)


def _named(table: Table, captions: Texts, rows: Flags) -> str:
    pairs = zip(table.rows[rows], captions[rows], strict=True)
    return listed([f"row {row} {quoted(text) if text else ''}".strip() for row, text in pairs], 5)


def _captions(table: Table, labels: Texts, figures: set[int]) -> Texts:
    """Each row's label or, without one, its first other text."""
    captions, unlabelled = labels.copy(), np.flatnonzero(labels == "")
    for place in [place for place in table.grid.columns if place not in figures][:3]:
        texts = table.pick(place, unlabelled).texts
        if texts is not None:
            captions[unlabelled[texts != ""]] = texts[texts != ""]
            unlabelled = unlabelled[texts == ""]
    return captions


def _sum_of(table: Table, places: Places) -> Floats:
    values = np.array([numbers_either_way(table.pick(place)) for place in places])
    return np.where(np.isnan(values).all(axis=0), np.nan, np.nansum(values, axis=0))


def _totals(
    table: Table, labels: Texts, captions: Texts, figures: Mapping[str, Places],
    needed: Sequence[Places], other: Flags,
) -> Flags:  # fmt: skip
    totals = np.isin(table.rows, list(table.grid.totals_rows))
    complete = np.ones(len(table), dtype=bool)
    for places in needed:
        complete &= np.any([table.pick(place).filled() for place in places], axis=0)
    worded = groups.like_totals(captions)
    # "Total Care toothpaste" is a SKU if it has a SKU's figures, and they are no sum.
    totals[worded] |= np.array(
        [
            groups.is_total(caption) or not (whole or groups.is_counted(caption))
            for caption, whole in zip(captions[worded], complete[worded], strict=True)
        ],
        dtype=bool,
    )
    totals |= groups.counted_heads(captions, worded)
    summed = next((n for n in ("demand", "annual_demand", "on_hand") if n in figures), None)
    values = _sum_of(table, figures[summed]) if summed else blanks(len(table))
    values[other] = np.nan
    unlabelled = (labels == "") & (2 * (labels != "").sum() >= len(table))
    odd = unlabelled | (~complete & (2 * complete.sum() >= len(table)))
    doubtful = worded & complete & ~totals
    doubtful[doubtful] = list(map(groups.may_be_product, captions[doubtful]))
    totals |= groups.proven_totals(values, worded & ~doubtful | totals, odd)
    others = [places for name, places in figures.items() if name != summed]
    totals |= _sums_beyond_chance(table, values, doubtful & ~totals, totals, others)
    if len(table) > 2 and unlabelled[-1]:
        totals[-1] |= bool(np.isclose(values[-1], np.nansum(values[:-1][~totals[:-1]])))

    rest = np.flatnonzero(~totals & ~other)
    heads = groups.unmarked_totals(values[rest])
    if heads.any():
        second = (_sum_of(table, places)[rest] for n, places in figures.items() if n != summed)
        if any(np.array_equal(groups.unmarked_totals(column), heads) for column in second):
            totals[rest[heads]] = True
        elif values[rest[heads]].max() > 20 and np.ptp(values[rest[~heads]]):
            shown = _named(table, captions, np.isin(np.arange(len(table)), rest[heads]))
            table.notices.check(
                f"These rows are the sums of their neighbours, but are taken for SKUs: {shown}."
                " If they are totals, delete them."
            )
    return totals


def _sums_beyond_chance(
    table: Table, values: Floats, doubtful: Flags, totals: Flags, others: Sequence[Places]
) -> Flags:
    """One sum may be chance. It takes a second column, a second row, or many members."""
    if not doubtful.any():
        return doubtful
    members = groups.members_summed(values, doubtful | totals) * doubtful
    if (members > 1).sum() > 1:
        return members > 0
    agrees = members > 3
    for places in others:
        agrees |= groups.members_summed(_sum_of(table, places), doubtful | totals) == members
    if ((members > 1) & ~agrees).any():
        table.notices.check(
            f"Row {table.rows[members.argmax()]} is the sum of its neighbours, but is taken for a"
            " SKU. If it is a total, delete it."
        )
    return (members > 1) & agrees


def _footnotes(table: Table, places: Places) -> Flags:
    """Rows with a label alone, after the last figures and a gap."""
    rows = table.rows
    with_figures = table.grid.filled_rows(places, int(rows[0]) - 1) if len(rows) else rows
    if not len(with_figures):
        return np.zeros(len(rows), dtype=bool)
    after = rows > with_figures[-1]
    return after & (rows - with_figures[-1] > np.cumsum(after))
