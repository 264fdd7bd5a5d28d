"""What every kind of table shares: its rows, its cells, and the columns that the user names."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from xlsolver.basics.arrays import Flags, Ints, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Notices, Option, Topic, Words
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.cells.grid import Column, Grid, letters_of, place_of
from xlsolver.cells.numbers import Numbers, read_numbers
from xlsolver.tables.layout.amounts import Unit, without_units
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
_SAMPLE_ROWS = 3000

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


@dataclass
class Table:
    """A heading, and the rows below it that count."""

    grid: Grid
    heading: Heading
    rows: Ints
    # For a column whose values stand only on a group's first line: the row that each is read from.
    carried: dict[int, Ints] = field(default_factory=dict)
    # Said once for the whole table.
    notices: Notices = field(default_factory=Notices)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def header_row(self) -> int:
        return self.heading.row

    @property
    def headers(self) -> Headers:
        return self.heading.headers

    def title(self, place: int) -> str:
        return quoted(self.headers[place]) if place in self.headers else letters_of(place)

    def pick(self, place: int, part: Ints | None = None) -> Column:
        """A column's cells on all rows, or on those at the ascending indices `part`."""
        rows = self.carried.get(place, self.rows)
        rows = rows if part is None else rows[part]
        if place not in self.carried:
            return self.grid.pick(place, rows)
        distinct, which = np.unique(rows, return_inverse=True)
        return self.grid.pick(place, distinct).take(which)

    def content(self, place: int) -> Content:
        sample = np.arange(0, len(self), len(self) // _SAMPLE_ROWS + 1 | 1)
        return Content(self.headers.get(place, ""), self.pick(place, sample))

    def keep(self, wanted: Flags) -> None:
        self.rows = self.rows[wanted]
        self.carried = {place: rows[wanted] for place, rows in self.carried.items()}

    def address(self, index: int, place: int | None) -> str:
        return self.grid.address(int(self.carried.get(place or 0, self.rows)[index]), place)

    def overlong(self) -> Flags:
        return self.grid.overlong(self.header_row, self.rows)

    def numbers(
        self, places: Mapping[Key, int], decimal: str | None
    ) -> tuple[dict[Key, Numbers], dict[Key, dict[int, Unit]]]:
        """These columns as numbers, and the units typed in their cells.

        The table's other columns may settle the decimal mark.
        """

        def others() -> Iterator[Column]:
            for place, header in self.headers.items():
                if place not in places.values() and squashed(header) not in RESULT_FIELDS:
                    yield self.grid.pick(place, self.rows[:1000])

        columns = {key: self.pick(place) for key, place in places.items()}
        numbers = read_numbers(columns, decimal, self.grid.decimal_hint, others)
        units = {}
        for key in (key for key, found in numbers.items() if found.unreadable):
            columns[key], units[key] = without_units(columns[key])
        if any(units.values()):
            numbers = read_numbers(columns, decimal, self.grid.decimal_hint, others)
        return numbers, units

    def column_of(self, condition: Condition) -> int:
        return find_columns(condition.called, condition.header, self.headers)[0]

    def meeting(self, conditions: Sequence[Condition]) -> Flags:
        """The rows that meet every != and, for each column, one of its = conditions."""
        kept = np.ones(len(self), dtype=bool)
        for header in dict.fromkeys(condition.header for condition in conditions):
            own = [condition for condition in conditions if condition.header == header]
            place = self.column_of(own[0])
            distinct, codes = factorise(self.pick(place).labels().tolist())
            shown = np.array([label.casefold() for label in distinct], dtype=object)
            for condition in own:
                if condition.equal and condition.value.casefold() not in shown:
                    raise UserError(
                        f"No row has {quoted(condition.value)} under {self.title(place)}."
                        f" Its values are {listed(list(map(quoted, distinct)), 8)}."
                    )
            allowed = [one.value.casefold() for one in own if one.equal]
            barred = [one.value.casefold() for one in own if not one.equal]
            kept &= ((np.isin(shown, allowed) | (not allowed)) & ~np.isin(shown, barred))[codes]
        if conditions:
            count = counted((~kept).sum(), "row")
            self.notices.reading(f"Left out, as you asked: {count}.", topic=Topic.ROWS_LEFT_OUT)
        return kept

    def tell_hidden(self, used: Flags | slice = slice(None)) -> None:
        hidden = np.intersect1d(self.rows[used], self.grid.hidden_rows, assume_unique=True)
        if len(hidden):
            shown = listed([f"row {row}" for row in hidden.tolist()], 5)
            self.notices.reading(f"Included, although hidden or filtered out: {shown}.")


def header_list(headers: Headers) -> str:
    return f"The headers are {listed([quoted(header) for header in headers.values()], 40)}."


def find_columns(
    name: str, wanted: str, headers: Headers, may_be_run: bool = False, filled: Iterable[int] = ()
) -> tuple[int, ...]:
    """The columns that `wanted` means: a header, a run a:b, or the letter of a `filled` column."""
    found = [place for place, header in headers.items() if header == wanted]
    found = found or [p for p, header in headers.items() if squashed(header) == squashed(wanted)]
    if len(found) > 1:
        letters = [letters_of(place) for place in found]
        raise UserError(
            f"Columns {listed(letters)} are each headed {quoted(wanted)}. For {name}, give the"
            " letter of the one that you mean."
        )
    if found:
        return (found[0],)
    if re.fullmatch("[A-Z]{1,3}", wanted) and place_of(wanted) in {*headers, *filled}:
        return (place_of(wanted),)
    if wanted.count(":") == 1 and may_be_run:
        ends = sorted(find_columns(name, end.strip(), headers)[0] for end in wanted.split(":"))
        return tuple(place for place in headers if ends[0] <= place <= ends[1])
    raise UserError(f"For {name}: no column is headed {quoted(wanted)}. {header_list(headers)}")


def choice(name: str, place: int, headers: Headers) -> Hint:
    """The hint to take this column: by its header, or by its letter where that is safer."""
    header = headers.get(place, "")
    is_plain = header and quoted(header)[1:-1] == header and '"' not in header
    unique = is_plain and list(map(squashed, headers.values())).count(squashed(header)) == 1
    return Hint.header(name, header) if unique else Hint(Option.COLUMN, letters_of(place), name)


def ways_to_name(name: str, offered: Sequence[int], table: Table) -> list[Words]:
    """For an input without a column: a sentence for each of the first few that could be it."""
    if not offered:
        return [Words("If it has a column, ", Hint.any_header(name), ".")]
    return [
        Words(f"If {table.title(place)} is it, ", choice(name, place, table.headers), ".")
        for place in offered[:3]
    ]


def refuse_rivals(name: str, places: Iterable[int], headers: Headers) -> UserError:
    options = [
        Words(f"If it is column {letters_of(place)}, ", choice(name, place, headers), ".")
        for place in places
    ]
    return UserError(f"More than one column could be {name}. ", Words.joined(" ", options))
