"""xlsolver template"""

from pathlib import Path

from workbook.commands.messages import say, tell_ending, telling_the_reading, with_row_errors
from workbook.commands.options import calendar_of
from workbook.commands.output import check_output_apart
from workbook.files.opening import XLSX_SUFFIXES
from workbook.files.saving import replacing
from workbook.loading.answers import Answers
from workbook.loading.loader import load
from workbook.loading.purposes import TO_FILL_A_TEMPLATE, TO_FILL_A_WORKBOOK
from workbook.loading.sku_file import SkuFile
from workbook.loading.sources import Files, Sources
from workbook.side_tables import SALES, SKUS
from workbook.template.build import template_bytes
from workbook.template.content import HEADER_ROW, TemplateContent
from workbook.template.filling import content_of, example_content
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import listed
from xlsolver.cells.grid import MAX_ROWS
from xlsolver.inputs.declared import INPUTS


def run(
    output: Path,
    file: Path | None,
    files: Files,
    answers: Answers,
    empty: bool,
    today: str | None,
    force: bool,
) -> int:
    check_output_apart(output, file, files, force, XLSX_SUFFIXES)
    with_macros = output.suffix.lower() == ".xlsm"
    options = answers[SKUS].for_skus(tuple(INPUTS))
    notices = Notices()
    if (empty or files.keys() - {SALES}) and not with_macros:
        raise UserError(
            "Only the .xlsm template has sheets for open orders, suppliers and events, or can start"
            " empty."
        )
    if empty and (file or files):
        raise UserError("Give either --empty or files to fill it with, not both.")
    if file or SALES in files:
        content = _filled(file, files, answers, today, with_macros, notices)
    elif answers[SKUS].get("sheet") or options.columns or files:
        raise UserError("These options go with a table of SKUs. Name it with --from FILE.")
    elif empty:
        content = TemplateContent.empty(options)
    elif with_macros:
        content = example_content(options, calendar_of(None, today).day)
    else:
        content = TemplateContent.of_examples(False, options)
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
    # With sales, what is missing can be imported or typed later, and two costs are assumed.
    has_sales = SALES in content.listings
    return tell_ending(
        notices
        if has_sales and not content.table.faults
        else with_row_errors(content.fields, notices)
    )


def _filled(
    file: Path | None,
    files: Files,
    answers: Answers,
    today: str | None,
    with_macros: bool,
    notices: Notices,
) -> TemplateContent:
    """Without a `file`, the SKUs are those of the sales."""
    sources = (
        Sources.of_file(SkuFile.open(file, answers[SKUS]), answers) if file else Sources(answers)
    )
    sources = sources.with_files(files)
    purpose = TO_FILL_A_WORKBOOK if sources.has_sales else TO_FILL_A_TEMPLATE
    options = answers[SKUS].for_skus(tuple(INPUTS))
    options = sources.settings.under(options) if sources.settings else options
    with telling_the_reading(notices):
        loaded = load(sources, purpose, calendar_of(sources.settings, today), notices)
        if len(loaded.table) > MAX_ROWS - HEADER_ROW:
            raise UserError(f"{len(loaded.table):,} SKUs do not fit on the template's sheet.")
        return content_of(loaded, sources, options, with_macros, notices)
