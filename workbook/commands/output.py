"""Checks and writes a command's output file."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from workbook.commands.messages import say
from workbook.files.book import Book
from workbook.files.delimited import DelimitedBook
from workbook.files.opening import TEXT_SUFFIXES
from workbook.files.saving import check_target, replacing
from workbook.loading.sources import Files
from workbook.results.columns import Listed, dialect_for_excel, print_csv, write_csv
from xlsolver.basics.errors import UserError

STANDARD_OUTPUT = Path("-")
LISTING_SUFFIXES = (".xlsx", *TEXT_SUFFIXES)


def check_output(
    output: Path | None, source: Path | None, force: bool, suffixes: tuple[str, ...]
) -> None:
    if output is None or (output == STANDARD_OUTPUT and ".csv" in suffixes):
        return
    if source and output.exists() and source.exists() and output.samefile(source):
        raise UserError(
            f"{output.name} is the file being read. Choose another name for the output."
        )
    check_target(output, suffixes, force)


def write_listing(
    output: Path, sheets: Mapping[str, Sequence[Listed]], source: Book, decimal_mark: str
) -> None:
    """A text file takes the first of the sheets, in the dialect of the source."""
    columns = next(iter(sheets.values()))
    if output == STANDARD_OUTPUT:
        print_csv(columns)
        return
    with replacing(output) as file:
        if output.suffix.lower() != ".xlsx":
            if isinstance(source, DelimitedBook):
                dialect, comma = source.dialect, source.uses_decimal_comma(decimal_mark)
            else:
                dialect, comma = dialect_for_excel(columns), False
            write_csv(file, columns, dialect.for_name(output.name), comma)
        else:
            from workbook.sheets.tables import write_xlsx

            write_xlsx(file, sheets)
    say(f"Wrote {output}.")


def check_output_apart(
    output: Path | None, file: Path | None, files: Files, force: bool, suffixes: tuple[str, ...]
) -> None:
    """As `check_output`, for a command that reads several files."""
    for source in (file, *(path for paths in files.values() for path in paths)):
        check_output(output, source, force, suffixes)
