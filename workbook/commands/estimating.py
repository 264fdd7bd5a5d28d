"""What `fit` and `forecast` share: the table of --into, and the listing of their estimates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from workbook.commands.messages import say, tell
from workbook.commands.output import LISTING_SUFFIXES, check_output, write_listing
from workbook.files.book import Book
from workbook.files.edits import Changes
from workbook.files.saving import check_not_in_use, replacing
from workbook.loading.answers import Answers
from workbook.loading.sku_file import SkuFile
from workbook.results.columns import TERMINAL_ROWS, Listed, key_columns, print_table
from workbook.results.estimates import check_time_unit
from workbook.side_tables import SALES, SKUS
from workbook.wording import as_into_flag
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.business.keys import Keys
from xlsolver.tables.items.sku_table import SkuTable


@dataclass(frozen=True)
class Destination:
    """The options that say where the estimates go."""

    output: Path | None
    force: bool
    into: Path | None
    into_sheet: str | None
    into_columns: Sequence[str]


@dataclass(frozen=True)
class Target:
    """The table of --into."""

    file: SkuFile
    table: SkuTable

    def write(self, changes: Changes, remarks: Notices) -> None:
        file, table = self.file, self.table
        with replacing(file.path, file.version) as stream:
            file.editable().save(stream, table.grid.sheet, changes, table.decimal_mark)
        tell(remarks)
        if not file.settings:
            say(
                f"{file.path.name} does not state its time unit. Check that its other figures are"
                f" by the {table.time_unit} too, and solve it with --time-unit {table.time_unit}."
            )
        say(f"Wrote {file.path}. Any results in it are out of date until it is recomputed.")


def load_target(
    sales_file: Path, answers: Answers, destination: Destination, used: tuple[str, ...]
) -> Target | None:
    """`used` names the inputs to read from it."""
    into = destination.into
    if into and destination.output:
        raise UserError("Give either -o or --into, not both.")
    if (destination.into_sheet or destination.into_columns) and not into:
        raise UserError("--into-sheet and --into-column describe the file of --into. Name it.")
    check_output(destination.output, sales_file, destination.force, LISTING_SUFFIXES)
    if not into:
        return None
    check_not_in_use(into)
    sales, skus = answers[SALES], answers[SKUS]
    for text in destination.into_columns:
        skus.add("column", text)
    if destination.into_sheet:
        skus.add("sheet", destination.into_sheet)
    options = replace(
        skus.for_skus(used),
        time_unit=sales.get("time-unit") or skus.get("time-unit"),
        decimal=skus.get("decimal") or sales.get("decimal"),
        required=(),
        with_levels=False,
    )
    try:
        file = SkuFile.open(into, skus)
        target = Target(file, file.table(options, skus.get("sheet")))
    except UserError as error:
        raise UserError(f"--into {into.name}: {error.words.worded(as_into_flag)}") from None
    file.editable()
    is_same_file = sales_file.exists() and into.samefile(sales_file) and not file.settings
    if is_same_file and skus.get("sheet") in (None, sales.get("sheet")):
        raise UserError(f"{into.name} holds the sales. Name its SKU sheet with --into-sheet.")
    _check_target(target, options.time_unit)
    return target


def _check_target(target: Target, time_unit: str | None) -> None:
    name, settings = target.file.path.name, target.file.settings
    if "sku" not in target.table.sources:
        raise UserError(f'{name} has no SKU column to match by. Add --into-column sku="HEADER"')
    if settings and time_unit not in (None, settings.time_unit):
        raise UserError(
            f"{name} is unchanged: its Settings say {settings.time_unit}, but --time-unit says"
            f" {time_unit}. Leave the option out, or change the Settings and the figures."
        )
    check_time_unit(target.table, name)


def show(
    keys: Keys, columns: list[Listed], basis: str, output: Path | None, book: Book, mark: str
) -> None:
    """The last of the columns holds the notes."""
    say(basis)
    if output:
        stated = Listed("basis", as_texts([basis]), width=70, wraps=True)
        sheets = {"Estimates": [*key_columns(keys), *columns], "Basis": [stated]}
        write_listing(output, sheets, book, mark)
        return
    print_table([*key_columns(keys), *columns[:-1]])
    for name, note in zip(keys.names()[:TERMINAL_ROWS], columns[-1].values, strict=False):
        if note:
            print(f"{name}: {note}")
