"""A table of one SKU a row: cells to clean columns to results.

INV_POLICY, the buttons and the commands all come through here.
"""

from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

import numpy as np

from xlsolver.basics.arrays import (
    Columns,
    Ints,
    Texts,
    add_note,
    as_texts,
    blanks,
    factorise,
    no_texts,
)
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.basics.words import listed, typed
from xlsolver.cells.grid import Grid, letters_of
from xlsolver.cells.labels import as_seen
from xlsolver.cells.numbers import Numbers, Unreadable, quoted
from xlsolver.cycle.policies import Fields, Solution, solve_columns
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.declared import ALL_INPUTS, ALTERNATIVES, INPUTS, SOLVER_INPUTS, ways_to_give
from xlsolver.tables.headers import meaning_of, squashed
from xlsolver.tables.reader import (
    DECIMAL_OPTION,
    OVERLONG,
    Table,
    find_header_row,
    refuse_rivals,
)
from xlsolver.tables.sku_columns import Options, Source, inputs_named, map_columns
from xlsolver.tables.sku_rows import sku_rows


@dataclass
class SkuTable(Table):
    sources: dict[str, Source]
    labels: Texts
    time_unit: str
    notes: Texts
    # What the cells hold, in the table's time unit; and that with defaults in the blanks.
    given: Columns = field(default_factory=dict)
    columns: Columns = field(default_factory=dict)
    faults: Faults = field(default_factory=dict)
    # Said once for the whole table.
    messages: list[str] = field(default_factory=list)
    defaults_used: list[str] = field(default_factory=list)
    decimal_mark: str = ""

    @property
    def mapped_places(self) -> set[int]:
        return {place for source in self.sources.values() for place in source.places}

    def faults_in(self, names: tuple[str, ...]) -> Faults:
        return {
            index: found
            for index, faults in self.faults.items()
            if (found := [fault for fault in faults if fault.name in names])
        }

    def solved_from(self, names: tuple[str, ...]) -> Solution:
        """The solution from these inputs alone, with notes that do not name the cells yet."""
        columns = {name: column for name, column in self.columns.items() if name in names}
        return solve_columns(columns, len(self), self.time_unit, self.faults_in(names))

    def explain(self, index: int, faults: list[Fault]) -> str:
        """A row's faults, each with its place."""
        if not self.grid.has_addresses:
            return " ".join(fault.message for fault in faults)
        label = f" ({quoted(self.labels[index])[1:-1]})" if "sku" in self.sources else ""
        sentences = []
        for fault in faults:
            source = self.sources.get(fault.name)
            place = fault.place or (source.places[0] if source else None)
            where = self.address(index, place)
            sentences.append(f"{where}{label}: {fault.message}")
            label = ""
        return " ".join(sentences)

    def inputs_on(self, rows: Ints, names: tuple[str, ...] = SOLVER_INPUTS) -> dict[str, Any]:
        """Keywords for the functions of `xlsolver`, for rows that have no faults."""
        columns = {name: self.columns[name][rows] for name in names if name in self.columns}
        return {**columns, "time_unit": self.time_unit}

    def describe_mapping(self) -> dict[str, str]:
        described = {}
        for name, source in self.sources.items():
            ends = dict.fromkeys(letters_of(source.places[end]) for end in (0, -1))
            text = f"{quoted(source.header)} ({':'.join(ends)})"
            if len(source.places) > 1:
                text += f", the average of {len(source.places)} columns"
            if name != "sku" and source.factor(self.time_unit) != 1:
                text += (
                    f", converted from {source.time_unit}s (x {source.factor(self.time_unit):.6g})"
                )
            described[name] = text
        return described


def read_table(grid: Grid, options: Options) -> SkuTable:
    header_row, headers = find_header_row(grid, lambda row: inputs_named(row, options))
    sources = map_columns(headers, options)
    rows, labels, messages = sku_rows(grid, header_row, headers, sources)
    time_unit = options.time_unit or DEFAULT_TIME_UNIT
    run = sources.get("demand")
    if not options.time_unit and run and len(run.places) > 1 and run.time_unit == "month":
        time_unit = "month"
        messages.append(f"The time unit is the month, as the columns {run.header} are months.")
    table = SkuTable(
        grid, header_row, headers, rows, sources, labels, time_unit, no_texts(len(rows))
    )
    table.messages += messages + _unused_columns(table)
    _read_inputs(table, options)
    _refuse_double_inputs(table, options)
    _apply_defaults(table, options)
    _finish_labels(table)
    return table


def solve_table(table: SkuTable, checked: tuple[str, ...] = SOLVER_INPUTS) -> Fields:
    """Each row's results. A fault in one of the `checked` inputs makes its row an error."""
    # A fault without a name is that of a whole line.
    solution = table.solved_from(("", *checked))
    notes = solution.fields["note"]
    for index, found in solution.faults.items():
        notes[index] = table.explain(index, found)
    noted = table.notes != ""
    add_note(notes, noted, table.notes[noted])
    return solution.fields


def faults_of(name: str, numbers: Numbers, place: int | None = None) -> dict[int, Fault]:
    """The cells of one input that are not numbers of the right kind. Blanks them in `numbers`."""
    unreadable = dict(numbers.unreadable)
    if not ALL_INPUTS[name].is_share:
        hint = ", or head the column holding_rate" if name == "holding_cost" else ""
        for index in (numbers.percent & ~np.isnan(numbers.values)).nonzero()[0].tolist():
            shown = typed(numbers.values[index] * 100)
            words = f"is {shown}%, but is not a percentage. Type a plain number{hint}."
            unreadable[index], numbers.values[index] = Unreadable(Cause.TEXT, words), np.nan
    return {
        index: Fault(name, why.cause, f"{name} {why.words}", why.excel_error, place)
        for index, why in unreadable.items()
    }


