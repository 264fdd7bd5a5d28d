"""Columns that sort lines into kinds, such as a status, a type or a direction.

A value that we do not know may mean "cancelled" as well as "paid". So where it would change the
answer, it is asked about.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, factorise
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.vocabulary import key_of
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.layout.table import Condition, KindOfLine, Table

_VALUES_LISTED = 12

Verdicts = Callable[[list[str]], list[bool | None]]
"""From the keys of a column's values: whether the lines of each count. None if it is not known."""


@dataclass(frozen=True)
class Sorting:
    """How one kind of table sorts its lines."""

    verdicts: Verdicts
    # What lines that count are, to follow "if they are": "sales".
    counting_means: str
    # The user's word on single values, and the filters that settle a whole column.
    answers: Sequence[Condition]
    filters: Sequence[Condition]


def lines_that_count(table: Table, place: int, among: Flags, sorting: Sorting) -> Flags:
    """False for the lines whose value in this column says that they do not count.

    Records each value in `table.kinds`. If the lines `among` hold unknown values, and counting
    them or not is a choice between some lines and others, it adds to `table.questions`.
    """
    labels, codes = factorise(table.pick(place).labels().tolist())
    verdicts = sorting.verdicts([key_of(label) for label in labels])
    answered = _answers_about(table, place, sorting.answers)
    for index, label in enumerate(labels):
        verdicts[index] = answered.get(label.casefold(), verdicts[index])

    lines = np.bincount(codes[among], minlength=len(labels))
    present = np.flatnonzero(lines).tolist()
    unknown = [index for index in present if verdicts[index] is None]
    # With one value alone, leaving it out would leave nothing: the export is about such lines.
    is_a_choice = len(present) > 1
    is_filtered = bool(_answers_about(table, place, sorting.filters))
    asked = unknown if is_a_choice and not is_filtered else []
    for index in present:
        counts = None if index in asked else verdicts[index] is not False
        table.kinds.append(KindOfLine(place, labels[index], int(lines[index]), counts))
    if asked:
        values = {labels[index]: int(lines[index]) for index in asked}
        table.questions.append(_question(table, place, values, sorting.counting_means))
    return np.array([verdict is not False for verdict in verdicts], dtype=bool)[codes]


def _answers_about(table: Table, place: int, conditions: Sequence[Condition]) -> dict[str, bool]:
    header = squashed(table.headers.get(place, ""))
    return {one.value.casefold(): one.equal for one in conditions if squashed(one.header) == header}


def _question(table: Table, place: int, lines_by_value: dict[str, int], means: str) -> Words:
    commonest_first = sorted(lines_by_value, key=lambda value: -lines_by_value[value])
    shown = [
        f"{quoted(value) if value else 'blank'} ({counted(lines_by_value[value], 'line')})"
        for value in commonest_first
    ]
    header, example = table.headers.get(place, ""), commonest_first[0]
    return Words(
        f"Under {table.title(place)}, we do not know {listed(shown, _VALUES_LISTED)}."
        f" For each, if they are {means}, ",
        Hint(Option.INCLUDE, f"{header}={example}", is_text=True),
        ". If not, ",
        Hint(Option.EXCLUDE, f"{header}={example}", is_text=True),
        ". If the column says nothing of that, ",
        Hint(Option.IGNORE, header, is_text=True),
        ".",
    )
