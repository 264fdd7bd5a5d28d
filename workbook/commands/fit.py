"""xlsolver fit"""

from pathlib import Path
from typing import Any

import numpy as np

from workbook.commands import estimating
from workbook.commands.messages import tell, tell_doubts
from workbook.loading.answers import Answers
from workbook.loading.sales import read_sales, rows_for
from workbook.loading.sources import Sources
from workbook.results.columns import Listed
from workbook.results.estimates import INTO_INPUTS, estimate_changes
from workbook.side_tables import SALES
from xlsolver.basics.arrays import spread
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.basics.periods import Periods
from xlsolver.basics.words import counted


def run(file: Path, answers: Answers, **options: Any) -> int:
    destination = estimating.Destination(**options)
    target = estimating.load_target(file, answers, destination, INTO_INPUTS)
    asked_unit = target.table.time_unit if target else answers[SALES].get("time-unit")
    sources = Sources(answers, main=SALES)
    notices = Notices()
    try:
        # A wrong delivery time is named before a long file is read.
        Periods.starting_at(answers[SALES].get("delivery"), asked_unit or "week")
        sources = sources.with_files({SALES: [file]})
        history = read_sales(sources, notices)
        assert history
        tell(notices.of(Level.READING, Level.ERROR), SALES)
        rows = rows_for(history, target.table if target else None, notices)
        time_unit = asked_unit or history.time_unit
        found = history.regrouped(rows.keys, rows.of_series).fitted(time_unit)
    except ValueError as error:
        raise UserError(str(error)) from None
    if unknown := int(np.isnan(history.quantity).sum()):
        notices.check(f"fit reads OOS as no sale, in {counted(unknown, 'cell')}.")

    fitted_rows = found.sku.astype(np.int64)
    columns = [
        Listed("demand", found.demand, "#,##0.00"),
        Listed("pattern", found.pattern, "0.00"),
        Listed("pattern_low", found.pattern_low, "0.00"),
        Listed("pattern_high", found.pattern_high, "0.00"),
        Listed("periods", found.periods),
        Listed("note", found.note, width=70, wraps=True),
    ]
    basis = f"Demand is per {time_unit}, from {found.basis}. The pattern depends on that start."
    keys, book = rows.keys.take(fitted_rows), sources.exports_of(SALES)[0].book
    estimating.show(keys, columns, basis, destination.output, book, history.decimal_mark)
    if target:
        size = len(target.table)
        demand = spread(found.demand, fitted_rows, len(rows.keys))[:size]
        pattern = spread(found.pattern, fitted_rows, len(rows.keys))[:size]
        tell(notices.of(Level.REMARK))
        estimates = {"demand": demand, "pattern": pattern}
        target.write(*estimate_changes(target.table, estimates, ~np.isnan(demand)))
    tell_doubts(notices, SALES)
    return 1 if notices.of(Level.ERROR) else 0
