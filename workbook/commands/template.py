"""xlsolver template"""

from datetime import date
from pathlib import Path

from workbook.commands.messages import say, tell, tell_ending, with_row_errors
from workbook.commands.opening import Opened
from workbook.commands.output import check_output
from workbook.files.opening import XLSX_SUFFIXES
from workbook.files.saving import replacing
from workbook.loading.answers import Answers
from workbook.loading.purposes import TO_FILL_A_TEMPLATE
from workbook.loading.sources import Files
from workbook.side_tables import SALES, SKUS
from workbook.template.build import template_bytes
from workbook.template.content import HEADER_ROW, TemplateContent
from workbook.template.filling import content_of, example_content
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.basics.words import listed
from xlsolver.cells.grid import MAX_ROWS
from xlsolver.inputs.declared import INPUTS


def run(output: Path, file: Path | None, files: Files, force: bool, answers: Answers) -> int:
    check_output(output, file, force, XLSX_SUFFIXES)
    with_macros = output.suffix.lower() == ".xlsm"
    options = answers[SKUS].for_skus(tuple(INPUTS))
    notices = Notices()
    if files.keys() - {SALES} and not with_macros:
        raise UserError("Only the .xlsm template has sheets for open orders and suppliers.")
    if file is None:
        if answers[SKUS].get("sheet") or options.columns or files:
            raise UserError("These options go with a table of SKUs. Name it with --from FILE.")
        if with_macros:
            content = example_content(options, date.today())
        else:
            content = TemplateContent.of_examples(False, options)
    else:
        opened = Opened.of(file, answers, files)
        sources = opened.sources
        loaded = opened.load(TO_FILL_A_TEMPLATE, sources.calendar(date.today()))
        if len(loaded.table) > MAX_ROWS - HEADER_ROW:
            raise UserError(f"{len(loaded.table):,} SKUs do not fit on the template's sheet.")
        options = sources.settings.under(options) if sources.settings else options
        content = content_of(loaded, sources, options, with_macros, notices)
        tell(notices.of(Level.READING))
        notices[:0] = opened.notices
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
    return tell_ending(with_row_errors(content.fields, notices))
