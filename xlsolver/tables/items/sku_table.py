"""A table of one SKU a row, once read: its clean columns, and its results."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any, Self

import numpy as np

from xlsolver.basics.arrays import (
    Columns,
    Dates,
    Flags,
    Floats,
    Ints,
    Texts,
    add_note,
    as_texts,
    blanks,
    no_texts,
)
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
from xlsolver.tables.items.source import Source, places_of
from xlsolver.tables.layout.table import Table

# In place of an input's name, on a fault that belongs to no one cell.
WHOLE_LINE = ""
# A label that no cell holds, so that its row matches nothing.
_MATCHES_NOTHING = "\0"
# Looking for a misspelt SKU is slow, so only this many labels are searched.
_MOST_LABELS_SEARCHED = 20_000
# A doubt's notice names this many SKUs and counts the rest, as each row has its own note.
_MOST_SKUS_NAMED = 3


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
    """What `read_table` made of a grid. Each array has one entry for each SKU row."""

    sources: dict[str, Source] = field(default_factory=dict)
    time_unit: str = DEFAULT_TIME_UNIT
    labels: Texts = field(default_factory=lambda: no_texts(0))
    # The other columns of text, such as location.
    texts: dict[str, Texts] = field(default_factory=dict)
    # Of a business's export: expiry_date and counted_on, with NaT for blanks.
    dates: dict[str, Dates] = field(default_factory=dict)
    # Whether each day under counted_on shows the whole stock, whatever its lots are.
    lists_snapshots: bool = False
    notes: Texts = field(default_factory=lambda: no_texts(0))
    # The part of the notes that is a doubt.
    row_doubts: Texts = field(default_factory=lambda: no_texts(0))
    # What the cells hold, in the table's time unit.
    given: Columns = field(default_factory=dict)
    # The same, with defaults in the blanks.
    columns: Columns = field(default_factory=dict)
    faults: Faults = field(default_factory=dict)
    defaults_used: list[DefaultUsed] = field(default_factory=list)
    decimal_mark: str = ""
    # The sheet rows of SKUs that the user asked to leave out.
    passed_over: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))

    @property
    def keys(self) -> Keys:
        """What identifies each row: its SKU and, if the table has one, its location."""
        return Keys(self.labels, self.texts.get("location"))

    @property
    def suppliers(self) -> Texts:
        """Each row's supplier, or "" for none."""
        suppliers = self.texts.get("supplier", no_texts(len(self)))
        return as_texts(as_seen(suppliers.tolist()))

    @property
    def mapped_places(self) -> set[int]:
        """Every column that is read."""
        return places_of(self.sources)

    @property
    def names_skus(self) -> bool:
        return "sku" in self.sources

    @property
    def has_own_label(self) -> Flags:
        """False for a row that is labelled by its number."""
        if not self.names_skus:
            return np.zeros(len(self), dtype=bool)
        return self.pick(self.sources["sku"].places[0]).filled()

    def figure(self, name: str) -> Floats:
        """An input as it is given, blank where it has no column."""
        return self.given[name] if name in self.given else blanks(len(self))

    def text(self, name: str) -> Texts:
        return self.texts[name] if name in self.texts else no_texts(len(self))

    def take(self, indices: Ints) -> Self:
        """The table of these rows, which must ascend."""
        new_index = {old: new for new, old in enumerate(indices.tolist())}
        return replace(
            self,
            rows=self.rows[indices],
            carried={place: rows[indices] for place, rows in self.carried.items()},
            labels=self.labels[indices],
            texts={name: values[indices] for name, values in self.texts.items()},
            dates={name: values[indices] for name, values in self.dates.items()},
            notes=self.notes[indices],
            row_doubts=self.row_doubts[indices],
            given={name: values[indices] for name, values in self.given.items()},
            columns={name: values[indices] for name, values in self.columns.items()},
            faults={new_index[i]: found for i, found in self.faults.items() if i in new_index},
        )

    def origin_of(self, index: int, name: str) -> "tuple[SkuTable, int] | None":
        """The table and the row whose cell holds this input."""
        return self, index

    def match(self, other: Keys) -> Match:
        """Match the rows to another table's. One labelled only by its number matches nothing."""
        if not self.names_skus:
            raise UserError("No column names the SKUs, to match by. ", Hint.any_header("sku"), ".")
        labels = np.where(self.has_own_label, self.labels, _MATCHES_NOTHING)
        return match(Keys(labels, self.keys.locations), other)

    def rows_of(self, skus: Sequence[str], called: str) -> list[int]:
        """The indices of these SKUs' rows. Raises for a SKU that the table lacks.

        `called` is what the user knows this choice of SKUs as, for the message about one.
        """
        if not skus:
            return []
        labels = as_texts(as_seen(self.labels.tolist()))
        distinct_skus = dict.fromkeys(as_seen(skus))
        rows = []
        for sku in distinct_skus:
            sku_rows = np.flatnonzero(labels == sku).tolist()
            if not sku_rows:
                close = get_close_matches(sku, self.labels[:_MOST_LABELS_SEARCHED].tolist(), n=1)
                hint = f" Did you mean {quoted(close[0])}?" if close else ""
                raise UserError(f"{called} {sku}: the table has no such SKU.{hint}")
            rows += sku_rows
        return rows

    def doubt(self, rows: Flags, findings: Texts | str, mend: str | Words) -> None:
        """Say on these rows, and once for the table, that a legal value is hard to believe."""
        if not rows.any():
            return
        # A row's note stands beside the cells, wherever the table came from.
        mend_in_cells = Words(mend).worded(change_the_cells)
        row_notes = findings + f" {mend_in_cells}"
        add_note(self.notes, rows, row_notes)
        add_note(self.row_doubts, rows, row_notes)
        first_finding = findings if isinstance(findings, str) else findings[0]
        names = [quoted(name) for name in self.keys.take(rows).names()]
        self.notices.check(f"{listed(names, _MOST_SKUS_NAMED)}: {first_finding} ", mend)

    def fail(self, index: int, fault: Fault) -> None:
        """Add a fault to a row."""
        self.faults.setdefault(index, []).append(fault)

    def faults_in(self, names: tuple[str, ...]) -> Faults:
        """The faults in these inputs, for the rows that have any."""
        faults: Faults = {}
        for index, row_faults in self.faults.items():
            relevant = [fault for fault in row_faults if fault.name in names]
            if relevant:
                faults[index] = relevant
        return faults

    def solved_from(self, names: tuple[str, ...]) -> Solution:
        """The solution from these inputs alone, with notes that do not name the cells yet."""
        columns = {name: column for name, column in self.columns.items() if name in names}
        solve = with_levels if "demand_sd" in columns else solve_columns
        return solve(columns, len(self), self.time_unit, self.faults_in(names))

    def explain(self, index: int, faults: list[Fault]) -> str:
        """A row's faults, each with its cell's address. The first also names the SKU."""
        if not self.grid.has_addresses:
            return " ".join(fault.message for fault in faults)
        sentences: list[str] = []
        for fault in faults:
            where = self.address(index, self._place_of(fault))
            if not sentences and "sku" in self.sources:
                # `quoted` makes the label short and printable, but brackets replace its quotes.
                label = quoted(self.labels[index]).removeprefix('"').removesuffix('"')
                where += f" ({label})"
            sentences.append(f"{where}: {fault.message}")
        return " ".join(sentences)

    def _place_of(self, fault: Fault) -> int | None:
        """The column that a fault is in, or None if it has none."""
        if fault.place:
            return fault.place
        source = self.sources.get(fault.name)
        return source.places[0] if source else None

    def with_places(self, notes: Texts, faults: Faults) -> Texts:
        """Overwrite each faulty row's note with one that names the cells, and return `notes`."""
        for index, row_faults in faults.items():
            notes[index] = self.explain(index, row_faults)
        return notes

    def inputs_on(self, rows: Ints, names: tuple[str, ...] = SOLVER_INPUTS) -> dict[str, Any]:
        """Keywords for the functions of `xlsolver`, for rows that have no faults."""
        columns = {name: self.columns[name][rows] for name in names if name in self.columns}
        return {**columns, "time_unit": self.time_unit}

    def describe_mapping(self) -> dict[str, str]:
        """For each input and label, where it was read from and how it was converted."""
        return {name: self._describe_source(source) for name, source in self.sources.items()}

    def _describe_source(self, source: Source) -> str:
        """A source's header and letters, and each conversion of its figures."""
        if source.is_sum:
            parts = [f"{self.title(place)} ({letters_of(place)})" for place in source.places]
            return " + ".join(parts)
        letters = letters_of(source.places[0])
        if len(source.places) > 1:
            letters += f":{letters_of(source.places[-1])}"
        text = f"{quoted(source.header)} ({letters})"
        if len(source.places) > 1:
            text += f", the average of {len(source.places)} columns"
        if source.name in INPUTS and source.factor(self.time_unit) != 1:
            plural_span = str(source.span).removesuffix("s") + "s"
            text += f", converted from {plural_span} (x {source.factor(self.time_unit):.6g})"
        if source.in_packs and "pack_size" in self.columns:
            text += ", converted from packs"
        return text


def solve_table(table: SkuTable, checked: tuple[str, ...] = SOLVER_INPUTS) -> Fields:
    """Each row's results. A fault in one of the `checked` inputs makes its row an error."""
    return solution_of(table, checked).fields


def solution_of(table: SkuTable, checked: tuple[str, ...] = SOLVER_INPUTS) -> Solution:
    """The whole solution, with notes that name the cells and say how they were read."""
    names = (WHOLE_LINE, *checked)
    if "demand_sd" in table.columns:
        names += LEVEL_INPUTS
    solution = table.solved_from(names)
    notes = table.with_places(solution.fields["note"], solution.faults)
    has_reading_note = table.notes != ""
    add_note(notes, has_reading_note, table.notes[has_reading_note])
    return solution
