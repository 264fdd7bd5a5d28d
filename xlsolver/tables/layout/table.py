"""What every kind of table shares: a heading, the rows that count, and their cells."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from xlsolver.basics.arrays import Flags, Ints, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Notices, Option, Topic, Words
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.cells.grid import Column, Grid, letters_of
from xlsolver.cells.numbers import Numbers, read_numbers
from xlsolver.tables.layout.amounts import Unit, without_units
from xlsolver.tables.layout.column_naming import choice, find_columns
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import RESULT_FIELDS, Headers, squashed
from xlsolver.tables.layout.heading import Heading, NamesIn

SAY_THE_DECIMAL_MARK = Words(
    "Or, for a decimal point, ",
    Hint(Option.DECIMAL, "point"),
    ". For a comma, ",
    Hint(Option.DECIMAL, "comma"),
    ".",
)
OVERLONG = (
    "The line has more fields than the header, so its figures may have shifted."
    " Put quotes around any value that holds the separator."
)
# Places count from 1, so this one stands for a column that is absent. Its cells are all blank.
NO_COLUMN = 0

# These keep a large file quick: the rows that a column is judged by, and those of other columns
# that are searched for a decimal mark.
_SAMPLE_ROWS = 3000
_DECIMAL_MARK_ROWS = 1000
# These keep a message short.
ROWS_NAMED = 5
_VALUES_LISTED = 8
_COLUMNS_OFFERED = 3
_SAMPLES_SHOWN = 3
_SAMPLE_LENGTH = 24

Key = TypeVar("Key")


@dataclass(frozen=True)
class TableKind:
    """How to know a kind of table by a row of headers."""

    names_in: NamesIn
    is_complete: Callable[[set[str]], bool]


class Condition(NamedTuple):
    """Only rows count that have this value under this header or, if not `equal`, another."""

    header: str
    value: str
    equal: bool
    # What the user knows the condition as, for a message about it.
    called: str


class KindOfLine(NamedTuple):
    """One value of a column that sorts lines into kinds."""

    place: int
    value: str
    lines: int
    # None while that is a question.
    counts: bool | None


class Unclear(UserError):
    """All the questions about a table, and the table as far as it was understood."""

    def __init__(self, table: "Table") -> None:
        super().__init__(Words.joined("\n", table.questions))
        self.table = table


@dataclass
class Table:
    """A heading, and the rows below it that count.

    A place is a column's number and a row is a row's number, both as in the sheet. An index is a
    position in `rows`.
    """

    grid: Grid
    heading: Heading
    rows: Ints
    # For a column whose values stand only on a group's first line: the row that each is read from.
    carried: dict[int, Ints] = field(default_factory=dict)
    # Said once for the whole table.
    notices: Notices = field(default_factory=Notices)
    # How it was understood: each used column's name, by place; and the kinds of line.
    roles: dict[int, str] = field(default_factory=dict)
    kinds: list[KindOfLine] = field(default_factory=list)
    # Gathered, so that all are asked at once.
    questions: list[Words] = field(default_factory=list)

    def stop_for_questions(self) -> None:
        if self.questions:
            raise Unclear(self)

    def samples(self, place: int) -> str:
        """A column's first few different values, as in "12, 7, 30"."""
        labels = self.content(place).labels
        distinct = list(dict.fromkeys(labels[labels != ""].tolist()))[:_SAMPLES_SHOWN]
        return ", ".join(quoted(one[:_SAMPLE_LENGTH])[1:-1] for one in distinct)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def header_row(self) -> int:
        """The number of the main row of headers."""
        return self.heading.row

    @property
    def headers(self) -> Headers:
        """Each header, by its place."""
        return self.heading.headers

    def title(self, place: int) -> str:
        """What a message calls a column: its header in quotes, or else its letter."""
        return quoted(self.headers[place]) if place in self.headers else letters_of(place)

    def source_rows(self, place: int) -> Ints:
        """For each index, the row that this column's value is read from."""
        return self.carried.get(place, self.rows)

    def pick(self, place: int, part: Ints | None = None) -> Column:
        """A column's cells on all rows, or on those at the ascending indices `part`."""
        rows = self.source_rows(place)
        if part is not None:
            rows = rows[part]
        if place not in self.carried:
            return self.grid.pick(place, rows)
        distinct_rows, positions = np.unique(rows, return_inverse=True)
        return self.grid.pick(place, distinct_rows).take(positions)

    def content(self, place: int) -> Content:
        """A sample of a column, spread over the whole table."""
        stride = len(self) // _SAMPLE_ROWS + 1
        if stride % 2 == 0:
            # An even stride would see only one of two kinds of row that alternate.
            stride += 1
        sample = np.arange(0, len(self), stride)
        return Content(self.headers.get(place, ""), self.pick(place, sample))

    def keep(self, wanted: Flags) -> None:
        """Forget all rows but the `wanted` ones."""
        self.rows = self.rows[wanted]
        self.carried = {place: rows[wanted] for place, rows in self.carried.items()}

    def address(self, index: int, place: int | None) -> str:
        """Where a value stands in the file or, without a `place`, where its row does."""
        row = self.source_rows(place or NO_COLUMN)[index]
        return self.grid.address(int(row), place)

    def overlong(self) -> Flags:
        """The rows of a text file that have more fields than its header row."""
        return self.grid.overlong(self.header_row, self.rows)

    def numbers(
        self, places: Mapping[Key, int], decimal: str | None
    ) -> tuple[dict[Key, Numbers], dict[Key, dict[int, Unit]]]:
        """These columns as numbers, and the units typed in their cells.

        The table's other columns may settle the decimal mark.
        """

        def other_columns() -> Iterator[Column]:
            """The top of each other column, but for our own results."""
            for place, header in self.headers.items():
                if place not in places.values() and squashed(header) not in RESULT_FIELDS:
                    yield self.grid.pick(place, self.rows[:_DECIMAL_MARK_ROWS])

        columns = {key: self.pick(place) for key, place in places.items()}
        numbers = read_numbers(columns, decimal, self.grid.decimal_hint, other_columns)
        units = {}
        for key, column_numbers in numbers.items():
            if column_numbers.unreadable:
                bare_column, cell_units = without_units(columns[key])
                columns[key] = bare_column
                units[key] = cell_units
        if any(units.values()):
            numbers = read_numbers(columns, decimal, self.grid.decimal_hint, other_columns)
        return numbers, units

    def column_of(self, condition: Condition) -> int:
        """The place of the column that a condition is about."""
        return find_columns(condition.called, condition.header, self.headers)[0]

    def meeting(self, conditions: Sequence[Condition]) -> Flags:
        """The rows that meet every != and, for each column, one of its = conditions."""
        conditions_by_header: dict[str, list[Condition]] = {}
        for condition in conditions:
            conditions_by_header.setdefault(condition.header, []).append(condition)

        kept = np.ones(len(self), dtype=bool)
        for column_conditions in conditions_by_header.values():
            kept &= self._meeting_in_column(column_conditions)
        if conditions:
            count = counted((~kept).sum(), "row")
            self.notices.reading(f"Left out, as you asked: {count}.", topic=Topic.ROWS_LEFT_OUT)
        return kept

    def _meeting_in_column(self, conditions: list[Condition]) -> Flags:
        """The rows that meet conditions which are all about one column."""
        place = self.column_of(conditions[0])
        labels, codes = factorise(self.pick(place).labels().tolist())
        folded_labels = np.array([label.casefold() for label in labels], dtype=object)
        for condition in conditions:
            if condition.equal and condition.value.casefold() not in folded_labels:
                raise UserError(
                    f"No row has {quoted(condition.value)} under {self.title(place)}."
                    f" Its values are {listed(list(map(quoted, labels)), _VALUES_LISTED)}."
                )
        allowed = [condition.value.casefold() for condition in conditions if condition.equal]
        barred = [condition.value.casefold() for condition in conditions if not condition.equal]
        label_passes = ~np.isin(folded_labels, barred)
        if allowed:
            label_passes &= np.isin(folded_labels, allowed)
        return label_passes[codes]

    def tell_hidden(self, used: Flags | slice = slice(None)) -> None:
        """Say which of the `used` rows the user cannot see in the sheet."""
        hidden = np.intersect1d(self.rows[used], self.grid.hidden_rows, assume_unique=True)
        if len(hidden):
            row_list = listed([f"row {row}" for row in hidden.tolist()], ROWS_NAMED)
            self.notices.reading(f"Included, although hidden or filtered out: {row_list}.")


def ways_to_name(name: str, offered: Sequence[int], table: Table) -> list[Words]:
    """For an input without a column: a sentence for each of the first few that could be it."""
    if not offered:
        return [Words("If it has a column, ", Hint.any_header(name), ".")]
    return [
        Words(
            f"If {table.title(place)} ({table.samples(place)}) is it, ",
            choice(name, place, table.headers),
            ".",
        )
        for place in offered[:_COLUMNS_OFFERED]
    ]


def rivals(name: str, places: Sequence[int], table: Table) -> Words:
    """The question which of several columns is `name`."""
    ways = [
        Words(
            f"If it is column {letters_of(place)} ({table.samples(place)}), ",
            choice(name, place, table.headers),
            ".",
        )
        for place in places
    ]
    return Words(f"More than one column could be {name}. ", Words.joined(" ", ways))
