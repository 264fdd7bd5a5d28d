"""A table of lines, with an account of those that were left out or could not be read."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, all_blank, as_texts, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Notices, Topic, Words
from xlsolver.basics.words import counted, quoted
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.amounts import DASHES, OUT_OF_STOCK
from xlsolver.tables.layout.heading import NamesIn, find_heading
from xlsolver.tables.layout.table import SAY_THE_DECIMAL_MARK, Table

ROWS_NAMED = 5


@dataclass
class Lines(Table):
    sound: Flags = field(default_factory=lambda: np.zeros(0, dtype=bool))
    failed: int = 0
    named: list[tuple[int, Words]] = field(default_factory=list)
    decimal_mark: str = ""
    # By column: the rows that were coded, their distinct texts and their codes.
    _codes: dict[int, tuple[Ints, list[str], Ints]] = field(default_factory=dict)

    @classmethod
    def of(cls, grid: Grid, names_in: NamesIn) -> "Lines":
        heading = find_heading(grid, names_in)
        rows = grid.filled_rows(grid.columns, heading.last_row)
        return cls(grid, heading, rows, sound=np.ones(len(rows), dtype=bool))

    def keep(self, wanted: Flags) -> None:
        super().keep(wanted)
        self.sound = self.sound[wanted]

    def leave_out(self, rows: Flags, why: str) -> None:
        found = self.rows[rows & self.sound]
        if len(found):
            shown = ", ".join(f"row {row}" for row in found[:ROWS_NAMED].tolist())
            more = ", ..." * (len(found) > ROWS_NAMED)
            self.notices.reading(
                f"Left out, as {why}: {counted(len(found), 'row')} ({shown}{more}).",
                topic=Topic.ROWS_LEFT_OUT,
            )
        self.sound &= ~rows

    def fail(self, wrong: Flags, place: int | None, words: Callable[[int], str | Words]) -> None:
        found = (wrong & self.sound).nonzero()[0]
        for index in found[:ROWS_NAMED]:
            self.named.append((index, Words(f"{self.address(index, place)}: ", words(index))))
        self.sound[found] = False
        self.failed += len(found)

    def fail_cells(self, wrong: Flags, place: int, name: str, verdict: str | Words) -> None:
        def words(index: int) -> str | Words:
            text = self.pick(place, np.array([index])).labels()[0]
            return (
                Words(f"{name} is {quoted(text)}, ", verdict, ".") if text else f"{name} is blank."
            )

        self.fail(wrong, place, words)

    def unreadable_rows(self) -> Notices:
        """How many rows failed, and what is wrong with the first few."""
        errors = Notices()
        if not self.failed:
            return errors
        errors.error(f"Left out, as unreadable: {counted(self.failed, 'row')}.")
        first = sorted(self.named, key=lambda named: named[0])[:ROWS_NAMED]
        for _, words in first:
            errors.error("  ", words)
        if self.failed > len(first):
            errors.error(f"  ... and {self.failed - len(first):,} more.")
        return errors

    def coded(self, place: int, usual: str = "") -> tuple[Texts, Ints]:
        """A column's distinct labels, and each row's place among them."""
        rows = self.carried.get(place, self.rows)
        if place not in self._codes or self._codes[place][0] is not rows:
            column = self.pick(place)
            # Trimming the few distinct texts is quicker than trimming every cell.
            plain = column.texts is not None and all_blank(column.numbers)
            cells = column.texts if plain and column.texts is not None else column.labels()
            self._codes[place] = (rows, *factorise(cells.tolist()))
        _, distinct, codes = self._codes[place]
        labels, merged = factorise([label or usual for label in as_seen(distinct)])
        return as_texts(labels), merged[codes]

    def quantities(
        self, places: tuple[int, ...], decimal: str | None, usual: float | None
    ) -> list[Floats]:
        """The units in each column, with NaN for OOS. A blank takes `usual`, or fails its row."""
        found, units = self.numbers({place: place for place in places}, decimal)
        for place, numbers in found.items():
            unknown, wrong = np.zeros((2, len(self)), dtype=bool)
            indices = np.array(sorted(numbers.unreadable), dtype=np.int64)
            for index, text in zip(indices, self.pick(place, indices).labels(), strict=True):
                why = numbers.unreadable[index]
                if why.undecided and self.sound[index]:
                    where = self.address(index, place)
                    raise UserError(f"{where}: quantity {why.words} ", SAY_THE_DECIMAL_MARK)
                unknown[index] = text.casefold() in OUT_OF_STOCK
                wrong[index] = not unknown[index] and text not in DASHES
                numbers.values[index] = 0
            words = {index: f"quantity {why.words}" for index, why in numbers.unreadable.items()}
            self.fail(wrong, place, words.__getitem__)
            odd = [i for i, unit in units.get(place, {}).items() if unit.span.unit or unit.in_packs]
            self.fail_cells(np.isin(np.arange(len(self)), odd), place, "quantity", "not in units")
            self.fail_cells(numbers.percent, place, "quantity", "which is a percentage")
            if usual is not None:
                numbers.values[np.isnan(numbers.values)] = usual
            self.fail_cells(~np.isfinite(numbers.values), place, "quantity", "which is too large")
            numbers.values[unknown] = np.nan
            self.decimal_mark = self.decimal_mark or numbers.mark
        return [numbers.values for numbers in found.values()]