def _read_inputs(table: SkuTable, options: Options) -> None:
    sources = [source for source in table.sources.values() if source.name != "sku"]
    places = {(source.name, place): place for source in sources for place in source.places}
    numbers = table.numbers(places, options.decimal)
    table.decimal_mark = next((found.mark for found in numbers.values() if found.mark), "")
    for index in table.overlong().nonzero()[0].tolist():
        table.faults[index] = [Fault("", Cause.TEXT, OVERLONG)]
    for (name, place), found in numbers.items():
        for index, fault in faults_of(name, found, place).items():
            why = found.unreadable.get(index)
            if why and why.undecided and not options.in_excel:
                raise UserError(f"{table.explain(index, [fault])} {DECIMAL_OPTION}")
            table.faults.setdefault(index, []).append(fault)
    for source in sources:
        run = [numbers[source.name, place] for place in source.places]
        if source.percent:
            _read_as_percent(table, source, run[0])
        values = run[0].values if len(run) == 1 else _average(table, source, run)
        factor = source.factor(table.time_unit)
        table.given[source.name] = values if factor == 1 else values * factor
    if "holding_rate" in table.given:
        rate = table.given["holding_rate"]
        written_out = numbers["holding_rate", table.sources["holding_rate"].places[0]].percent
        high = (rate > 1) & (rate <= INPUTS["holding_rate"].maximum) & ~written_out
        notes = [f"holding_rate is read as {typed(r * 100)}% a year: check it." for r in rate[high]]
        add_note(table.notes, high, as_texts(notes))


def _read_as_percent(table: SkuTable, source: Source, numbers: Numbers) -> None:
    """Under a header with %, a column of 15 and 20 is in percent; one of 0.15 and 0.2 is not."""
    bare = ~numbers.percent & (numbers.values > 0)
    if bare.any() and 2 * (numbers.values[bare] > 1).sum() >= bare.sum():
        small = bare & (numbers.values <= 1)
        notes = [f"{source.name} is read as {typed(v)}%." for v in numbers.values[small]]
        add_note(table.notes, small, as_texts(notes))
        numbers.values[bare] /= 100
        numbers.percent[bare] = True
        table.messages.append(f"{quoted(source.header)} is read in percent: 20 means 20%.")


def _average(table: SkuTable, source: Source, run: list[Numbers]) -> np.ndarray:
    values = np.array([numbers.values for numbers in run])
    blank = np.isnan(values)
    for index in (blank.any(axis=0) & ~blank.all(axis=0)).nonzero()[0].tolist():
        if all(fault.name != source.name for fault in table.faults.get(index, [])):
            message = (
                f"{source.name} is blank in one of the columns to average. Type 0 or a figure."
            )
            place = source.places[blank[:, index].argmax()]
            fault = Fault(source.name, Cause.MISSING, message, place=place)
            table.faults.setdefault(index, []).append(fault)
    return values.mean(axis=0)


def _refuse_double_inputs(table: SkuTable, options: Options) -> None:
    for pair in ALTERNATIVES.items():
        if all(name in table.given for name in pair) and not options.own_names_win:
            first, second = (~np.isnan(table.given[name]) for name in pair)
            if 2 * (first & second).sum() > (first | second).sum():
                places = [table.sources[name].places[0] for name in pair]
                raise refuse_rivals(pair[0], places, table.headers, options.in_excel)


def _apply_defaults(table: SkuTable, options: Options) -> None:
    table.columns = dict(table.given)
    unreadable: dict[str, list[int]] = {}
    for index, faults in table.faults.items():
        for fault in faults:
            unreadable.setdefault(fault.name, []).append(index)
    for name in options.used:
        default = options.defaults.get(name, INPUTS[name].default)
        if default is None:
            continue
        blank = np.ones(len(table), dtype=bool)
        for way in ways_to_give(name):
            if way in table.given:
                blank &= np.isnan(table.given[way])
                blank[unreadable.get(way, [])] = False
        if not blank.any():
            continue
        table.columns[name] = np.where(blank, default, table.given.get(name, blanks(len(table))))
        if blank.all():
            table.defaults_used.append(f"{name} = {typed(default)} for every row")
        else:
            table.defaults_used.append(f"{name} = {typed(default)} where blank")
            add_note(
                table.notes, blank, f"{name} is blank, so the default {typed(default)} is used."
            )


def _finish_labels(table: SkuTable) -> None:
    unlabelled = table.labels == ""
    named = (~unlabelled).nonzero()[0]
    labels = as_seen(table.labels[named].tolist())
    if len(set(labels)) < len(labels):
        _, codes = factorise(labels)
        counts = np.bincount(codes)[codes]
        notes = [f"Duplicate: this SKU is on {count} rows." for count in counts[counts > 1]]
        add_note(table.notes, named[counts > 1], as_texts(notes))
    table.labels[unlabelled] = [str(row) for row in table.rows[unlabelled].tolist()]


def _unused_columns(table: SkuTable) -> list[str]:
    mapped, unused = table.mapped_places, []
    for place, header in table.headers.items():
        meaning = meaning_of(header)
        ours = squashed(header).startswith("opt") or (meaning and meaning.rank == 0)
        if place not in mapped and not ours:
            unmapped = [name for name in SOLVER_INPUTS if name not in table.sources]
            close = get_close_matches(header.casefold().replace(" ", "_"), unmapped, 1, 0.8)
            unused.append(quoted(header) + (f" (is it {close[0]}?)" if close else ""))
    return [f"Columns not used: {listed(unused)}."] if unused else []
