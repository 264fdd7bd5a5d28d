"""A promotion's uplift as it is typed: 3 or 3x for three times the usual, 50% for half more."""

import re
from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Texts, as_texts, blanks
from xlsolver.basics.vocabulary import words_of
from xlsolver.basics.words import quoted, typed
from xlsolver.cells.grid import Column
from xlsolver.cells.numbers import read_numbers
from xlsolver.tables.layout.amounts import DASHES
from xlsolver.tables.side.entries import Entries

# Outside these, a bare number is as likely a percentage: 0.3 or 30 for 30% more.
_LEAST_PLAIN_RATIO, _MOST_PLAIN_RATIO = 1, 10
_TIMES = re.compile(r"^[x×]\s*(?=\d)|(?<=\d)\s*(?:[x×]|times)$", re.IGNORECASE)
_UNTIL_THEN = "Until then it is learnt from the sales"


def read_uplifts(entries: Entries, is_promotion: Flags) -> Floats:
    """For each promotion, how many times the usual it sells. NaN where that is to be learnt."""
    if "uplift" not in entries.places:
        return blanks(len(entries))
    column = entries.lines.pick(entries.places["uplift"])
    bare, says_times = _without_times(column)
    decimal, hint = entries.options.decimal, entries.lines.grid.decimal_hint
    numbers = read_numbers({"uplift": bare}, decimal, hint)["uplift"]
    is_bare = ~numbers.percent & ~says_times
    ratio = np.where(numbers.percent, 1 + numbers.values, numbers.values)
    is_doubtful = is_bare & ((ratio < _LEAST_PLAIN_RATIO) | (ratio > _MOST_PLAIN_RATIO))
    if "percent" in words_of(entries.header("uplift")):
        ratio = np.where(is_bare, 1 + numbers.values / 100, ratio)
        is_doubtful = is_bare & (numbers.values != 0) & (np.abs(numbers.values) <= 1)

    is_given = is_promotion & ~np.isin(entries.texts("uplift"), ["", *DASHES])
    is_doubtful &= is_given
    is_ratio = (ratio >= 0) & (ratio < np.inf)
    verdict = "which is not like 3 (three times the usual) or 50% (half more). Retype it"
    entries.blame(is_given & ~is_ratio, "uplift", f"{verdict}. {_UNTIL_THEN}")
    for line in np.flatnonzero(is_doubtful & is_ratio).tolist():
        _ask_for_unit(entries, line, float(numbers.values[line]))
    is_usable = is_given & is_ratio & ~is_doubtful
    _check_large_percentage(entries, is_usable & numbers.percent & (ratio >= 2), ratio)
    return np.where(is_usable, ratio, np.nan)


def as_cells(uplifts: Floats) -> Texts:
    """Ratios as cells that read back the same."""
    needs_mark = (uplifts < _LEAST_PLAIN_RATIO) | (uplifts > _MOST_PLAIN_RATIO)
    cells = uplifts.astype(object)
    cells[needs_mark] = [f"{typed(ratio)}x" for ratio in uplifts[needs_mark]]
    return cells


def _without_times(column: Column) -> tuple[Column, Flags]:
    """The column with 3 for each "3x", and where those were."""
    if column.texts is None:
        return column, np.zeros(len(column.rows), dtype=bool)
    trimmed = as_texts([text.strip() for text in column.texts.tolist()])
    bare = as_texts([_TIMES.sub("", text) for text in trimmed.tolist()])
    return replace(column, texts=bare), bare != trimmed


def _ask_for_unit(entries: Entries, line: int, number: float) -> None:
    percent = 100 * number if abs(number) <= 1 else number
    entries.notices.error(
        f"{entries.address(line, 'uplift')}: uplift is {typed(number)}. Type {typed(percent)}% if"
        f" it sells that much more, or {typed(number)}x if {typed(number)} times the usual."
        f" {_UNTIL_THEN}."
    )


def _check_large_percentage(entries: Entries, is_large: Flags, ratio: Floats) -> None:
    """Many say 200% for twice the usual."""
    if not is_large.any():
        return
    line = int(is_large.argmax())
    others = f", and {is_large.sum() - 1:,} more likewise" if is_large.sum() > 1 else ""
    shown = quoted(f"{typed(100 * (ratio[line] - 1))}%")
    entries.notices.check(
        f"{entries.place_of(line, 'uplift')}: an uplift of {shown} is read as that"
        f" much more, so {typed(ratio[line])} times the usual{others}. To be sure, type the"
        f" number of times, as {typed(ratio[line])}x."
    )
