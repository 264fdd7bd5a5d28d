"""xlsolver template"""

from dataclasses import replace
from pathlib import Path

from workbook.commands.messages import load_and_tell, say, tell_errors
from workbook.commands.output import check_output
from workbook.files.opening import XLSX_SUFFIXES
from workbook.files.saving import replacing
from workbook.loading.answers import SKUS, Answers
from workbook.loading.tables import Request
from workbook.template.build import template_bytes
from workbook.template.content import HEADER_ROW, Content
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import listed
from xlsolver.cells.grid import MAX_ROWS
from xlsolver.inputs.declared import INPUTS


def run(output: Path, file: Path | None, force: bool, answers: Answers) -> int:
    check_output(output, file, force, XLSX_SUFFIXES)
    with_macros = output.suffix.lower() == ".xlsm"
    request = Request.of(file or output, answers[SKUS], used=tuple(INPUTS))
    if file is None:
        if request.sheet or request.options.columns:
            raise UserError(
                "--sheet and --column say how to read a file. Name it with --from FILE."
            )
        content = Content.of_examples(with_macros, request.options)
    else:
        # What is missing can be typed into the template afterwards.
        loaded = load_and_tell(
            replace(request, options=replace(request.options, required=("demand",)))
        )
        if len(loaded.table) > MAX_ROWS - HEADER_ROW:
            raise UserError(f"{len(loaded.table):,} SKUs do not fit on the template's sheet.")
        options = loaded.settings.under(request.options) if loaded.settings else request.options
        content = Content.of_table(with_macros, options, loaded.table)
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
    return tell_errors(content.fields, loaded.table if file else content.table)
