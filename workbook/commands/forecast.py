"""xlsolver forecast"""

from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from workbook.commands import estimating
from workbook.commands.messages import tell, tell_ending
from workbook.loading import open_orders as supply
from workbook.loading.account import Account
from workbook.loading.answers import SALES, SKUS, STOCK_OUTS, Answers, pairs
from workbook.loading.sales import FORECAST_READS, Sales, read_sales
from workbook.loading.sources import Sources
from workbook.results.columns import Listed
from xlsolver.basics.notices import Level
from xlsolver.basics.words import counted
from xlsolver.levels.problem import lead_time_of
from xlsolver.tables.sales.reading import GIVEN_NAMES

_LEAD_TIMES = ("lead_time", "lead_time_days")


def run(
    file: Path, answers: Answers, output: Path | None, stock_outs: Path | None, **into: Any
) -> int:
    given = pairs("set", answers[SALES].all("set"), (*GIVEN_NAMES, *_LEAD_TIMES))
    for name in given.keys() & _LEAD_TIMES:
        answers[SKUS].add("set", f"{name}={given[name]}")
    target = estimating.load_target(file, answers, output, used=FORECAST_READS, **into)
    files, account = {SALES: file, STOCK_OUTS: stock_outs}, Account()
    sources = Sources(answers, files)
    if target:
        sources = Sources.beside(target.book, target.settings, answers, files)
        supply.join_suppliers(target.table, sources, account)
    sources.main, table = SALES, target.table if target else None
    history = read_sales(sources, account, _LEAD_TIMES)
    assert history
    unit = (
        table.time_unit
        if table is not None
        else answers[SALES].get("time-unit") or history.time_unit
    )
    sales = Sales.of(history, table, unit, sources, account, date.today())
    tell(account.notices.of(Level.READING), SALES)

    set_for_all = {n: np.array([v]) for n, v in answers[SKUS].for_skus().defaults.items()}
    lead = np.full(len(sales.found), lead_time_of(set_for_all, 1, unit)[0])
    if table is not None:
        lead[: len(table)] = lead_time_of(table.columns, len(table), unit)
    ahead, notes = sales.forecast(lead)
    rows = np.flatnonzero(sales.found)
    columns = [
        *(Listed(name, ahead[name][rows], "#,##0.00") for name in ("demand", "demand_sd")),
        Listed("pattern", ahead["pattern"][rows], "0.00"),
        Listed("periods", ahead["periods"][rows]),
        Listed("note", notes[rows], width=70, wraps=True),
    ]
    cover = (
        f"the lead time and one {unit}"
        if table is not None
        else f"the next {counted(lead[0] + 1, unit)}"
    )
    basis = f"Demand is per {unit}, over {cover}, from {sales.periodic}."
    keys, book = sales.history.keys.take(rows), sources.books[SALES]
    estimating.show(keys, columns, basis, output, book, history.decimal_mark)
    if target:
        size = len(target.table)
        estimates = {name: ahead[name][:size] for name in ("demand", "demand_sd", "pattern")}
        estimating.write_into(target, estimates, sales.found[:size], notes[:size])
    return tell_ending(account.notices, SALES)
