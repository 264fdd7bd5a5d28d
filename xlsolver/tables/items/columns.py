"""The columns that a job expects of a SKU table, and whether a row of headers has them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from xlsolver.basics.units import length_in
from xlsolver.cells.period_labels import runs_in
from xlsolver.inputs.declared import (
    LABELS,
    REQUIRED,
    SOLVER_INPUTS,
    ways_to_give,
)
from xlsolver.tables.items.export_headers import name_in_export
from xlsolver.tables.layout.headers import (
    Headers,
    meaning_of,
    squashed,
)
from xlsolver.tables.layout.table import (
    Condition,
    TableKind,
)


@dataclass(frozen=True)
class SkuOptions:
    """What the user has said about a table, beyond its cells."""

    # By input: a header, a column's letter, a run such as "Jan:Dec", or "" for no column.
    columns: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, float] = field(default_factory=dict)
    time_unit: str | None = None
    decimal: str | None = None
    # Inputs that the job does not use cannot fail it.
    used: tuple[str, ...] = SOLVER_INPUTS
    required: tuple[str, ...] = REQUIRED
    # In Excel a number in doubt fails only its row, as the cell can be retyped.
    in_excel: bool = False
    # On our own template, a planner's added column must not compete with ours.
    own_names_win: bool = False
    where: tuple[Condition, ...] = ()
    # Whether the lines with one value count, and the headers of columns that are of no concern.
    kinds: tuple[Condition, ...] = ()
    ignored: tuple[str, ...] = ()
    # Where the table gives demand_sd, the inputs of min and max are used too.
    with_levels: bool = True
    # Whether it is a business's export of items or stock, with its statuses, lots and dates.
    # Its questions are then left in `questions`, for the caller to ask with those of other files.
    as_business: bool = False
    # For such an export's dates: "dmy", "mdy" or "ymd".
    date_order: str | None = None
    # The unit that was typed after the default for `period`, if any.
    period_unit: str = ""

    def defaults_in(self, time_unit: str) -> dict[str, float]:
        defaults = dict(self.defaults)
        if self.period_unit:
            defaults["period"] *= length_in(self.period_unit, time_unit)
        return defaults


def inputs_named(headers: Headers, options: SkuOptions) -> set[str]:
    """The inputs that a row would give if it were the header row."""
    names = set()
    for header in headers.values():
        meaning = meaning_of(header)
        if meaning:
            names.add(meaning.name)
        elif options.as_business and (name := name_in_export(header)):
            names.add(name)
    squashed_headers = {squashed(header) for header in headers.values()}
    for name, column in options.columns.items():
        # A run, such as "Jan:Dec", is known by its first header.
        start_of_run, _, _ = column.partition(":")
        if squashed(column) in squashed_headers or squashed(start_of_run) in squashed_headers:
            names.add(name)
    if "sku" in names and runs_in(headers, {}):
        names.add("demand")
    return names


def sku_kind(options: SkuOptions) -> TableKind:
    """How to know a SKU table by its headers, among a file's other tables."""

    def is_complete(named: set[str]) -> bool:
        """Whether these columns and the defaults give all that the job requires."""
        given = named | set(options.defaults)
        has_required = all(given.intersection(ways_to_give(name)) for name in options.required)
        has_figures = bool(named - set(LABELS))
        return has_required and has_figures

    return TableKind(lambda headers: inputs_named(headers, options), is_complete)
