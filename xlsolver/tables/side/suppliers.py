"""A table of suppliers: each one's terms, lead time, order days, address and currency."""

import re

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, as_texts, blanks
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import VOCABULARY
from xlsolver.basics.words import quoted
from xlsolver.business.calendar import weekdays_in
from xlsolver.business.suppliers import TERMS
from xlsolver.tables.items.doubts import how_to_confirm_lead_times, look_like_days
from xlsolver.tables.layout.amounts import DASHES
from xlsolver.tables.layout.column_naming import choice
from xlsolver.tables.layout.header_units import UNCLEAR_UNIT, span_in
from xlsolver.tables.side.durations import duration_in
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.supplier_columns import check_unused_terms
from xlsolver.tables.side.supplier_names import NO_LINE, SupplierNames

__all__ = ["NO_LINE", "SupplierTable", "currency_code"]

_CODE_OF_CURRENCY = {
    name.strip(): code
    for code, names in VOCABULARY["currencies"].items()
    for name in names.split(",")
}
# As in "USD - US Dollar" or "Euro (EUR)".
_CODE_BESIDE_NAME = re.compile(r"^([A-Z]{3})\s*[-–:(]|\(([A-Z]{3})\)$")


def currency_code(text: str) -> str:
    """The ISO code, where it is clear. A sign that several share, such as $, stays as it is."""
    if match := _CODE_BESIDE_NAME.search(text):
        text = match[1] or match[2]
    return _CODE_OF_CURRENCY.get(text.casefold(), text.upper())


