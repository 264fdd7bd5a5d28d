"""A solved table as cells to write, as a listing, and in words."""

from collections import Counter

import numpy as np

from workbook.files.edits import Changes, Edit
from workbook.loading.settings import Settings
from workbook.results import stamp
from workbook.results.columns import Listed
from workbook.results.placement import result_changes
from xlsolver.basics.arrays import Texts, all_blank, spread
from xlsolver.cells.grid import DATE
from xlsolver.cycle.policies import Fields
from xlsolver.inputs.declared import INPUTS
from xlsolver.results import STATUSES, results_in
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import (
    PRICE_UNIT,
    RESULT_FIELDS,
    known_layout,
    meaning_of,
    squashed,
)

STATUS_LINE_START = "Last recomputed"
STEADY_LEVELS = "Min and max are for steady demand, until you click Order today."
TODAYS_LEVELS = "Min and max are those of Order today."


def status_counts(statuses: Texts) -> str:
    counts = Counter(statuses.tolist())
    return ", ".join(f"{counts[s]:,} {s}" for s in STATUSES if counts[s]) or "no SKUs"


def status_line(when: str, fields: Fields, about_levels: str = STEADY_LEVELS) -> str:
    """`about_levels` says which min and max they are, and is left out where there are none."""
    line = f"{STATUS_LINE_START} {when}: {status_counts(fields['status'])}."
    has_levels = "order_up_to" in fields and not all_blank(fields["order_up_to"])
    return f"{line} {about_levels}" if has_levels and about_levels else line


def changes_for(table: SkuTable, fields: Fields, settings: Settings | None) -> Changes:
    """The results, and on the template each row's stamp."""
    changes = result_changes(table, fields)
    place = stamp.stamp_place(table)
    if settings and place:
        rows = changes.edits[0].rows
        values = spread(stamp.stamps(table, settings), np.searchsorted(rows, table.rows), len(rows))
        changes.edits.append(Edit(place, rows, values))
    return changes


def status_line_edits(table: SkuTable, line: str) -> list[Edit]:
    """For the template's line above the table, wherever it stands now."""
    above = table.grid.first_rows(table.header_row)
    return [
        Edit.cell(row, place, line)
        for row, texts in above.items()
        for place, text in texts.items()
        if row < table.header_row and text.startswith(STATUS_LINE_START)
    ]


def input_cells(table: SkuTable, name: str) -> np.ndarray:
    """An input as it was read, with each unreadable cell as it was typed."""
    values = table.given[name]
    bad = {i: f for i, faults in table.faults.items() for f in faults if f.name == name}
    if not bad:
        return values
    cells = values.astype(object)
    for index, fault in bad.items():
        origin = table.origin_of(index, name)
        if origin is None or name not in origin[0].sources:
            continue
        source, row = origin
        cell = source.pick(fault.place or source.sources[name].places[0], np.array([row]))
        text = cell.labels()[0] or "incomplete"
        percent = cell.formats is not None and cell.formats[0] and cell.formats[0] != DATE
        cells[index] = f"{cell.numbers[0]:%}" if percent and cell.numbers[0] > -np.inf else text
    return cells


def listing_of(table: SkuTable, fields: Fields) -> list[Listed]:
    """The table under the public names, the planner's other columns, then the results."""
    # A price unit is left out, as the cost is now that of one unit.
    spent = table.sources[PRICE_UNIT].places if PRICE_UNIT in table.sources else ()
    names = {min(s.places): name for name, s in table.sources.items() if name in ("sku", *INPUTS)}
    system = known_layout(table.headers)[0]
    columns = [] if "sku" in table.sources else [Listed("sku", table.labels)]
    for place, header in table.headers.items():
        name = names.get(place)
        if name:
            columns.append(
                Listed(name, table.labels if name == "sku" else input_cells(table, name))
            )
        own = place in spent or (name and len(table.sources[name].places) == 1)
        if not own and squashed(header) not in {*RESULT_FIELDS, "optstamp", "optsolved"}:
            cells = table.pick(place)
            values = cells.values()
            if cells.formats is not None:
                shown = cells.formats >= DATE
                values[shown] = cells.labels()[shown]
            taken = squashed(header) in map(squashed, ("sku", *names.values()))
            # Without the rest of its system's layout, this header would compete with ours.
            taken |= bool(
                system and (meaning := meaning_of(header)) and meaning.name in table.given
            )
            columns.append(Listed(f"{header} (source)" if taken else header, values))
    for result in results_in(fields):
        width = 60 if result.field == "note" else None
        columns.append(Listed(result.name, fields[result.field], result.number_format, width))
    return columns
