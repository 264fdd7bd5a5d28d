"""Makes one history of several files of sales."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from xlsolver.basics.arrays import Ints, as_texts, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Notices
from xlsolver.basics.units import Span
from xlsolver.basics.words import listed
from xlsolver.business.keys import Keys
from xlsolver.tables.sales.common_period import (
    as_totals,
    is_of_totals,
    refuse_unlike_periods,
)
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.overlaps import SalesFile, count_once
from xlsolver.tables.sales.periodic import with_first_days

# A business may sell nothing for this many days, as over a long weekend or a holiday.
_LONGEST_USUAL_PAUSE = 7
_LONGEST_MONTH = 31


def combined(histories: Sequence[History], names: Sequence[str], notices: Notices) -> History:
    """The sum of the files, in which sales that several of them hold count once.

    `names` are what messages call the files. Each history's own notices are not repeated.
    """
    if len(histories) == 1:
        return histories[0]
    for history, name in zip(histories, names, strict=True):
        if not history.dated:
            raise UserError(
                f"The periods of {name} name no year, so they cannot be lined up with those of"
                " another file. Add the year, or put all sales in one file."
            )
    of_totals = [index for index, history in enumerate(histories) if is_of_totals(history)]
    of_lines = [index for index in range(len(histories)) if index not in of_totals]
    if not of_totals:
        return _added_up(histories, names, notices)

    totals = [with_first_days(histories[index]) for index in of_totals]
    total_names = [names[index] for index in of_totals]
    refuse_unlike_periods(totals, total_names)
    if of_lines:
        # Lines are joined first, as a period may start in one file and end in the next.
        line_names = [names[index] for index in of_lines]
        lines = combined([histories[index] for index in of_lines], line_names, notices)
        totals.append(as_totals(lines, listed(line_names), totals[0]))
        total_names.append(listed(line_names))
        notices.reading(
            f"The lines of {listed(line_names)} are added up by the {totals[0].step}, as in"
            f" {total_names[0]}. A part of one, at their start or end, is left out."
        )
    return _added_up(totals, total_names, notices)


def _added_up(histories: Sequence[History], names: Sequence[str], notices: Notices) -> History:
    """One history from several that are all of lines, or all of the same periods."""
    files = _oldest_first(histories, names)
    answer = next((history.overlap for history in histories if history.overlap), "")
    shares_sales = False
    for older, newer in combinations(files, 2):
        if count_once(older, newer, answer, notices):
            shares_sales = True
        else:
            _doubt_early_end(older, newer, notices)
    _doubt_gaps(files, notices)
    if not shares_sales:
        notices.remark(f"The sales of {listed(names)} are added up.")

    # A file that others stand in for entirely may still know a price. It has no say in the keys.
    contributing = [file for file in files if file.kept.any()]
    without_locations = [file.name for file in contributing if file.history.keys.locations is None]
    has_locations = [file.history.keys.locations is not None for file in contributing]
    if without_locations and any(has_locations):
        notices.check(
            f"There is no location in {listed(without_locations)}, so each SKU's sales are added up"
            " over all locations. To plan by location, export it in every file."
        )
    if not without_locations:
        files = [file for file in files if file.history.keys.locations is not None]
    elif not any(has_locations):
        files = [file for file in files if file.kept.any() or file.history.keys.locations is None]
    kept = [file.history.only(file.kept) for file in files]
    file_of_entry = np.repeat(np.arange(len(kept)), [len(one.series) for one in kept])
    file_names = tuple(file.name for file in files)
    return replace(_joined(kept), files=file_names, file_of_entry=file_of_entry)


def _oldest_first(histories: Sequence[History], names: Sequence[str]) -> list[SalesFile]:
    """The files by their last day. Of two that end together, one with locations comes last."""
    _, rows_by_file = _common_keys(histories)
    files = [
        SalesFile(name, history, rows[history.series], np.ones(len(history.series), dtype=bool))
        for name, history, rows in zip(names, histories, rows_by_file, strict=True)
    ]
    files.sort(key=lambda file: (file.days.max(), file.history.keys.locations is not None))
    return files


def _common_keys(histories: Sequence[History]) -> tuple[Keys, list[Ints]]:
    """The keys of all files, and each file's series among them. Locations stay if all have them."""
    by_location = all(history.keys.locations is not None for history in histories)
    pairs: list[tuple[str, str]] = []
    for history in histories:
        keys = history.keys
        places = keys.places() if by_location else [""] * len(keys)
        pairs += zip(as_seen(keys.skus.tolist()), places, strict=True)
    distinct, rows = factorise(pairs)
    skus = as_texts([sku for sku, _ in distinct])
    locations = as_texts([place for _, place in distinct]) if by_location else None
    file_ends = np.cumsum([len(history.keys) for history in histories])
    return Keys(skus, locations), np.split(rows, file_ends[:-1])


def _joined(histories: Sequence[History]) -> History:
    """All entries on common keys. Where files differ on a fact, the last one's stands."""
    keys, rows_by_file = _common_keys(histories)
    pairs = zip(histories, rows_by_file, strict=True)
    parts = [history.regrouped(keys, rows) for history, rows in pairs]
    steps = {part.step for part in parts}
    joined = replace(
        parts[-1],
        series=np.concatenate([part.series for part in parts]),
        seconds=np.concatenate([part.seconds for part in parts]),
        timed=np.concatenate([part.timed for part in parts]),
        quantity=np.concatenate([part.quantity for part in parts]),
        step=steps.pop() if len(steps) == 1 else Span(),
        notices=Notices(),
        figures={},
        texts={},
        table=None,
    )
    for part in parts:
        for name, figures in part.figures.items():
            earlier_figures = joined.figures.get(name, figures)
            joined.figures[name] = np.where(np.isnan(figures), earlier_figures, figures)
        for name, texts in part.texts.items():
            joined.texts[name] = np.where(texts == "", joined.texts.get(name, texts), texts)
    return joined


def _usual_pause(file: SalesFile) -> int:
    """The most days from one date to the next that need not mean that an export lacks some."""
    return max(_LONGEST_USUAL_PAUSE, int(np.diff(np.unique(file.days)).max(initial=0)))


def _doubt_early_end(older: SalesFile, newer: SalesFile, notices: Notices) -> None:
    """Warn if, of two files that run side by side, one stops well before the other."""
    last = older.days.max()
    run_side_by_side = last - newer.days.min() > _LONGEST_USUAL_PAUSE
    if run_side_by_side and newer.days.max() - last > _usual_pause(older):
        notices.check(
            f"{older.name} ends on {older.last_date}, but {newer.name} on {newer.last_date}."
            " If the first lacks sales since then, the forecast is too low."
        )


def _doubt_gaps(files: Sequence[SalesFile], notices: Notices) -> None:
    """Warn of each stretch between the files that none of them covers."""
    by_start = sorted(files, key=lambda file: file.days.min())
    furthest = by_start[0]
    for file in by_start[1:]:
        pause = max(_usual_pause(furthest), _usual_pause(file))
        if file.history.step.unit == "month":
            pause = max(pause, _LONGEST_MONTH)
        if file.days.min() - furthest.days.max() > pause:
            notices.check(
                f"{furthest.name} ends on {furthest.last_date}, and"
                f" {file.name} starts on {file.first_date}. If sales between"
                " them are missing, the forecast is too low."
            )
        if file.days.max() > furthest.days.max():
            furthest = file
