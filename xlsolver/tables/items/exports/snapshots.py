"""Tells dates on which the whole stock was listed from dates on which its lots came in."""

import numpy as np

from xlsolver.basics.arrays import Ints, factorise
from xlsolver.basics.notices import Hint, Words
from xlsolver.basics.vocabulary import words_of
from xlsolver.tables.items.export_headers import roles_in_export
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.column_naming import choice

# Two deliveries may each bring most SKUs. More of them seldom do.
_MOST_DAYS_BY_CHANCE = 2
# Under these, each bin may have been counted on a day of its own.
_WORDS_OF_A_COUNT = frozenset(("count", "counted", "stocktake"))


def settle_snapshots(export: ItemExport) -> None:
    """Where an item has several dates, set `lists_snapshots`, give up the dates, or ask."""
    table = export.table
    if export.is_our_sheet or not {"sku", "counted_on"} <= table.sources.keys():
        return
    place = table.sources["counted_on"].places[0]
    header = table.sources["counted_on"].header
    item = _groups(table, "sku", "location")
    day = _groups(table, "counted_on")
    is_bare = "bare_date" in roles_in_export(header)
    is_named_by_user = "counted_on" in export.options.columns
    has_lots = "lot" in table.sources
    if not _has_several_days(item, day):
        if is_bare and has_lots and day.any() and not is_named_by_user:
            _give_up_dates(export, place)
        return

    names_a_count = not _WORDS_OF_A_COUNT.isdisjoint(words_of(header))
    lots_recur = has_lots and _has_several_days(_groups(table, "sku", "location", "lot"), day)
    items_recur = _most_items_recur(item, day)
    if names_a_count and has_lots and not lots_recur:
        if items_recur and not is_named_by_user:
            table.questions.append(_question(table, place))
        table.lists_snapshots = items_recur
    elif is_named_by_user or not is_bare:
        table.lists_snapshots = True
    elif items_recur and (lots_recur or _is_laid_out_as_snapshots(day, has_lots)):
        table.lists_snapshots = True
        if has_lots and not lots_recur:
            _doubt_snapshots(table, place)
    elif has_lots and not items_recur and not lots_recur:
        _give_up_dates(export, place)
    else:
        table.questions.append(_question(table, place))


def _groups(table: SkuTable, *names: str) -> Ints:
    """For each row, a number shared by the rows that agree in these columns."""
    places = [table.sources[name].places[0] for name in names if name in table.sources]
    columns = [table.pick(place).labels().tolist() for place in places]
    return factorise(list(zip(*columns, strict=True)))[1]


def _days_of_each(group: Ints, day: Ints) -> Ints:
    """For each group, on how many days it is listed."""
    pairs = np.unique(np.column_stack([group, day]), axis=0)
    return np.bincount(pairs[:, 0])


def _has_several_days(group: Ints, day: Ints) -> bool:
    return bool((_days_of_each(group, day) > 1).any())


def _most_items_recur(item: Ints, day: Ints) -> bool:
    """Whether at least half of the items are listed on most of the days."""
    day_count = day.max() + 1
    recurs = _days_of_each(item, day) > day_count / 2
    return bool(recurs.mean() >= 0.5)


def _is_laid_out_as_snapshots(day: Ints, has_lots: bool) -> bool:
    """Whether one day's list follows another's, or the days are too many to be deliveries."""
    day_count = int(day.max()) + 1
    block_count = int(np.count_nonzero(np.diff(day))) + 1
    return block_count == day_count or (day_count > _MOST_DAYS_BY_CHANCE and not has_lots)


def _give_up_dates(export: ItemExport, place: int) -> None:
    table = export.table
    del table.sources["counted_on"]
    del table.roles[place]
    export.explained.add(place)
    table.notices.reading(f"{table.title(place)} is taken for each lot's own date, and not used.")


def _both_answers(table: SkuTable, place: int) -> Words:
    as_lots = choice("lot", place, table.headers)
    if "lot" in table.sources:
        as_lots = Hint.no_column("counted_on")
    return Words(
        "If each day shows the whole stock, ",
        choice("counted_on", place, table.headers),
        ". If the rows are lots or bins to add up, ",
        as_lots,
        ".",
    )


def _question(table: SkuTable, place: int) -> Words:
    finding = f"SKUs are listed on several days under {table.title(place)}"
    return Words(f"{finding} ({table.samples(place)}). ", _both_answers(table, place))


def _doubt_snapshots(table: SkuTable, place: int) -> None:
    table.notices.check(
        f"Only the latest day under {table.title(place)} is counted, though its lots are new. ",
        _both_answers(table, place),
    )
