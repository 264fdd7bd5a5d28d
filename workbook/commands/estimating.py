"""What `fit` and `forecast` share: the table of --into, and the listing of their estimates."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from workbook.commands.messages import say, tell
from workbook.commands.output import LISTING_SUFFIXES, check_output, write_listing
from workbook.files.book import Book
from workbook.files.saving import check_not_in_use, replacing
from workbook.loading.answers import SALES, SKUS, Answers
from workbook.loading.sku_file import Loaded, Request, load_table
from workbook.results.columns import TERMINAL_ROWS, Listed, key_columns, print_table
from workbook.results.estimates import INTO_INPUTS, check_time_unit, estimate_changes
from workbook.wording import as_into_flag
from xlsolver.basics.arrays import Columns, Flags, Texts, as_texts
from xlsolver.basics.errors import UserError
from xlsolver.business.keys import Keys


def load_target(
    file: Path, answers: Answers, output: Path | None, force: bool, into: Path | None,
    into_sheet: str | None, into_columns: Sequence[str], used: tuple[str, ...] = INTO_INPUTS,
) -> Loaded | None:  # fmt: skip
    if into and output:
        raise UserError("Give either -o or --into, not both.")
    if (into_sheet or into_columns) and not into:
        raise UserError("--into-sheet and --into-column describe the file of --into. Name it.")
    check_output(output, file, force, LISTING_SUFFIXES)
    if not into:
        return None
    check_not_in_use(into)
    sales, skus = answers[SALES], answers[SKUS]
    for text in into_columns:
        skus.add("column", text)
    if into_sheet:
        skus.add("sheet", into_sheet)
    request = Request.of(into, skus, used)
    time_unit = sales.get("time-unit") or request.options.time_unit
    decimal = request.options.decimal or sales.get("decimal")
    options = replace(
        request.options, time_unit=time_unit, decimal=decimal, required=(), with_levels=False
    )
    try:
        loaded = load_table(replace(request, options=options))
    except UserError as error:
        raise UserError(f"--into {into.name}: {error.words.worded(as_into_flag)}") from None
    loaded.editable()
    same_file = file.exists() and into.samefile(file) and not loaded.settings
    if same_file and request.sheet in (None, sales.get("sheet")):
        raise UserError(f"{into.name} holds the sales. Name its SKU sheet with --into-sheet.")
    if "sku" not in loaded.table.sources:
        raise UserError(
            f'{into.name} has no SKU column to match by. Add --into-column sku="HEADER"'
        )
    if loaded.settings and time_unit not in (None, loaded.settings.time_unit):
        raise UserError(
            f"{into.name} is unchanged: its Settings say {loaded.settings.time_unit}, but"
            f" --time-unit says {time_unit}. Leave the option out, or change the Settings and the"
            " figures."
        )
    check_time_unit(loaded.table, into.name)
    return loaded


def write_into(
    target: Loaded, estimates: Columns, found: Flags, notes: Texts | None = None
) -> None:
    table = target.table
    changes, remarks = estimate_changes(table, estimates, found, notes)
    with replacing(target.path, target.version) as file:
        target.editable().save(file, table.grid.sheet, changes, table.decimal_mark)
    tell(remarks)
    if not target.settings:
        say(
            f"{target.path.name} does not state its time unit. Check that its other figures are"
            f" by the {table.time_unit} too, and solve it with --time-unit {table.time_unit}."
        )
    say(f"Wrote {target.path}. Any results in it are out of date until it is recomputed.")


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
