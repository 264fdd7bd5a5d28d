"""xlsolver fit"""

from pathlib import Path
from typing import Any

import numpy as np

from workbook.commands import estimating
from workbook.commands.messages import tell, tell_doubts
from workbook.loading.account import Account
from workbook.loading.answers import SALES, Answers
from workbook.loading.sales import read_sales
from workbook.loading.sources import Sources
from workbook.results.columns import Listed
from workbook.results.estimates import matched
from xlsolver.basics.arrays import spread
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.basics.periods import Periods
from xlsolver.basics.words import counted


def run(file: Path, answers: Answers, output: Path | None, **into: Any) -> int:
    target = estimating.load_target(file, answers, output, **into)
    reading = answers[SALES]
    remarks = Notices()
    asked, delivery = (
        target.table.time_unit if target else reading.get("time-unit"),
        reading.get("delivery"),
    )
    try:
        Periods.starting_at(delivery, asked or "week")
        sources, account = Sources(answers, {SALES: file}, main=SALES), Account()
        history = read_sales(sources, account)
        assert history
        tell(account.notices.of(Level.READING, Level.ERROR), SALES)
        if target:
            history, _, remarks = matched(history, target.table)
        time_unit = asked or history.time_unit
        found = history.fitted(delivery, time_unit)
    except ValueError as error:
        raise UserError(str(error)) from None
    series = found.sku.astype(np.int64)
    if unknown := int(np.isnan(history.quantity).sum()):
        history.notices.check(f"fit reads OOS as no sale, in {counted(unknown, 'cell')}.")
    columns = [
        Listed("demand", found.demand, "#,##0.00"),
        *(Listed(n, getattr(found, n), "0.00") for n in ("pattern", "pattern_low", "pattern_high")),
        Listed("periods", found.periods),
        Listed("note", found.note, width=70, wraps=True),
    ]
    basis = f"Demand is per {time_unit}, from {found.basis}. The pattern depends on that start."
    estimating.show(
        history.keys.take(series),
        columns,
        basis,
        output,
        sources.books[SALES],
        history.decimal_mark,
    )
    if target:
        size, count = len(history.keys), len(target.table)
        estimates = {
            n: spread(getattr(found, n), series, size)[:count] for n in ("demand", "pattern")
        }
        tell(remarks)
        estimating.write_into(target, estimates, ~np.isnan(estimates["demand"]))
    tell_doubts(history.notices, SALES)
    return int(bool(history.notices.of(Level.ERROR)))
