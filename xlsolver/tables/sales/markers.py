"""Which columns of a sales file sort its lines into kinds, by header and by content."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.vocabulary import key_of, keys_of, words_of
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import roles_of, squashed
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.sales.columns import SalesColumns
from xlsolver.tables.sales.header_words import ADDRESSES, is_about_something_else, mentions
from xlsolver.tables.sales.kind_words import (
    CANCELLED,
    RETURN,
    SALE,
    LineMeaning,
    are_movement_codes,
    are_steps_of_a_sale,
    meaning_of_word,
    meanings_of,
)

# A column with this many different values is free text, whatever its header says.
_TOO_MANY_STATUSES = 500
# Where neither its header nor its values are known, kinds are few, short and repeated.
_MOST_KINDS = 12
_LONGEST_KIND = 30
_LEAST_LINES_PER_KIND = 2
# That a column never changes within a SKU or a day is chance, unless this many lines could have.
_LEAST_REPEATS = 3
# These also head a part of an address.
_STATE_HEADERS = frozenset(("state", "estado", "etat", "stato"))
_STATE_CODE_LENGTH = 2
_NEGATIONS = frozenset(("not", "non", "no", "nicht"))
# Under such a header, a transfer or a bill is a way to pay.
_PAYING = frozenset(
    keys_of("payment, pay, paid, tender, terms, method, zahlung, zahlungsart, zahlart, paiement")
)
_WAYS_TO_PAY = frozenset(keys_of("transfer, bill, purchase order, credit note"))
# As a customer or a till, these are names.
_NAMES = frozenset(keys_of("bill, reception"))


def find_markers(lines: Lines, columns: SalesColumns, days: Floats | None) -> dict[int, str]:
    """The role of each column that says what kind a line is: status, movement or cancelled.

    `days` has each line's date, if lines have one. A column that the user filters by is left alone.
    """
    options = columns.options
    filtered = {lines.column_of(condition) for condition in options.where if condition.equal}
    answered = {lines.column_of(condition) for condition in options.kinds}
    judge = _ColumnJudge(lines, columns, days)
    markers = {}
    for place in columns.unused:
        if place in filtered:
            continue
        role = judge.role_of(place, is_answered=place in answered)
        if role:
            markers[place] = role
    return markers


@dataclass
class _ColumnJudge:
    """Tells the columns that sort lines from those that only describe them."""

    lines: Lines
    columns: SalesColumns
    days: Floats | None

    def role_of(self, place: int, is_answered: bool) -> str:
        """A column's role, or "" if it does not sort the lines.

        One that the user has answered about does, whatever it holds.
        """
        header = self.lines.headers[place]
        roles = roles_of(header, self.columns.kind)
        if "status" in roles:
            return "status" if is_answered or self._status_sorts_lines(place) else ""
        for role in ("movement", "cancelled"):
            if role in roles:
                return role
        content = self.lines.content(place)
        if _flags_no_sale(content):
            return "cancelled"
        if is_answered:
            return "status"
        if place == self.columns.likely_sku:
            return ""
        if is_about_something_else(header):
            return "status" if self._aside_sorts_lines(place, content) else ""
        return "status" if self._unknown_sorts_lines(place, content) else ""

    def _status_sorts_lines(self, place: int) -> bool:
        """Whether a column such as "Type" or "State" is about the line, not its SKU or address."""
        labels, _ = self.lines.coded(place)
        if len(labels) >= _TOO_MANY_STATUSES:
            return False
        if self._is_part_of_address(place):
            # IN and UT are states as well as directions.
            meanings = _meanings([label for label in labels if len(label) > _STATE_CODE_LENGTH])
            return SALE in meanings or _has_no_sale(meanings)
        meanings = _meanings(labels.tolist())
        if self.columns.run and self._describes_sku(place):
            return SALE in meanings or CANCELLED in meanings
        if SALE in meanings or _has_no_sale(meanings):
            return True
        return not self._describes_sku(place)

    def _kinds_in(self, place: int) -> list[str]:
        """From all lines, as a sample may miss a rare kind."""
        labels, codes = self.lines.coded(place)
        is_present = np.bincount(codes[self.lines.sound], minlength=len(labels)) > 0
        kinds: list[str] = labels[is_present].tolist()
        return kinds

    def _aside_sorts_lines(self, place: int, content: Content) -> bool:
        """Whether a column such as "Channel" has a value such as "Stock transfer"."""
        sampled = list(set(content.labels.tolist()))
        if len(sampled) > _MOST_KINDS:
            return False
        if content.is_numeric and not content.is_empty:
            return are_movement_codes(sampled)
        if are_steps_of_a_sale(_meanings(sampled)):
            return True
        kinds = self._kinds_in(place)
        keys = {key_of(kind) for kind in kinds} - _NAMES
        if mentions(content.header, _PAYING):
            keys -= _WAYS_TO_PAY
        if not _has_no_sale([meaning_of_word(key) for key in keys]):
            return False
        return len(kinds) > 1 and not self._describes_sku(place)

    def _unknown_sorts_lines(self, place: int, content: Content) -> bool:
        """Whether a column under a header that we do not know holds kinds of line."""
        sampled = list(set(content.labels.tolist()))
        if len(sampled) > _MOST_KINDS:
            return False
        if content.is_numeric and not content.is_empty:
            return are_movement_codes(sampled)

        kinds = self._kinds_in(place)
        if not 1 < len(kinds) <= _MOST_KINDS or self._describes_sku(place):
            return False
        if _has_no_sale(_meanings(kinds)):
            return True
        if self.columns.system or (content.holds_dates and not content.is_empty):
            # A known export's other columns are known to be harmless.
            return False
        are_short = max(map(len, kinds)) <= _LONGEST_KIND
        are_repeated = self.lines.sound.sum() >= _LEAST_LINES_PER_KIND * len(kinds)
        if self.columns.run:
            return are_short
        if not (are_short and are_repeated):
            return False
        if self._describes_day(place):
            self._doubt_column_of_days(place)
            return False
        return True

    def _doubt_column_of_days(self, place: int) -> None:
        """Warn of a column that goes with the date, as receipts may have days of their own."""
        header = self.lines.headers[place]
        self.lines.notices.check(
            f"{self.lines.title(place)} ({self.lines.samples(place)}) is taken to describe the day,"
            " so all its lines count as sales. If some do not, ",
            Hint(Option.EXCLUDE, f"{header}=VALUE", is_text=True),
            ". If all do, ",
            Hint(Option.IGNORE, header, is_text=True),
            ".",
        )

    def _is_part_of_address(self, place: int) -> bool:
        headers = self.lines.headers
        if squashed(headers[place]) not in _STATE_HEADERS:
            return False
        labels, _ = self.lines.coded(place)
        has_address = any(mentions(header, ADDRESSES) for header in headers.values())
        return has_address or len(labels) > _MOST_KINDS

    def _describes_sku(self, place: int) -> bool:
        """Whether each SKU, or each location, has one value: a category, or a store's format."""
        # With a column for each period, one row for each SKU is the rule and no chance.
        least_repeats = 0 if self.columns.run else _LEAST_REPEATS
        for key_place in (self.columns.likely_sku, self.columns.places.get("location")):
            if key_place and self._follows(place, self.lines.coded(key_place)[1], least_repeats):
                return True
        return False

    def _describes_day(self, place: int) -> bool:
        """Whether each day has one value, as with the weather."""
        if self.days is None:
            return False
        _, day_codes = np.unique(self.days, return_inverse=True)
        return self._follows(place, day_codes, _LEAST_REPEATS)

    def _follows(self, place: int, groups: Ints, least_repeats: int) -> bool:
        """Whether a column has one value in each group of lines."""
        sound = self.lines.sound
        values = self.lines.coded(place)[1][sound]
        value_of_group = np.zeros(groups.max(initial=0) + 1, dtype=np.int64)
        value_of_group[groups[sound]] = values
        repeats = len(values) - np.count_nonzero(np.bincount(groups[sound]))
        return bool(repeats >= least_repeats and (value_of_group[groups[sound]] == values).all())


def _meanings(labels: list[str]) -> list[LineMeaning]:
    return meanings_of([key_of(label) for label in labels], "status")


def _has_no_sale(meanings: list[LineMeaning]) -> bool:
    return any(meaning.counts is False for meaning in meanings)


def _flags_no_sale(content: Content) -> bool:
    """Whether a column says yes or no under a header such as "Is return"."""
    meanings = [meaning_of_word(word) for word in words_of(content.header)]
    if CANCELLED not in meanings and RETURN not in meanings:
        return False
    asks_whether = words_of(content.header)[0] == "is"
    is_flag = content.is_flag or (asks_whether and set(content.labels.tolist()) <= {"", "0", "1"})
    return is_flag and not mentions(content.header, _NEGATIONS | {"allowed", "eligible"})
