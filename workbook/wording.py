"""How a hint reads in each place: as a command's flag, or as a line on the Settings sheet."""

from workbook.side_tables import SIDE_TABLES, SKUS
from xlsolver.basics.notices import Hint, Option, Wording, change_the_cells
from xlsolver.inputs.declared import header_of

SETTINGS = "settings"
"""As a hint's table: a default for all SKUs, which a workbook keeps on its Settings sheet."""


def as_flag(main: str) -> Wording:
    """For a command whose main file holds this kind of table. Its plain flags are about that."""

    def wording(hint: Hint) -> str:
        if hint.table in ("", main, SETTINGS):
            return f"add --{_option(hint, hint.shown_value)}"
        return _answer_flag(hint, hint.table)

    return wording


def as_into_flag(hint: Hint) -> str:
    """For the table of SKUs that --into names, which has two flags of its own."""
    if hint.option in (Option.COLUMN, Option.SHEET):
        return f"add --into-{_option(hint, hint.shown_value)}"
    return _answer_flag(hint, "skus")


def as_answer(hint: Hint) -> str:
    """For the buttons. A hint that names no table is about the planner's own cells."""
    if not hint.table:
        return change_the_cells(hint)
    if hint.table == SETTINGS:
        label = '"I order every"' if hint.name == "period" else header_of(hint.name)
        return f"fill in {label} on the Settings sheet"
    if hint.table not in (SKUS, *SIDE_TABLES):
        return "say so on the sheet Files"
    return f'type "{_answer_line(hint, hint.table)}" under Answers on the Settings sheet'


def _answer_flag(hint: Hint, table: str) -> str:
    return f'add --answer "{_answer_line(hint, table)}"'


def _answer_line(hint: Hint, table: str) -> str:
    # The whole line is shown in quotes, so its value has none.
    return f"{table}: {_option(hint, hint.value)}"


def _option(hint: Hint, value: str) -> str:
    if hint.name:
        return f"{hint.option.value} {hint.name}={value}"
    return f"{hint.option.value} {value}"
