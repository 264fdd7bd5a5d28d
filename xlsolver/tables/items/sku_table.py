"""A table of one SKU a row, once read: its clean columns, and its results."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Ints, Texts, add_note, as_texts, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Hint, Words, change_the_cells
from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.basics.words import listed, quoted, typed
from xlsolver.business.keys import Keys, Match, match
from xlsolver.cells.grid import letters_of
from xlsolver.cycle.policies import Fields, Solution, solve_columns
from xlsolver.inputs.checks import Fault, Faults
from xlsolver.inputs.declared import INPUTS, LEVEL_INPUTS, SOLVER_INPUTS
from xlsolver.levels.policies import with_levels
from xlsolver.tables.items.source import Source
from xlsolver.tables.layout.table import Table


@dataclass(frozen=True)
class DefaultUsed:
    """A default that stood in for an input, on all rows or on the blank ones."""

    name: str
    value: float
    for_every_row: bool

    def describe_value(self) -> str:
        """The value and where it was used, as in "0.5 where blank"."""
        where = "for every row" if self.for_every_row else "where blank"
        return f"{typed(self.value)} {where}"


@dataclass
class SkuTable(Table):
    sources: dict[str, Source] = field(default_factory=dict)
    time_unit: str = DEFAULT_TIME_UNIT
    labels: Texts = field(default_factory=lambda: no_texts(0))
    # The other columns of text, such as location.
    texts: dict[str, Texts] = field(default_factory=dict)
    notes: Texts = field(default_factory=lambda: no_texts(0))
    # The part of the notes that is a doubt.
    row_doubts: Texts = field(default_factory=lambda: no_texts(0))
    # What the cells hold, in the table's time unit; and that with defaults in the blanks.
    given: Columns = field(default_factory=dict)
    columns: Columns = field(default_factory=dict)
    faults: Faults = field(default_factory=dict)
    defaults_used: list[DefaultUsed] = field(default_factory=list)
    decimal_mark: str = ""
    # The sheet rows of SKUs that the user asked to leave out.
    passed_over: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))

    @property
    def keys(self) -> Keys:
        return Keys(self.labels, self.texts.get("location"))

    def match(self, other: Keys) -> Match:
        """A row that is labelled only by its number matches nothing."""
        if "sku" not in self.sources:
            raise UserError("No column names the SKUs, to match by. ", Hint.any_header("sku"), ".")
        labelled = self.pick(self.sources["sku"].places[0]).filled()
        return match(Keys(np.where(labelled, self.labels, "\0"), self.keys.locations), other)

    def rows_of(self, skus: Sequence[str], called: str) -> list[int]:
        """`called` is what the user knows this choice of SKUs as, for the message about one."""
        rows, labels = [], as_texts(as_seen(self.labels.tolist()) if skus else [])
        for sku in dict.fromkeys(as_seen(skus)):
            found = (labels == sku).nonzero()[0].tolist()
            if not found:
                close = get_close_matches(sku, self.labels[:20_000].tolist(), 1)
                hint = f" Did you mean {quoted(close[0])}?" if close else ""
                raise UserError(f"{called} {sku}: the table has no such SKU.{hint}")
            rows += found
        return rows

    def doubt(self, rows: Flags, findings: Texts | str, mend: str | Words) -> None:
        """Say on these rows, and once for the table, that a legal value is hard to believe."""
        if rows.any():
            # A row's note stands beside the cells, wherever the table came from.
            mend_in_cells = Words(mend).worded(change_the_cells)
            for notes in (self.notes, self.row_doubts):
                add_note(notes, rows, findings + f" {mend_in_cells}")
            first = findings if isinstance(findings, str) else findings[0]
            names = listed([quoted(name) for name in self.keys.take(rows).names()], 3)
            self.notices.check(f"{names}: {first} ", mend)

    @property
    def suppliers(self) -> Texts:
        return as_texts(as_seen(self.texts.get("supplier", no_texts(len(self))).tolist()))

    def fail(self, index: int, fault: Fault) -> None:
        self.faults.setdefault(index, []).append(fault)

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
        solve = with_levels if "demand_sd" in columns else solve_columns
        return solve(columns, len(self), self.time_unit, self.faults_in(names))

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

    def with_places(self, notes: Texts, faults: Faults) -> Texts:
        for index, found in faults.items():
            notes[index] = self.explain(index, found)
        return notes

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
            if name in INPUTS and source.factor(self.time_unit) != 1:
                span = f"{source.span}".removesuffix("s") + "s"
                text += f", converted from {span} (x {source.factor(self.time_unit):.6g})"
            if source.in_packs and "pack_size" in self.columns:
                text += ", converted from packs"
            described[name] = text
        return described


def solve_table(table: SkuTable, checked: tuple[str, ...] = SOLVER_INPUTS) -> Fields:
    """Each row's results. A fault in one of the `checked` inputs makes its row an error."""
    # A fault without a name is that of a whole line.
    solution = table.solved_from(("", *checked, *LEVEL_INPUTS * ("demand_sd" in table.columns)))
    notes = table.with_places(solution.fields["note"], solution.faults)
    noted = table.notes != ""
    add_note(notes, noted, table.notes[noted])
    return solution.fields
