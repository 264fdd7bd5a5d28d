"""Asks about the inputs that an export lacks, and the columns that may hold them."""

from xlsolver.basics.notices import Hint, Words
from xlsolver.inputs.declared import ways_to_give
from xlsolver.tables.items import missing_columns
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.layout.table import ways_to_name


def ask_about_inputs(export: ItemExport) -> None:
    """Add the questions. Where nothing is required, another file may have what this one lacks."""
    table, options = export.table, export.options
    if not options.required:
        return
    missing = missing_columns.missing_inputs(table, table.sources, options)
    if missing:
        lines = [missing_columns.no_column_found(table, missing)]
        for name in missing:
            offer = missing_columns.how_to_give(table, name)
            ways = [offer] if offer else ways_to_name(name, [], table)
            lines.append(missing_columns.line_on_missing(name, ways))
            offered = missing_columns.columns_to_offer(table, name)
            export.explained.update(offered[: missing_columns.MOST_QUESTIONS_PER_INPUT])
        table.questions.insert(0, Words.joined("\n", lines))
    for name in missing_columns.WORTH_ASKING_ABOUT:
        is_open = all(export.is_open(way) for way in ways_to_give(name))
        is_wanted = name in options.used and name not in (*missing, *options.defaults)
        if is_open and is_wanted and not export.is_our_sheet:
            _ask_about_likely_columns(export, name)


def _ask_about_likely_columns(export: ItemExport, name: str) -> None:
    """Ask about the columns whose header hints at an optional input."""
    table = export.table
    places = [
        place
        for place in missing_columns.columns_to_offer(table, name)
        if missing_columns.has_cue_for(table.headers[place], name)
    ]
    if not places:
        return
    export.explained.update(places[: missing_columns.MOST_QUESTIONS_PER_INPUT])
    ways = Words.joined(" ", ways_to_name(name, places, table))
    table.questions.append(
        Words(f"A column may be {name}. ", ways, " If not, ", Hint.no_column(name), ".")
    )
