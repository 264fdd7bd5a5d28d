"""The rows of the sheet Files for one export: how it was read, what is asked, and what was said."""

from collections.abc import Sequence
from dataclasses import replace

from workbook.loading.answers import Reading
from workbook.loading.exports import Export, Understood
from workbook.loading.file_layout import FileColumn, columns_under
from workbook.loading.files_choices import (
    APPLIES,
    ASKED,
    COUNTS,
    DOES_NOT_COUNT,
    FILE_KINDS,
    IGNORED,
    NOT_USED,
    ROLES,
    SWITCH,
    VERDICTS,
    WHOLE_FILE_QUESTIONS,
    DropDown,
    WholeFileQuestion,
    role_words,
)
from workbook.loading.files_sheet import (
    A_COLUMN,
    A_FILE,
    A_QUESTION,
    A_VALUE,
    AN_OPTION,
    SEPARATOR,
    FilesRow,
)
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.words import capitalised, counted
from xlsolver.tables.layout.column_naming import find_columns
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.layout.table import Table
from xlsolver.tables.recognising import likely_kinds
from xlsolver.tables.sampling import sample_of

_SAMPLE_ROWS = 200
_WHOLE_FILE = "(the whole file)"
_VERDICT_WORDS = {True: COUNTS, False: DOES_NOT_COUNT, None: ASKED}


def rows_for(understood: Understood) -> list[FilesRow]:
    """Whatever the export's options settle has ASKED as our reading, and so is a correction."""
    export = understood.export
    if export.kind not in ROLES:
        # What a column may be depends on what the file is.
        return [_file_row(export), *_with_options([], export.reading, None, export.kind)]
    parts = understood.questions.parts if understood.questions else ()
    hints = [part for part in parts if isinstance(part, Hint)]
    table = understood.table
    if table is None:
        table = sample_of(export.grid, _SAMPLE_ROWS).table

    rows = _question_rows(hints)
    for column in columns_under(table.heading):
        row = _column_row(column, table, ROLES[export.kind])
        if understood.table is None:
            row = _reading_as(row, "")
        rows.append(_with_questions(row, column, table, hints))
        rows += _value_rows(column, table)
    return [_file_row(export), *_with_options(rows, export.reading, table, export.kind)]


def _reading_as(row: FilesRow, words: str) -> FilesRow:
    return replace(row, taken_for=words, our_reading=words)


def _said_to_be(row: FilesRow, words: str) -> FilesRow:
    return replace(row, taken_for=words, our_reading=ASKED)


def _file_row(export: Export) -> FilesRow:
    likely = [FILE_KINDS.words_for(kind) for kind in likely_kinds(export.grid)]
    return FilesRow(
        column=_WHOLE_FILE,
        examples="" if export.kind else f"{capitalised(' or '.join(likely))}?",
        taken_for=FILE_KINDS.words_for(export.kind) or ASKED,
        our_reading=likely[0] if export.kind and len(likely) == 1 else ASKED,
        drop_down=FILE_KINDS.name,
        about=A_FILE,
    )


def _column_row(column: FileColumn, table: Table, roles: DropDown) -> FilesRow:
    role = next((table.roles[place] for place in column.places if place in table.roles), "")
    words = role_words(role) if role else NOT_USED
    if all(place in table.heading.ignored for place in column.places):
        words = IGNORED
    row = FilesRow(
        column=column.title,
        examples=table.samples(column.places[0]),
        drop_down=roles.name,
        about=A_COLUMN,
        subject=column.identity,
        named=column.named,
        headers=SEPARATOR.join(column.headers),
    )
    return _reading_as(row, words)


def _with_questions(
    row: FilesRow, column: FileColumn, table: Table, hints: Sequence[Hint]
) -> FilesRow:
    """The row of a column, asked about if a hint offers it for a role, or offers to ignore it."""
    is_free = row.taken_for in (NOT_USED, "")
    roles = []
    is_doubted = False
    for hint in hints:
        if hint.option not in (Option.COLUMN, Option.IGNORE):
            continue
        if _is_any_header(hint):
            is_meant = is_free
        else:
            is_meant = _places_named(hint.value, table)[:1] == column.places[:1]
        if is_meant and hint.option is Option.COLUMN:
            roles.append(role_words(hint.name))
        is_doubted |= is_meant
    has_values_asked = any(one.counts is None and one.place in column.places for one in table.kinds)
    if roles:
        return replace(_reading_as(row, ASKED), value=f"{' or '.join(dict.fromkeys(roles))}?")
    return _reading_as(row, ASKED) if is_doubted and not has_values_asked else row