class SupplierTable:
    """An entry for each line. A cell that cannot be read is blank, and has a fault."""

    def __init__(self, entries: Entries, time_unit: str) -> None:
        self.entries = entries
        self.names = entries.texts("supplier")
        # By line and input: what is wrong with it.
        self.faults: dict[tuple[int, str], str] = {}
        self.figures = {term: self._checked(term, *entries.numbers(term)) for term in TERMS}
        self.figures["lead_time"] = self._read_lead_time(time_unit)
        self.figures["exchange_rate"] = self._read_exchange_rate()
        self.order_days = self._read_order_days()
        self.texts: dict[str, Texts] = {
            "order_days": self.order_days,
            "address": self._read_address(),
            "email": entries.texts("email"),
            "currency": as_texts([currency_code(text) for text in entries.texts("currency")]),
            "supplier_id": entries.texts("supplier_id"),
        }
        self._first_lines = self._compare_repeats()
        check_unused_terms(entries)

    def lines_of(self, suppliers: Texts) -> Ints:
        """The line of each of these names or codes, or NO_LINE."""
        asked = [name for name in dict.fromkeys(suppliers.tolist()) if name]
        known = SupplierNames([self.names, self.texts["supplier_id"]], self._first_lines)
        line_of = {name: known.line_of(name) for name in asked}
        if NO_LINE in line_of.values():
            by_other_column = self._lines_by_other_column(asked)
            line_of = by_other_column | {n: line for n, line in line_of.items() if line != NO_LINE}
        lines = [line_of.get(name, NO_LINE) for name in suppliers.tolist()]
        return np.array(lines, dtype=np.int64)

    def _lines_by_other_column(self, asked: list[str]) -> dict[str, int]:
        """By the column of distinct values that holds the most of these, if that is over half."""
        best: dict[str, int] = {}
        for place in [*self.entries.chooser.unused, self.entries.places.get("email")]:
            if place is None:
                continue
            values = self.entries.texts_at(place)
            filled = values[values != ""].tolist()
            if len(set(filled)) < len(filled):
                continue
            known = SupplierNames([values], self._first_lines)
            found = {name: line for name in asked if (line := known.line_of(name)) != NO_LINE}
            if len(found) > max(len(best), len(asked) / 2):
                best = found
        return best

    def _at(self, line: int, name: str, words: str) -> str:
        return f"{self.entries.lines.address(line, self.entries.places.get(name))}: {words}"

    def _checked(self, name: str, values: Floats, is_unreadable: Flags) -> Floats:
        shown = self.entries.texts(name)
        for line in np.flatnonzero(is_unreadable | (values < 0)).tolist():
            words = f"{name} is {quoted(shown[line])}. Type a number, 0 or more."
            self.faults[line, name] = self._at(line, name, words)
        return np.where(values >= 0, values, np.nan)

    def _read_order_days(self) -> Texts:
        order_days = self.entries.texts("order_days")
        for line in np.flatnonzero(order_days != "").tolist():
            try:
                weekdays_in(order_days[line], "order_days")
            except ValueError as error:
                self.faults[line, "order_days"] = self._at(line, "order_days", str(error))
                order_days[line] = ""
        return order_days

    def _read_address(self) -> Texts:
        """With the town and the rest, where those have columns of their own."""
        entries = self.entries
        rest = [entries.texts_at(place) for place in entries.chooser.runs.get("address", ())]
        parts_by_line = zip(entries.texts("address"), *rest, strict=True)
        return as_texts([", ".join(filter(None, parts)) for parts in parts_by_line])

    def _read_exchange_rate(self) -> Floats:
        rates, is_unreadable = self.entries.numbers("exchange_rate")
        shown = self.entries.texts("exchange_rate")
        for line in np.flatnonzero(is_unreadable | (rates <= 0)).tolist():
            words = (
                f"exchange_rate is {quoted(shown[line])}. Type a number above 0: what one unit of"
                " the supplier's currency costs in yours."
            )
            self.faults[line, "exchange_rate"] = self._at(line, "exchange_rate", words)
        return np.where(rates > 0, rates, np.nan)

    def _read_lead_time(self, time_unit: str) -> Floats:
        """In the time unit. The header may name another, and so may each cell."""
        entries, lines = self.entries, self.entries.lines
        is_in_days = "lead_time_days" in entries.places
        place = entries.places.get("lead_time_days" if is_in_days else "lead_time")
        if place is None:
            return blanks(len(entries))
        entries.places["lead_time"] = place
        header_span = Span("day") if is_in_days else span_in(lines.headers.get(place, ""))
        found, cell_units = lines.numbers({"lead_time": place}, entries.options.decimal)
        values = found["lead_time"].values
        factors = np.full(len(entries), _length_in(header_span, time_unit))
        for line, unit in cell_units.get("lead_time", {}).items():
            factors[line] = _length_in(unit.span, time_unit)

        texts = entries.texts("lead_time")
        is_filled = ~np.isin(texts, ["", *DASHES])
        for line in np.flatnonzero(np.isnan(values) & is_filled).tolist():
            if duration := duration_in(texts[line]):
                values[line] = duration.length
                span = duration.span if duration.span.unit else header_span
                factors[line] = _length_in(span, time_unit)
        is_unreadable = np.isnan(values) & is_filled
        is_unreadable |= header_span.unit == UNCLEAR_UNIT
        if not header_span.unit:
            names_unit = np.array([text[-1:].isalpha() for text in texts], dtype=bool)
            self._doubt_bare_lead_times(values[~names_unit], place, time_unit)
        return self._checked("lead_time", values * factors, is_unreadable)

    def _doubt_bare_lead_times(self, lead_times: Floats, place: int, time_unit: str) -> None:
        """Add a Check if they are probably in days. Our own sheet names the unit in its hint."""
        entries, lines = self.entries, self.entries.lines
        if time_unit == "day" or entries.is_own_sheet or not look_like_days(lead_times):
            return
        entries.notices.check(
            f"{lines.title(place)} ({lines.samples(place)}) in {entries.name} is read in"
            f" {time_unit}s. If it is in days, ",
            choice("lead_time_days", place, lines.headers),
            f". {how_to_confirm_lead_times(time_unit)}",
        )

    def _compare_repeats(self) -> list[int]:
        """For each line, the first with its name. A later one that differs gives that a fault."""
        first_of_name: dict[str, int] = {}
        first_lines = []
        columns = {
            **self.figures,
            "order_days": self.order_days,
            "currency": self.texts["currency"],
        }
        for line, supplier in enumerate(self.names.tolist()):
            first = first_of_name.setdefault(supplier.casefold(), line)
            first_lines.append(first)
            for name, values in columns.items():
                # As texts, two blanks are equal.
                if str(values[line]) != str(values[first]):
                    words = f"{supplier} is on two rows, with a different {name}. Keep one."
                    self.faults[first, name] = self._at(line, name, words)
        return first_lines


def _length_in(span: Span, time_unit: str) -> float:
    return 1.0 if span.unit in ("", UNCLEAR_UNIT) else span.length_in(time_unit)
