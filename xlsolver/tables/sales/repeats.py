"""Exports that overlap and were pasted into one file, so that whole days are there twice."""

from collections.abc import Iterable

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.words import counted
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.lines import Lines

# An order may have the same line twice. So days count as doubled only with this many different
# lines, and only if the rest of the file makes it this unlikely that they all repeat by chance.
_FEWEST_REPEATED = 3
_RARE_CHANCE = 0.001
# Any large odd number mixes the cells of a line well.
_MIXER = 0x1E3779B97F4A7C15


def doubt_repeated_days(lines: Lines, columns: Chooser, days: Floats) -> None:
    """Warn of days on which each line stands twice, with the same order number.

    Without order numbers, equal lines are ordinary.
    """
    if "order" not in columns.places:
        return
    numbered = np.flatnonzero(lines.sound & lines.pick(columns.places["order"]).filled())
    if not len(numbered):
        return
    line_days = days[numbered].astype(np.int64)
    key_places = [columns.places[name] for name in ("order", "sku") if name in columns.places]
    # Two columns clear most files, and are quicker to compare than all.
    for places in (key_places, list(lines.headers)):
        fingerprints = _fingerprints(lines, places)[numbered]
        is_copy = _copies_on_doubled_days(fingerprints, line_days)
        if not is_copy.any():
            return

    first_day = np.datetime64(int(line_days[is_copy].min()), "D")
    last_day = np.datetime64(int(line_days[is_copy].max()), "D")
    first_row = lines.rows[numbered[is_copy][0]]
    lines.notices.check(
        f"{counted(int(is_copy.sum()), 'line')} of the sales, dated {first_day} to {last_day},"
        f" repeat earlier lines exactly, order numbers included. The first is row {first_row}."
        " They are all counted. If exports that overlap were pasted together, delete the repeats."
    )


def _fingerprints(lines: Lines, places: Iterable[int]) -> Ints:
    """A number for each line, which is the same where the cells in these columns are."""
    fingerprints = np.zeros(len(lines), dtype=np.int64)
    for place in places:
        column = lines.pick(place)
        # The last bits of a whole number are all 0, and would mix badly.
        numbers = np.nan_to_num(column.numbers).view(np.int64).byteswap()
        fingerprints = fingerprints * _MIXER + numbers
        if column.texts is not None:
            fingerprints += np.fromiter(map(hash, column.texts.tolist()), np.int64, len(lines))
    return fingerprints


def _copies_on_doubled_days(fingerprints: Ints, days: Ints) -> Flags:
    """The lines that repeat an earlier one, in stretches of days on which every line repeats."""
    dated = fingerprints * _MIXER + days
    _, originals, counts = np.unique(dated, return_index=True, return_counts=True)
    is_repeated = counts > 1
    day_numbers = days - days.min()
    day_count = int(day_numbers.max()) + 1
    has_single_line = np.bincount(day_numbers[originals[~is_repeated]], minlength=day_count) > 0
    # A day with a single line ends a stretch. Such days themselves go into stretch 0.
    stretch_of_day = np.where(has_single_line, 0, np.cumsum(has_single_line) + 1)
    stretch_of_line = stretch_of_day[day_numbers]

    sizes = np.bincount(stretch_of_line[originals])
    repeated_elsewhere = is_repeated.sum() - sizes
    usual_share = np.clip(repeated_elsewhere / np.maximum(len(originals) - sizes, 1), 0, 1)
    is_doubled = (sizes >= _FEWEST_REPEATED) & (usual_share**sizes * day_count < _RARE_CHANCE)
    is_doubled[0] = False

    is_copy: Flags = is_doubled[stretch_of_line]
    is_copy[originals] = False
    return is_copy
