"""What is known of a table's rows while it is decided which of them are SKUs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlsolver.basics.arrays import Flags, Texts
from xlsolver.basics.words import listed, quoted
from xlsolver.tables.layout.table import Table

Places = Sequence[int]

# Enough rows for the user to find the pattern. The rest are counted.
_MOST_ROWS_NAMED = 5


@dataclass(frozen=True)
class RowFacts:
    """Each array has one entry for each row of `table`."""

    table: Table
    # The text in the SKU column.
    labels: Texts
    # The label or, without one, the row's first other text.
    captions: Texts
    # Whether the row has every figure that a SKU needs.
    complete: Flags
    # The columns of each input.
    figures: Mapping[str, Places]

    def describe(self, rows: Flags) -> str:
        """These rows for a message, as in: row 7 "Total" and row 9."""
        names = []
        for row, caption in zip(self.table.rows[rows], self.captions[rows], strict=True):
            if caption:
                names.append(f"row {row} {quoted(caption)}")
            else:
                names.append(f"row {row}")
        return listed(names, _MOST_ROWS_NAMED)
