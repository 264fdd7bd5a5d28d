"""A table of suppliers, whose terms fill the blanks of their SKUs."""

import numpy as np

from xlsolver.basics.arrays import Floats, Texts, blanks, fill_blanks, no_texts
from xlsolver.basics.units import Span
from xlsolver.basics.words import listed, quoted, typed
from xlsolver.business.calendar import weekdays_in
from xlsolver.cells.grid import Grid
from xlsolver.inputs.checks import Cause, Fault
from xlsolver.ordering.suppliers import TERMS
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.headers import meaning_of, span_in
from xlsolver.tables.side.entries import Entries

SUPPLIER_NAMES = (("supplier",), (*TERMS, "order_days", "lead_time", "lead_time_days"))


class SupplierTable:
    def __init__(self, grid: Grid, options: LineOptions, time_unit: str) -> None:
        self.entries = entries = Entries(grid, "suppliers", *SUPPLIER_NAMES, options)
        self.names, self.order_days = entries.texts("supplier"), entries.texts("order_days")
        # By line and input: what is wrong with it.
        self.faults: dict[tuple[int, str], str] = {}
        self.figures = {term: self._figure(term, *entries.numbers(term)) for term in TERMS}
        self.figures["lead_time"] = self._lead_time(time_unit)
        for line, text in enumerate(self.order_days.tolist()):
            try:
                weekdays_in(text or "Mon", "order_days")
            except ValueError as error:
                self._fail(line, "order_days", str(error))
                self.order_days[line] = ""
        self.line_of: dict[str, int] = {}
        for line, name in enumerate(self.names.tolist()):
            first = self.line_of.setdefault(name.casefold(), line)
            for term, values in (*self.figures.items(), ("order_days", self.order_days)):
                if str(values[line]) != str(values[first]):
                    words = f"{name} is on two rows, with a different {term}. Keep one."
                    self._fail(line, term, words, first)

    def _fail(self, line: int, name: str, words: str, key: int | None = None) -> None:
        where = self.entries.lines.address(line, self.entries.places.get(name))
        self.faults[line if key is None else key, name] = f"{where}: {words}"

    def _figure(self, name: str, values: Floats, wrong: np.ndarray) -> Floats:
        shown = self.entries.texts(name)
        for line in np.flatnonzero(wrong | (values < 0)).tolist():
            self._fail(line, name, f"{name} is {quoted(shown[line])}. Type a number, 0 or more.")
        return np.where(values >= 0, values, np.nan)

    def _lead_time(self, time_unit: str) -> Floats:
        entries, lines = self.entries, self.entries.lines
        meanings = {place: meaning_of(lines.headers[place]) for place in entries.chooser.unused}
        own = [p for p, one in meanings.items() if one and one.name in SUPPLIER_NAMES[1][-2:]]
        in_days = entries.places.get("lead_time_days")
        place = in_days or entries.places.get("lead_time") or next(iter(own), None)
        if not place:
            return blanks(len(entries))
        entries.places["lead_time"] = place
        span = Span("day") if in_days else span_in(lines.headers.get(place, ""))
        found, units = lines.numbers({0: place}, entries.options.decimal)
        spans = [units.get(0, {}).get(line, (span,))[0] for line in range(len(entries))]
        factors = [
            one.length_in(time_unit) if one.unit not in ("", "other") else 1 for one in spans
        ]
        wrong = np.isnan(found[0].values) & (entries.texts("lead_time") != "")
        return self._figure("lead_time", found[0].values * factors, wrong | (span.unit == "other"))

    def fill(self, table: SkuTable, names: tuple[str, ...], where: str) -> Texts:
        """Fill the blanks of these inputs. Returns each SKU's order days."""
        suppliers, size = table.suppliers, len(table)
        line = np.array([self.line_of.get(name.casefold(), -1) for name in suppliers], np.int64)
        known = line >= 0
        if len(self.entries) and (
            missing := list(dict.fromkeys(suppliers[~known & (suppliers != "")]))
        ):
            table.notices.check(f"Not in {where}: {listed(list(map(quoted, missing)), 5)}.")
        if not known.any():
            return no_texts(size)
        table.texts["supplier"] = np.where(known, self.names[line], suppliers)
        for name in (name for name in self.figures if name in names):
            theirs, own = (
                np.where(known, self.figures[name][line], np.nan),
                table.given.get(name, blanks(size)),
            )
            for row in np.flatnonzero(np.abs(own - theirs) > 0).tolist() if name in TERMS else ():
                words = f"{name} is {typed(own[row])}, but {typed(theirs[row])} in {where}."
                table.fail(row, Fault(name, Cause.RANGE, f"{words} Keep one."))
            filled = np.isnan(own) & ~np.isnan(theirs)
            if name == "lead_time":
                filled &= np.isnan(table.given.get("lead_time_days", blanks(size)))
                if "lead_time_days" in table.columns:
                    table.columns["lead_time_days"] = np.where(
                        filled, np.nan, table.columns["lead_time_days"]
                    )
            table.columns[name] = fill_blanks(
                np.where(filled, theirs, np.nan), table.columns.get(name, own)
            )
        for (bad, name), words in self.faults.items():
            cell = self.entries.located(words, where)
            for row in np.flatnonzero(line == bad).tolist() if name in names else ():
                table.fail(row, Fault("", Cause.TEXT, f"its supplier's terms are unclear. {cell}"))
        return np.where(known, self.order_days[line], "")