def _is_any_header(hint: Hint) -> bool:
    return hint.value == Hint.any_header(hint.name).value


def _places_named(named: str, table: Table) -> tuple[int, ...]:
    """Nothing where the file has no such column."""
    headers = dict(sorted((table.headers | table.heading.ignored).items()))
    try:
        return find_columns("", named, headers, may_be_run=True)
    except UserError:
        return ()


def _value_row(header: str, value: str) -> FilesRow:
    return FilesRow(
        column=header,
        value=value or "(blank)",
        drop_down=VERDICTS.name,
        about=A_VALUE,
        subject=f"{header}={value}",
    )


def _value_rows(column: FileColumn, table: Table) -> list[FilesRow]:
    """The commonest first."""
    kinds = [one for one in table.kinds if one.place in column.places]
    rows = []
    for kind in sorted(kinds, key=lambda one: -one.lines):
        row = _value_row(table.headers.get(kind.place, ""), kind.value)
        row = replace(row, examples=counted(kind.lines, "line"))
        rows.append(_reading_as(row, _VERDICT_WORDS[kind.counts]))
    return rows


def _question_row(question: WholeFileQuestion) -> FilesRow:
    return FilesRow(
        column=_WHOLE_FILE,
        value=question.title,
        drop_down=question.choices.name,
        about=A_QUESTION,
        subject=question.choices.name,
    )


def _option_row(option: str, text: str) -> FilesRow:
    typed = f"{option} {text}"
    return FilesRow(
        column=_WHOLE_FILE,
        value="Typed answer",
        examples=typed,
        drop_down=SWITCH.name,
        about=AN_OPTION,
        subject=typed,
    )


def _question_rows(hints: Sequence[Hint]) -> list[FilesRow]:
    asked = {(hint.option, hint.name) for hint in hints}
    return [
        _reading_as(_question_row(question), ASKED)
        for question in WHOLE_FILE_QUESTIONS
        if (question.option, question.name) in asked
    ]


def _with_options(
    rows: list[FilesRow], reading: Reading, table: Table | None, kind: str
) -> list[FilesRow]:
    """Each option is shown in the row that it is about, or else in a new one."""
    by_identity = {row.identity: row for row in rows}
    for (option, _), text in reading.options.items():
        said = _column_said(option, text, reading, table, kind) or _other_said(option, text)
        row = by_identity.get(said.identity, said)
        by_identity[said.identity] = _said_to_be(row, said.taken_for)
    return list(by_identity.values())


def _column_said(
    option: str, text: str, reading: Reading, table: Table | None, kind: str
) -> FilesRow | None:
    """The row of the column that an option is about, if it is about the whole of one."""
    if table is None:
        return None
    columns = columns_under(table.heading)
    if option == Option.IGNORE.value:
        ignored = set(map(squashed, reading.all(option)))
        for column in columns:
            headers = set(map(squashed, column.headers))
            if squashed(text) in headers and headers <= ignored:
                return FilesRow(taken_for=IGNORED, about=A_COLUMN, subject=column.identity)
    if option == Option.COLUMN.value:
        role, _, named = text.partition("=")
        places = _places_named(named.strip(), table)
        meanings = ROLES[kind].meanings.items()
        spelling = squashed(role.replace("-", "_"))
        words = next((words for words, one in meanings if squashed(one) == spelling), "")
        for column in columns:
            if words and places and places == _places_named(column.named, table):
                return FilesRow(taken_for=words, about=A_COLUMN, subject=column.identity)
    return None


def _other_said(option: str, text: str) -> FilesRow:
    if verdict := VERDICTS.words_for(option):
        header, _, value = text.partition("=")
        return _said_to_be(_value_row(header.strip(), value.strip()), verdict)
    for question in WHOLE_FILE_QUESTIONS:
        for words, meaning in question.choices.meanings.items():
            if (option, text) == (question.option.value, question.option_text(meaning)):
                return _said_to_be(_question_row(question), words)
    return _said_to_be(_option_row(option, text), APPLIES)
