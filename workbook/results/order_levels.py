"""The results beside the SKUs after Order today, with the min and max that the order used."""

import numpy as np

from workbook.loading.loader import Loaded
from xlsolver.basics.arrays import add_note, spread
from xlsolver.business.keys import match
from xlsolver.cycle.policies import Fields
from xlsolver.tables.items.sku_table import SkuTable, solve_table
from xlsolver.today import TodayForMany


def results_of_order(loaded: Loaded, advice: TodayForMany, on_sheet: SkuTable) -> Fields:
    """An entry for each row `on_sheet`, of which several may make up one item."""
    fields = solve_table(loaded.table_as_planned)
    fields["reorder_point"] = advice.reorder_point
    fields["order_up_to"] = advice.order_up_to
    # A SKU that does not pay at a steady rate may pay in its season, and the other way round.
    has_other_status = fields["status"] != advice.status
    fields["note"] = np.where(has_other_status, advice.note, fields["note"])
    fields["status"] = advice.status
    is_warned = advice.warning != ""
    add_note(fields["note"], is_warned, advice.warning[is_warned])

    item = match(loaded.table.keys, on_sheet.keys).rows
    rows = np.flatnonzero(item >= 0)
    return {name: spread(one[item[rows]], rows, len(on_sheet)) for name, one in fields.items()}
