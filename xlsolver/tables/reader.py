"""What every kind of table shares: finding its header row and columns, and reading its cells."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from xlsolver.basics.arrays import Flags, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import listed
from xlsolver.cells.grid import Column, Grid, letters_of, place_of
from xlsolver.cells.numbers import Numbers, quoted, read_numbers
from xlsolver.tables.headers import RESULT_FIELDS, squashed

HEADER_SEARCH_ROWS = 100
DECIMAL_OPTION = "Or run again with --decimal point or --decimal comma."
OVERLONG = (
    "The line has more fields than the header, so its figures may have shifted."
    " Put quotes around any value that holds the separator."
)

Headers = dict[int, str]
Key = TypeVar("Key")


@dataclass(frozen=True)
class TableKind:
    """How to know a kind of table by a row of headers."""

    names_in: Callable[[Headers], set[str]]
    is_complete: Callable[[set[str]], bool]


@dataclass
class Table:
    """A header row, and the rows below it that count."""

    grid: Grid
    header_row: int
    headers: Headers
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def pick(self, place: int) -> Column:
        return self.grid.pick(place, self.rows)

    def address(self, index: int, place: int | None) -> str:
        return self.grid.address(int(self.rows[index]), place)

    def overlong(self) -> Flags:
        return self.grid.overlong(self.header_row, self.rows)

    def numbers(self, places: Mapping[Key, int], decimal: str | None) -> dict[Key, Numbers]:
        """These columns as numbers. The table's other columns may settle the decimal mark."""

        def others() -> Iterator[Column]:
            for place, header in self.headers.items():
                if place not in places.values() and squashed(header) not in RESULT_FIELDS:
                    yield self.grid.pick(place, self.rows[:1000])

        columns = {key: self.pick(place) for key, place in places.items()}
        return read_numbers(columns, decimal, self.grid.decimal_hint, others)


def find_header_row(grid: Grid, names_in: Callable[[Headers], set[str]]) -> tuple[int, Headers]:
    """The first row that names the most inputs or, failing that, has the most cells."""
    rows = grid.first_rows(HEADER_SEARCH_ROWS)
    if not rows:
        raise UserError(f"{f'The sheet {grid.sheet}' if grid.sheet else 'The table'} is empty.")
    scores = {row: len(names_in(headers)) for row, headers in rows.items()}
    if max(scores.values()) < 2:
        widest = max(map(len, rows.values()))
        scores = {row: int(2 * len(headers) > widest) for row, headers in rows.items()}
    row = max(scores, key=scores.__getitem__)
    return row, rows[row]


def header_list(headers: Headers) -> str:
    return f"The headers are {listed([quoted(header) for header in headers.values()], 40)}."


def find_columns(
    name: str, wanted: str, headers: Headers, may_be_run: bool = False
) -> tuple[int, ...]:
    """The columns that `--column name=wanted` means: a header, a letter or a run a:b."""
    found = [place for place, header in headers.items() if header == wanted]
    found = found or [p for p, header in headers.items() if squashed(header) == squashed(wanted)]
    if len(found) > 1:
        letters = [letters_of(place) for place in found]
        raise UserError(
            f"Columns {listed(letters)} are each headed {quoted(wanted)}."
            f" Choose one by its letter: --column {name}={letters[0]}"
        )
    if found:
        return (found[0],)
    if re.fullmatch("[A-Z]{1,3}", wanted) and place_of(wanted) in headers:
        return (place_of(wanted),)
    if wanted.count(":") == 1 and may_be_run:
        ends = sorted(find_columns(name, end.strip(), headers)[0] for end in wanted.split(":"))
        return tuple(place for place in headers if ends[0] <= place <= ends[1])
    raise UserError(
        f"--column {name}={wanted}: no column is headed {quoted(wanted)}. {header_list(headers)}"
    )


def refuse_rivals(name: str, places: Iterable[int], headers: Headers, in_excel: bool) -> UserError:
    shown = {place: quoted(headers[place]) for place in places}
    first = next(iter(shown))
    choice = shown[first] if len(set(shown.values())) == len(shown) else letters_of(first)
    mend = "Rename all but one." if in_excel else f"Choose one, such as --column {name}={choice}"
    rivals = listed([f"{header} (column {letters_of(place)})" for place, header in shown.items()])
    return UserError(f"More than one column could be {name}: {rivals}. {mend}")
