"""Where in a SKU table an input comes from, and what its header says about its unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from xlsolver.basics.errors import UserError
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import words_of
from xlsolver.basics.words import quoted
from xlsolver.cells.period_labels import Run
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.input_units import depends_on_pack_size, factor_for, scaling_of
from xlsolver.tables.layout.header_units import is_in_packs, span_in
from xlsolver.tables.layout.runs import chosen_run
from xlsolver.tables.layout.table import Table

# Given by this time unit, an input is its alternative: demand by the year is annual_demand.
_ALTERNATIVE_BY_UNIT = {("demand", "year"): "annual_demand", ("lead_time", "day"): "lead_time_days"}


@dataclass(frozen=True)
class Source:
    """Where an input comes from: one column, or a run of them to average."""

    name: str
    places: tuple[int, ...]
    header: str
    # The length of time that the figures are given by, if the header names one.
    span: Span = field(default_factory=Span)
    # Whether the input is a share, and its header says "%".
    percent: bool = False
    in_packs: bool = False
    # The run that gave its time unit.
    run: Run | None = None
    # Whether several columns are parts to add up, and no run.
    is_sum: bool = False

    def factor(self, time_unit: str) -> float:
        """What to multiply the cells by, for a table in this time unit."""
        return factor_for(self.name, self.span, time_unit)


def places_of(sources: Mapping[str, Source]) -> set[int]:
    """Every column that these sources read."""
    return {place for source in sources.values() for place in source.places}


def source_at(table: Table, name: str, places: tuple[int, ...]) -> Source:
    """Describe these columns as the source of an input or a label.

    The header may turn an input into its alternative: "Holding cost %" gives holding_rate.
    """
    run = None
    if len(places) > 1:
        run, places = chosen_run(table, places)
    first_header = table.headers.get(places[0], "")
    header = first_header
    if len(places) > 1:
        last_header = table.headers.get(places[-1], "")
        header = f"{first_header} to {last_header}"
    if name not in INPUTS:
        return Source(name, places, header)

    says_percent = "percent" in words_of(first_header)
    if says_percent and name == "holding_cost":
        name = "holding_rate"
    span = _span_of(name, first_header, run)
    if span.unit == "other":
        raise UserError(
            f"The header {quoted(header)} names a span of time that cannot be converted."
            f" Give {name} by the day, week, month, quarter or year, and say so in the header."
        )
    may_be_in_packs = name != "pack_size" and depends_on_pack_size(name)
    in_packs = may_be_in_packs and is_in_packs(run.stem if run else first_header)
    name = _ALTERNATIVE_BY_UNIT.get((name, span.unit), name)
    return Source(
        name=name,
        places=places,
        header=header,
        span=span,
        percent=says_percent and INPUTS[name].is_share,
        in_packs=in_packs,
        run=run,
    )


def _span_of(name: str, header: str, run: Run | None) -> Span:
    """The length of time that an input is given by. It has no unit if none is named or matters."""
    if run:
        return run.step
    if scaling_of(name):
        return span_in(header)
    return Span()
