"""An export's demand, where no header gives it by a unit of time."""

from xlsolver.basics.notices import Hint
from xlsolver.inputs.declared import ways_to_give
from xlsolver.tables.items.demand_run import demand_from_run, with_span_from_run
from xlsolver.tables.items.export_headers import may_be_total_sold, year_in
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.missing_columns import could_be_figure
from xlsolver.tables.items.source import source_at
from xlsolver.tables.layout.header_units import span_in


def map_demand(export: ItemExport) -> None:
    """Take a run of periods, or a total whose period can be told. Other totals stay unused."""
    table, options = export.table, export.options
    if "demand" in table.sources:
        export.add(with_span_from_run(table, table.sources["demand"]))
    is_missing = all(export.is_open(name) for name in ways_to_give("demand"))
    if not is_missing or "demand" in options.defaults or "demand" not in options.required:
        return

    totals = [
        place
        for place in export.unused
        if may_be_total_sold(table.headers[place])
        and not span_in(table.headers[place]).unit
        and could_be_figure(table, place, "demand")
    ]
    for place in totals:
        source = with_span_from_run(table, source_at(table, "demand", (place,)))
        if source.run and place not in source.run.places:
            export.add(source)
            return
    with export.gathering_questions():
        run = demand_from_run(table, set(table.roles))
        of_one_year = [place for place in totals if year_in(table.headers[place])]
        if run:
            export.add(run)
        elif len(of_one_year) == 1:
            _take_as_a_year(export, of_one_year[0])


def _take_as_a_year(export: ItemExport, place: int) -> None:
    """Read "Units sold 2025" as a year's demand. Only the planner knows if the year was whole."""
    table = export.table
    header = table.headers[place]
    export.take("annual_demand", place)
    table.notices.check(
        f"{table.title(place)} is read as the sales of all of {year_in(header)}. If that year had"
        ' not ended, the demand is too low: put the period in the header, as in "Sold in 9'
        ' months". If it is a whole year, ',
        Hint.header("annual_demand", header),
        ".",
    )
