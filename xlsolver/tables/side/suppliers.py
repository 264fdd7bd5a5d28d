"""A table of suppliers: each one's terms, lead time and order days."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, blanks
from xlsolver.basics.units import Span
from xlsolver.basics.words import quoted
from xlsolver.business.calendar import weekdays_in
from xlsolver.business.suppliers import TERMS
from xlsolver.inputs.lead_time import LEAD_TIMES
from xlsolver.tables.layout.header_units import span_in
from xlsolver.tables.layout.headers import meaning_of
from xlsolver.tables.side.entries import Entries

NO_LINE = -1


class SupplierTable:
    """An entry for each line. A cell that cannot be read is blank, and has a fault."""

    def __init__(self, entries: Entries, time_unit: str) -> None:
        self.entries = entries
        self.names = entries.texts("supplier")
        # By line and input: what is wrong with it.
        self.faults: dict[tuple[int, str], str] = {}
        self.figures = {term: self._checked(term, *entries.numbers(term)) for term in TERMS}
        self.figures["lead_time"] = self._read_lead_time(time_unit)
        self.order_days = self._read_order_days()
        self._first_lines = self._index_names()

    def lines_of(self, suppliers: Texts) -> Ints:
        """The line of each of these names, or NO_LINE."""
        lines = [self._first_lines.get(name.casefold(), NO_LINE) for name in suppliers.tolist()]
        return np.array(lines, dtype=np.int64)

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

    def _read_lead_time(self, time_unit: str) -> Floats:
        """In the time unit. The header may name another, and so may each cell."""
        entries, lines = self.entries, self.entries.lines
        place = self._lead_time_column()
        if place is None:
            return blanks(len(entries))
        is_in_days = "lead_time_days" in entries.places
        entries.places["lead_time"] = place
        header_span = Span("day") if is_in_days else span_in(lines.headers.get(place, ""))
        found, cell_units = lines.numbers({"lead_time": place}, entries.options.decimal)
        values = found["lead_time"].values
        factors = np.full(len(entries), _length_in(header_span, time_unit))
        for line, unit in cell_units.get("lead_time", {}).items():
            factors[line] = _length_in(unit.span, time_unit)
        is_unreadable = np.isnan(values) & (entries.texts("lead_time") != "")
        is_unreadable |= header_span.unit == "other"
        return self._checked("lead_time", values * factors, is_unreadable)

    def _lead_time_column(self) -> int | None:
        entries = self.entries
        for name in ("lead_time_days", "lead_time"):
            if name in entries.places:
                return entries.places[name]
        for place in entries.chooser.unused:
            meaning = meaning_of(entries.lines.headers[place])
            if meaning and meaning.name in LEAD_TIMES:
                return place
        return None

    def _index_names(self) -> dict[str, int]:
        """Each name's first line. A later one that differs gives the first a fault."""
        first_lines: dict[str, int] = {}
        columns = {**self.figures, "order_days": self.order_days}
        for line, supplier in enumerate(self.names.tolist()):
            first = first_lines.setdefault(supplier.casefold(), line)
            for name, values in columns.items():
                # As texts, two blanks are equal.
                if str(values[line]) != str(values[first]):
                    words = f"{supplier} is on two rows, with a different {name}. Keep one."
                    self.faults[first, name] = self._at(line, name, words)
        return first_lines


def _length_in(span: Span, time_unit: str) -> float:
    return 1.0 if span.unit in ("", "other") else span.length_in(time_unit)
