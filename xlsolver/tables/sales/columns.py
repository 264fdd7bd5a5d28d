"""Which columns of a sales history hold the date, the time, the SKU and the quantity."""

import numpy as np

from xlsolver.basics.arrays import Ints, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.vocabulary import VOCABULARY, WORDS, key_of, keys_of, words_of
from xlsolver.basics.words import listed
from xlsolver.cells.period_labels import Run, runs_in
from xlsolver.tables.layout.chooser import Chooser, LineOptions, names_in
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import VAGUE, Headers, is_in_packs, roles_of
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.runs import chosen_run, sales_run
from xlsolver.tables.layout.table import TableKind, choice

KIND = "sales"
NAMES = ("sku", "location", "date", "time", "quantity")
_OTHER_NUMBERS = set(keys_of(VOCABULARY[KIND]["other"][0]))
_NO_QUANTITY = _OTHER_NUMBERS | set("id no code line balance stock hand zip percent rate".split())
_PERHAPS_QUANTITY = WORDS["quantity"] | {"sales", "sold", "amount"}
# Beside a plain date, these say the same and more.
_WITH_TIME = keys_of("date time, date and time, timestamp")


def sales_kind(options: LineOptions) -> TableKind:
    def named(headers: Headers) -> set[str]:
        names = names_in(headers, KIND, NAMES, options)
        # A date beside other headers is enough, as those may be SKUs. So is a SKU beside periods.
        by_date = "date" in names and len(headers) > 1
        return names | {"other"} if by_date or ("sku" in names and runs_in(headers, {})) else names

    return TableKind(named, lambda names: "other" in names)


