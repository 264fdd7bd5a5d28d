"""From the sales to a forecast and a replay for each row of a SKU table."""

from dataclasses import dataclass
from datetime import date

import numpy as np

import xlsolver
from workbook.loading.account import Account
from workbook.loading.answers import SALES, STOCK_OUTS
from workbook.loading.sources import Sources
from workbook.results.estimates import matched
from xlsolver.basics.arrays import Columns, Flags, Texts, blanks, spread
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level
from xlsolver.basics.units import length_in
from xlsolver.business.keys import match
from xlsolver.inputs.checks import Faults
from xlsolver.inputs.declared import INPUTS, POWERS
from xlsolver.levels.problem import lead_time_of
from xlsolver.replaying import REPLAY_INPUTS, Replay, replay_columns
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.sales.columns import NAMES, sales_kind
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import Periodic, by_period
from xlsolver.tables.sales.reading import GIVEN_NAMES, read_history
from xlsolver.tables.side.entries import kind_of
from xlsolver.tables.side.open_orders import STOCK_OUT_NAMES, read_stock_outs

FORECAST_INPUTS = ("demand", "annual_demand", "demand_sd")
FORECAST_READS = (*FORECAST_INPUTS, "pattern", "period", "lead_time", "lead_time_days")


def read_sales(sources: Sources, account: Account, more: tuple[str, ...] = ()) -> History | None:
    """`more` names what else may be set for this job."""
    with sources.reading(SALES):
        options = sources.options(SALES, NAMES, (*GIVEN_NAMES, *more))
        found = sources.find(SALES, sales_kind(options))
        if found is None:
            return None
        file_name = "" if sources.is_own_sheet(SALES) else found[1]
        history = read_history(found[0], options, file_name)
    account.notices += history.notices.of(Level.READING, Level.CHECK).about(SALES)
    if SALES in sources.books:
        account.notices += sources.books[SALES].notices.about(SALES)
    account.notices += history.notices.of(Level.ERROR)
    return history


@dataclass
class Sales:
    """In `history` and `periodic`, a table's rows come first, and then the SKUs that it lacks."""

    source: History
    history: History
    periodic: Periodic
    # Which rows the history speaks of.
    found: Flags
    time_unit: str

    @classmethod
    def of(
        cls, history: History, table: SkuTable | None, time_unit: str, sources: Sources,
        account: Account, today: date,
    ) -> "Sales":  # fmt: skip
        source, outs = history, _stock_outs(sources, account, history)
        periodic = _by_period(history, time_unit, sources)
        if outs and not periodic.dated:
            raise UserError("The sales' periods name no year, so stock-outs cannot be placed.")
        if outs:
            periodic.without(*outs)
        found = np.bincount(history.series, minlength=len(history.keys)) > 0
        if table is not None:
            history, rows, remarks = matched(history, table)
            account.notices += remarks
            sales = np.zeros((len(history.keys), periodic.sales.shape[1]))
            np.add.at(sales, rows[found], periodic.sales[found])
            periodic.sales = sales
            found = np.bincount(history.series, minlength=len(history.keys)) > 0
        account.notices += periodic.doubts(today)
        return cls(source, history, periodic, found, time_unit)

    def forecast(self, lead_time: np.ndarray) -> tuple[Columns, Texts]:
        """By the time unit. Blank for the rows that the history does not speak of."""
        size, rows = len(self.found), np.flatnonzero(self.found)
        length = length_in(self.periodic.unit, self.time_unit)
        lead = np.zeros(size)
        lead[: len(lead_time)] = lead_time
        lead = np.where(np.isfinite(lead) & (lead > 0), lead, 0) / length
        try:
            ahead = xlsolver.forecast(
                self.periodic.sales[rows], time_unit=self.periodic.unit, lead_time=lead[rows]
            )
        except ValueError as error:
            raise UserError(f"The sales cannot be forecast: {error}") from None
        columns = {
            "demand": ahead.demand / length,
            "demand_sd": ahead.demand_sd / length**0.5,
            "periods": ahead.periods * 1.0,
        }
        found = {name: spread(values, rows, size) for name, values in columns.items()}
        return found | {"pattern": self._pattern()}, spread(ahead.note, rows, size)

    def _pattern(self) -> np.ndarray:
        history, pattern = self.history, blanks(len(self.found))
        if history.step.unit in ("", "day") and self.time_unit == self.periodic.unit:
            try:
                fitted = history.fitted(history.delivery, self.time_unit)
            except ValueError:
                return pattern
            told = ~np.isnan(fitted.pattern_low)
            pattern[fitted.sku[told].astype(np.int64)] = fitted.pattern[told]
        return pattern

    def forecast_for(self, table: SkuTable) -> tuple[Columns, Texts]:
        size = len(table)
        columns, notes = self.forecast(lead_time_of(table.columns, size, table.time_unit))
        return {name: values[:size] for name, values in columns.items()}, notes[:size]

    def put_into(self, table: SkuTable) -> None:
        """The forecast takes the place of the table's demand. Without either, there is none."""
        ahead, size = self.forecast_for(table)[0], len(table)
        known, own = ~np.isnan(ahead["demand"]), table.columns
        for name in FORECAST_INPUTS:
            own[name] = np.where(known, ahead.get(name, np.nan), own.get(name, blanks(size)))
        unstated = np.isnan(own["demand"]) & np.isnan(own["annual_demand"])
        own["demand"][unstated & ~self.found[:size]] = 0
        fits = ~np.isnan(ahead["pattern"]) & np.isclose(own["period"], 1)
        own["pattern"] = np.where(fits, ahead["pattern"], own["pattern"])
        for row in [row for row in table.faults if known[row]]:
            table.faults[row] = [f for f in table.faults[row] if f.name not in FORECAST_INPUTS]
            if not table.faults[row]:
                del table.faults[row]

    def replay(self, table: SkuTable, warm_up: int | None) -> tuple[Replay, Faults]:
        """In the history's own period. A SKU that it does not speak of sells nothing."""
        unit, size = self.periodic.unit, len(table)
        length = length_in(unit, table.time_unit)
        columns = {
            name: column * length ** POWERS[INPUTS[name].scales_as]
            for name, column in table.columns.items()
            if name in REPLAY_INPUTS
        }
        faults = table.faults_in(("", *REPLAY_INPUTS))
        try:
            return replay_columns(
                self.periodic.sales[:size], columns, table.suppliers, unit, warm_up, faults
            )
        except ValueError as error:
            raise UserError(str(error)) from None


def _by_period(history: History, time_unit: str, sources: Sources) -> Periodic:
    history.delivery = sources.answers[SALES].get("delivery")
    try:
        return by_period(history, time_unit, history.delivery)
    except ValueError as error:
        raise UserError(str(error)) from None


def _stock_outs(
    sources: Sources, account: Account, history: History
) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
    with sources.reading(STOCK_OUTS):
        options = sources.options(STOCK_OUTS, sum(STOCK_OUT_NAMES, ()))
        found = sources.find(STOCK_OUTS, kind_of("stock_outs", *STOCK_OUT_NAMES, options))
        if found is None:
            return None
        entries, first, last = read_stock_outs(found[0], options)
    account.of_entries(entries, found[1], STOCK_OUTS, sources.is_own_sheet(STOCK_OUTS))
    rows = match(history.keys, entries.keys).rows
    account.notices.remark_on(
        "Stock-outs that fit no one SKU of the sales", entries.keys.names()[rows < 0]
    )
    usable = (rows >= 0) & (first <= last)
    return rows[usable], first[usable], last[usable]
