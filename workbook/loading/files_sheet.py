"""The sheet Files: its columns, and the planner's corrections in them.

Each row says in hidden cells all that it is about, so rows may be sorted, filtered and deleted.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from workbook.loading.answers import Reading
from workbook.loading.file_layout import LAYOUT_PREFIX, columns_in, layout_of
from workbook.loading.files_choices import (
    ASKED,
    DROP_DOWNS,
    FILE_KINDS,
    ROLES,
    WHOLE_FILE_QUESTIONS,
)
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Option
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.headers import squashed

__all__ = ["corrections", "layout_of", "waiting_paths"]

# What a row may be about. The last is any other option, which is kept as it was typed.
A_FILE = "file"
A_COLUMN = "column"
A_VALUE = "value"
A_QUESTION = "question"
AN_OPTION = "option"
# Between several headers or paths in one cell.
SEPARATOR = "\n"
_CHOICES_LISTED = 8


@dataclass(frozen=True)
class FilesRow:
    file: str = ""
    column: str = ""
    value: str = ""
    examples: str = ""
    taken_for: str = ""
    layout: str = ""
    # What we would make of it unaided. ASKED where only the planner has said.
    our_reading: str = ""
    drop_down: str = ""
    path: str = ""
    # What Import last wrote under Taken for, which tells a new correction from an old one.
    written: str = ""
    # The kind of table that the file was read as.
    kind: str = ""
    about: str = ""
    # Which column, value, question or option it is.
    subject: str = ""
    # For a column: what an option calls it, and its headers.
    named: str = ""
    headers: str = ""
    # Its place on the sheet, once it is there.
    number: int = 0

    @property
    def identity(self) -> tuple[str, str]:
        """The same for the same row of next week's export."""
        return self.about, self.subject.casefold()

    @property
    def is_corrected(self) -> bool:
        return self.taken_for.casefold() not in ("", ASKED, self.our_reading.casefold())

    @property
    def meaning(self) -> str | None:
        """Of the choice under Taken for. None if it is not on the list."""
        choices = DROP_DOWNS.get(self.drop_down)
        return choices.meanings.get(choices.spelled(self.taken_for)) if choices else None

    def holds_for(self, kind: str) -> bool:
        """False for what was said of the file while it was read as another kind."""
        if self.about == A_FILE or not (kind and self.kind):
            return True
        return ROLES.get(self.kind) is ROLES.get(kind)


class FilesColumn(NamedTuple):
    # Of FilesRow.
    field: str
    header: str
    # 0 hides it.
    width: float = 0


FILES_COLUMNS = (
    FilesColumn("file", "File", 28),
    FilesColumn("column", "Column", 30),
    FilesColumn("value", "Value", 22),
    FilesColumn("examples", "Examples or count of lines", 44),
    FilesColumn("taken_for", "Taken for", 24),
    FilesColumn("layout", "Layout"),
    FilesColumn("our_reading", "Our reading"),
    FilesColumn("drop_down", "List"),
    FilesColumn("path", "Waiting"),
    FilesColumn("written", "Written"),
    FilesColumn("kind", "Read as"),
    FilesColumn("about", "About"),
    FilesColumn("subject", "Subject"),
    FilesColumn("named", "Named"),
    FilesColumn("headers", "Headers"),
)
PLACES = {column.field: place for place, column in enumerate(FILES_COLUMNS, 1)}


def rows_on(sheet_grid: Grid) -> list[FilesRow]:
    """From top to bottom."""
    numbers = sheet_grid.filled_rows([PLACES["layout"]], below=0)
    cells = {field: sheet_grid.pick(place, numbers).labels() for field, place in PLACES.items()}
    rows = [
        FilesRow(**{field: labels[index] for field, labels in cells.items()}, number=number)
        for index, number in enumerate(numbers.tolist())
    ]
    return [row for row in rows if row.layout.startswith(LAYOUT_PREFIX)]


def waiting_paths(sheet_grid: Grid) -> list[Path]:
    """The files of an import that stopped for answers."""
    texts = [text for row in rows_on(sheet_grid) for text in row.path.split(SEPARATOR)]
    return [Path(text) for text in dict.fromkeys(texts) if text]