class Layout(Chooser):
    """A line for each sale; or a row for each SKU and a `run` of periods; or a column each SKU."""

    run: Run | None = None

    def __init__(self, table: Lines, options: LineOptions) -> None:
        super().__init__(table, KIND, options)
        self._choose_periods()
        if not self.run:
            self._choose_date()
        self._choose_sku()
        self.choose("location", lambda content: not content.is_empty, asks=False)
        if not self.runs:
            self._choose_quantity()
        self.choose("order", lambda one: not one.is_empty and not one.recurs(self._days), 0, False)
        self.markers = self._markers()
        more = []
        if self.run:
            first, last = (table.title(self.run.places[end]) for end in (0, -1))
            more.append(f"  a column for each {self.run.step}: {first} to {last}")
        if "sku" in self.runs:
            more.append(
                f"  a column for each SKU: {listed([*map(table.title, self.runs['sku'])], 8)}"
            )
        self.finish(tuple(more))

    def _markers(self) -> dict[int, str]:
        """The columns that say what kind of line it is, but for those that the user filters by."""
        headers = self.table.headers
        filters = [one for one in self.options.where if one.equal]
        chosen = set(map(self.table.column_of, filters))
        return {
            place: role
            for place in self.unused
            for role in roles_of(headers[place], KIND)
            if role in ("status", "movement", "cancelled") and place not in chosen
        }

    def _choose_periods(self) -> None:
        if "quantity" in self.runs:
            self.run = chosen_run(self.table, self.runs["quantity"])[0]
            if self.run is None:
                raise UserError(
                    "The columns named for quantity are not headed by successive dates, weeks or"
                    " months. Head them like 2027-01-04 or 2027-01."
                )
        elif not {"date", "quantity"} & self.places.keys() and "sku" not in self.runs:
            has_lines = self.ranks("date") and self.ranks("quantity")
            self.run = None if has_lines else sales_run(self.table, "quantity", set())
        if self.run:
            self.runs["quantity"] = self.run.places

    def _choose_date(self) -> None:
        table, ranks = self.table, self.ranks("date")
        with_time = [place for place in ranks if key_of(table.headers[place]) in _WITH_TIME]
        if len(with_time) == 1:
            self.known.setdefault("date", with_time[0])
        self.choose("date", lambda content: content.holds_dates and not content.is_empty, VAGUE)
        self.choose("time", lambda content: not content.is_empty, VAGUE)
        if "date" not in self.places and "time" in self.places:
            self.places["date"] = self.places.pop("time")
        if "date" not in self.places and ranks and self.ranks("year"):
            self.places["date"] = next(iter(ranks))
        if "date" not in self.places:
            self.ask("date", [p for p in self.unused if self._holds_dates(table.content(p))])
        elif self.ranks("year") and np.all(np.abs(table.content(self.places["date"]).numbers) < 54):
            self.choose("year", lambda content: content.is_numeric, asks=False)

    @staticmethod
    def _holds_dates(content: Content) -> bool:
        return (
            content.holds_dates and not content.is_numeric and "due" not in words_of(content.header)
        )

    @property
    def _days(self) -> Ints:
        """For each sampled row, a number that is the same on the same day."""
        sample = self.table.content(self.places.get("date", 0))
        labels = [label.split(":")[0].rsplit(" ", 1)[0][:12] for label in sample.labels.tolist()]
        codes = factorise(labels)[1]
        return codes[np.maximum.accumulate(np.where(sample.filled, np.arange(len(codes)), 0))]

    def _is_sku(self, content: Content) -> bool:
        if content.is_flag or content.is_empty:
            return False
        if self.run:
            return True
        # A header that is clear needs no proof.
        clear = min(roles_of(content.header, KIND).get("sku", 9), 9) <= 2
        return clear or content.recurs(self._days)

    def _choose_sku(self) -> None:
        table = self.table
        if "sku" in self.runs or "sku" in self.options.columns:
            return
        self.choose("sku", self._is_sku, asks=False)
        place = self.places.get("sku", 0)
        ranks = roles_of(table.headers.get(place, ""), KIND)
        if ranks.get("sku", 9) > 5 and (section := self._section_column()):
            self.places["sku"] = section
        elif place:
            self._check_sku(place)
        elif "sku" not in self.options.given:
            self._without_sku_column()

    def _check_sku(self, place: int) -> None:
        table, content = self.table, self.table.content(place)
        rank = roles_of(content.header, KIND).get("sku", 0)
        others = {p: r for p, r in self.ranks("sku").items() if self._is_sku(table.content(p))}
        if (rivals := [p for p, r in others.items() if r == rank < 6]) and "sku" not in self.known:
            del self.places["sku"]
            ways = [
                Words(f"If it is {table.title(p)}, ", choice("sku", p, table.headers), ".")
                for p in (place, *rivals)
            ]
            raise UserError("More than one column could be sku. ", Words.joined(" ", ways))
        fuller = [p for p in others if table.content(p).filled.sum() >= 2 * content.filled.sum()]
        if fuller and "sku" not in self.options.given:
            raise UserError(
                f"The column {table.title(place)} is blank on most lines. To go by"
                f" {table.title(fuller[0])}, ",
                choice("sku", fuller[0], table.headers),
                ".",
            )

    def _section_column(self) -> int:
        """A column without a header, whose labels stand on rows of their own above their lines."""
        for place in sorted(self.table.grid.columns.keys() - self.table.headers.keys())[::-1]:
            filled, dated = (
                self.table.pick(p).filled() for p in (place, self.places.get("date", 0))
            )
            if not (filled & dated).any() and (filled[:-1] & dated[1:]).any():
                return place
        return 0

    def _without_sku_column(self) -> None:
        """Either the file is about one SKU, or it has a column for each."""
        table = self.table
        words = {place: words_of(table.headers[place]) for place in self.unused}
        rest = [
            place
            for place, found in words.items()
            if _OTHER_NUMBERS.isdisjoint(found[:1] + found[-1:])
            and not roles_of(table.headers[place], KIND).keys() & {"quantity", "status", "location"}
        ]
        if not rest and not self.run:
            return
        moments = [
            table.content(self.places[n]).labels for n in ("date", "time") if n in self.places
        ]
        a_row_each = moments and len(set(zip(*moments, strict=True))) > 0.9 * len(moments[0])
        has_quantity = self.run or "quantity" in self.places or self.ranks("quantity")
        if not has_quantity and a_row_each and all(table.content(p).is_numeric for p in rest):
            self.runs["sku"] = tuple(rest)
            return
        contents = {place: table.content(place) for place in rest}
        offered = [p for p, one in contents.items() if not one.is_numeric and self._is_sku(one)]
        offered = [place for place in offered if not contents[place].holds_dates]
        one_sku = Words("If all rows are one SKU, ", Hint(Option.SET, "NAME", "sku"), ".")
        self.ask("sku", offered, one_sku)

    def _choose_quantity(self) -> None:
        table = self.table
        self.choose("quantity", lambda content: content.counts_units, VAGUE)
        if "quantity" in self.places:
            header = table.headers.get(self.places["quantity"], "")
            if is_in_packs(header):
                table.notices.check(
                    f"{table.title(self.places['quantity'])} counts packs, not units."
                )
            return
        if "quantity" in {*self.options.given, *self.options.columns}:
            return
        offered: list[int] = []
        hinted = False
        for place in self.unused:
            content, words = table.content(place), set(words_of(table.headers[place]))
            cue = bool(words & _PERHAPS_QUANTITY) and content.is_numeric
            hinted |= cue
            plain = (
                content.is_whole and not words & _NO_QUANTITY and not roles_of(content.header, KIND)
            )
            could_be = content.counts_units and (words & WORDS["quantity"] or plain)
            if could_be and (cue or np.median(np.abs(content.numbers)) < 1000):
                offered.insert(0 if words & WORDS["quantity"] else len(offered), place)
        if offered or hinted:
            one_each = Words("If each row is one unit, ", Hint(Option.SET, "1", "quantity"), ".")
            self.ask("quantity", offered, one_each)
        else:
            table.notices.reading("There is no quantity column, so each row counts as one unit.")
