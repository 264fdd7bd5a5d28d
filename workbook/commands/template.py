"""xlsolver template"""

from datetime import date
from pathlib import Path

from workbook.commands.messages import say, tell_errors
from workbook.commands.output import check_output
from workbook.commands.weekly import load_week, tell_reading
from workbook.files.opening import XLSX_SUFFIXES
from workbook.files.saving import replacing
from workbook.loading.account import Account
from workbook.loading.answers import OPEN_ORDERS, SALES, SKUS, SUPPLIERS, Answers
from workbook.template.build import template_bytes
from workbook.template.content import HEADER_ROW, TemplateContent
from workbook.template.filling import TEMPLATE, content_of, example_content
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import listed
from xlsolver.cells.grid import MAX_ROWS
from xlsolver.inputs.declared import INPUTS


def run(
    output: Path, file: Path | None, sales: Path | None, open_orders: Path | None,
    suppliers: Path | None, force: bool, answers: Answers,
) -> int:  # fmt: skip
    check_output(output, file, force, XLSX_SUFFIXES)
    with_macros, reading = output.suffix.lower() == ".xlsm", answers[SKUS]
    files = {SALES: sales, OPEN_ORDERS: open_orders, SUPPLIERS: suppliers}
    options, account = reading.for_skus(tuple(INPUTS)), Account()
    if (open_orders or suppliers) and not with_macros:
        raise UserError("Only the .xlsm template has sheets for open orders and suppliers.")
    if file is None:
        if reading.get("sheet") or options.columns or any(files.values()):
            raise UserError("These options go with a table of SKUs. Name it with --from FILE.")
        content = TemplateContent.of_examples(False, options)
        content = example_content(options, date.today()) if with_macros else content
        table = content.table
    else:
        week, loaded = load_week(file, answers, files, TEMPLATE)
        table, account = week.table, week.account
        if len(table) > MAX_ROWS - HEADER_ROW:
            raise UserError(f"{len(table):,} SKUs do not fit on the template's sheet.")
        options = loaded.settings.under(options) if loaded.settings else options
        content = content_of(week, options, with_macros)
        tell_reading(account)
    data = template_bytes(content)
    with replacing(output) as target:
        target.write(data)
    if content.dropped_limits:
        say(
            "The formulas of an .xlsx template apply no limits, so its results may break these:"
            f" {listed(content.dropped_limits)}. Their columns are left out. To honour limits, use"
            " xlsolver solve, or the .xlsm template."
        )
    say(f"Wrote {output}. Open it in Excel and follow the Start sheet.")
    return tell_errors(content.fields, table, account)