def corrections(sheet_grid: Grid, layout: str, export: Grid | None = None) -> tuple[str, Reading]:
    """The kind that the planner gave this layout, or "", and the options for reading it.

    With the `export`, a corrected column whose headers name periods is found where it is now,
    and not where it was in the file that the sheet shows.
    """
    rows = [row for row in rows_on(sheet_grid) if row.layout == layout]
    for row in rows:
        if row.is_corrected and row.meaning is None:
            raise _not_a_choice(sheet_grid, row)
    file_rows = [row for row in rows if row.about == A_FILE]
    kind = next((row.meaning or "" for row in file_rows if row.is_corrected), "")
    # A kind that is set back to our own reading also ends what was said under the other.
    shown_kind = next((row.meaning or "" for row in file_rows), "")
    corrected = corrections_in_force(rows, kind or shown_kind)
    _refuse_a_role_given_twice(sheet_grid, corrected)
    if export is not None:
        corrected = _as_named_in(export, corrected)

    reading = Reading()
    for row in corrected:
        for option, text in _options_of(row, rows):
            reading.add(option, text)
    return kind, reading


def corrections_in_force(rows: Sequence[FilesRow], kind: str) -> list[FilesRow]:
    """Of one layout's rows. A role that has just been given to a column leaves its old one."""
    corrected = [row for row in rows if row.is_corrected and row.holds_for(kind)]
    just_given = {_role_of(row) for row in rows if _is_new(row)} - {""}
    return [row for row in corrected if _is_new(row) or _role_of(row) not in just_given]


def _is_new(row: FilesRow) -> bool:
    return row.taken_for != row.written


def _role_of(row: FilesRow) -> str:
    return (row.meaning or "") if row.about == A_COLUMN else ""


def _address(sheet_grid: Grid, row: FilesRow) -> str:
    return sheet_grid.address(row.number, PLACES["taken_for"])


def _not_a_choice(sheet_grid: Grid, row: FilesRow) -> UserError:
    choices = [quoted(words) for words in DROP_DOWNS.get(row.drop_down, FILE_KINDS).meanings]
    return UserError(
        f"{_address(sheet_grid, row)}: {quoted(row.taken_for)} is not on this cell's list. Pick"
        f" one of {listed(choices, _CHOICES_LISTED)}."
    )


def _refuse_a_role_given_twice(sheet_grid: Grid, corrected: Sequence[FilesRow]) -> None:
    first_with_role: dict[str, FilesRow] = {}
    for row in filter(_role_of, corrected):
        first = first_with_role.setdefault(_role_of(row), row)
        if first.identity != row.identity:
            raise UserError(
                f"{_address(sheet_grid, first)} and {_address(sheet_grid, row)} both say"
                f" {quoted(row.taken_for)}. Keep it for one column."
            )


def _as_named_in(export: Grid, rows: Sequence[FilesRow]) -> list[FilesRow]:
    columns = {column.identity: column for column in columns_in(export)}
    renamed = []
    for row in rows:
        column = columns.get(row.subject) if row.about == A_COLUMN else None
        if column:
            renamed.append(replace(row, named=column.named, headers=SEPARATOR.join(column.headers)))
        else:
            renamed.append(row)
    return renamed


def _options_of(row: FilesRow, all_rows: Sequence[FilesRow]) -> list[tuple[str, str]]:
    """What a corrected row says, as options and their texts."""
    meaning = row.meaning or ""
    if row.about == A_COLUMN:
        if meaning:
            return [(Option.COLUMN.value, f"{meaning}={row.named}")]
        return _options_to_leave_out(row, all_rows)
    if row.about == A_VALUE:
        return [(meaning, row.subject)]
    if row.about == AN_OPTION and meaning:
        option, _, text = row.subject.partition(" ")
        return [(option, text)]
    return [
        (question.option.value, question.option_text(meaning))
        for question in WHOLE_FILE_QUESTIONS
        if question.choices.name == row.drop_down
    ]


def _options_to_leave_out(row: FilesRow, all_rows: Sequence[FilesRow]) -> list[tuple[str, str]]:
    twins = [one for one in all_rows if squashed(one.headers) == squashed(row.headers)]
    if any(one.identity != row.identity and _role_of(one) for one in twins):
        # To ignore the header would also lose the column of the same name that is in use.
        our_role = DROP_DOWNS[row.drop_down].meanings.get(row.our_reading)
        is_given_elsewhere = any(_role_of(one) == our_role for one in all_rows)
        has_role_to_free = our_role and not is_given_elsewhere
        return [(Option.COLUMN.value, f"{our_role}=")] if has_role_to_free else []
    is_a_run = row.headers != row.column
    headers = row.headers.split(SEPARATOR) if is_a_run else [row.headers]
    return [(Option.IGNORE.value, header) for header in headers]
