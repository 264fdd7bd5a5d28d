"""What a table's headers and cells show of its kind, each sign by itself."""

import re
from collections import Counter
from functools import cached_property
from itertools import pairwise

from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of, words_of
from xlsolver.cells.grid import Grid
from xlsolver.cells.period_labels import runs_in
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.layout.amounts import rough_numbers
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import USUAL, known_layout, meaning_of, roles_of
from xlsolver.tables.sampling import clearly_names_sku, is_dated, names_of, sample_of, sku_rank
from xlsolver.tables.side.events import event_kind

_SAMPLE_ROWS = 1000
# A table with more columns has one for each SKU, and they are all alike.
_MOST_COLUMNS = 80
_WORDS = {sign: frozenset(words.split()) for sign, words in VOCABULARY["table_signs"].items()}
_ISSUES = frozenset(keys_of(VOCABULARY["ledger"]["issues"]))
_INVOICES = frozenset(keys_of(VOCABULARY["ledger"]["invoices"]))
_BILLS = frozenset(("bill", "accpay"))
_NOT_STOCK = frozenset(VOCABULARY["cues"]["on_hand"]["without"].split())
_STOCK_INPUTS = frozenset(("on_hand", "on_order", "reserved"))
# The last of a count's lists of headers is "Qty" and the like, which any table may have.
_PLAIN_QUANTITY_RANK = len(VOCABULARY["stock_count"]["on_hand"])
_PURCHASE_NUMBER = re.compile(r"(PO|PUR)(?![a-z])\W*\w*\d.*", re.IGNORECASE)
_SALE_NUMBER = re.compile(r"(S|SO|SINV)\W*\d.*", re.IGNORECASE)
_EMAIL = re.compile(r"\S+@\S+\.\w+")
# A column with more values than this does not sort lines into kinds.
_MOST_KINDS = 12
# Sales rise as often as they fall. Stock falls until a delivery comes.
_ONE_WAY_SHARE = 0.65
_FEWEST_CHANGES = 4


def _says(header: str, sign: str) -> bool:
    return not _WORDS[sign].isdisjoint(words_of(header))


def _mostly_like(content: Content, pattern: re.Pattern[str]) -> bool:
    labels = content.labels[content.filled].tolist()
    return sum(bool(pattern.fullmatch(label)) for label in labels) > len(labels) / 2


def _mostly_names_sales_invoices(content: Content) -> bool:
    """A plain "Invoice" may be a supplier's."""
    counts = Counter(content.labels[content.filled].tolist())
    if len(counts) > _MOST_KINDS:
        return False
    of_sales = [value for value in counts if key_of(value) in _INVOICES and _says(value, "selling")]
    return sum(counts[value] for value in of_sales) > counts.total() / 2


def _mostly_names_events(content: Content) -> bool:
    counts = Counter(content.labels.tolist())
    return sum(counts[value] for value in counts if event_kind(value)) > counts.total() / 2


def _input_of(header: str) -> str:
    meaning = meaning_of(header)
    return meaning.name if meaning and meaning.name in INPUTS else ""


def _names_stock(header: str) -> bool:
    if name := _input_of(header):
        return name == "on_hand"
    rank = roles_of(header, "stock_count").get("on_hand", _PLAIN_QUANTITY_RANK)
    if rank < _PLAIN_QUANTITY_RANK:
        return True
    says_otherwise = _says(header, "selling") or not _NOT_STOCK.isdisjoint(words_of(header))
    return _says(header, "stock") and not says_otherwise


class Signs:
    """Read from a sample of the rows."""

    def __init__(self, grid: Grid) -> None:
        sample = sample_of(grid, _SAMPLE_ROWS)
        table = sample.table
        self._sampled_share = sample.share
        self._known_columns = known_layout(table.headers).places
        self.runs = runs_in(table.headers, table.heading.banners)
        in_runs = {place for run in self.runs for place in run.places}
        places = [place for place in table.headers if place not in in_runs][:_MOST_COLUMNS]
        self.headers = [table.headers[place] for place in places]
        self.dates: list[Content] = []
        self.figures: list[Content] = []
        self.texts: list[Content] = []
        for content in map(table.content, places):
            if content.is_empty:
                continue
            if is_dated(content):
                self.dates.append(content)
            elif content.is_numeric and "sku" not in names_of(content.header):
                self.figures.append(content)
            else:
                self.texts.append(content)

    def say(self, sign: str) -> bool:
        """Whether any header has a word of this list in vocabulary.toml."""
        return any(_says(header, sign) for header in self.headers)

    @property
    def speak_of_stock(self) -> bool:
        """A header such as "Stock code" only names the SKU."""
        headers = [header for header in self.headers if not clearly_names_sku(header)]
        return any(_says(one, "stock") or _says(one, "beside_stock") for one in headers)

    @cached_property
    def names(self) -> set[str]:
        """All that the headers may mean."""
        return {name for header in self.headers for name in names_of(header)}

    @cached_property
    def item_inputs(self) -> set[str]:
        """The inputs that have a column, other than those of stock."""
        return {_input_of(header) for header in self.headers} - {"", *_STOCK_INPUTS}

    @cached_property
    def stock(self) -> list[Content]:
        return [one for one in self.figures if _names_stock(one.header) and one.counts_units]

    @cached_property
    def quantities(self) -> list[Content]:
        """The columns of units that are not called stock."""
        return [
            one
            for one in self.figures
            if not _names_stock(one.header)
            and _input_of(one.header) not in _STOCK_INPUTS
            and "quantity" in names_of(one.header)
        ]

    @property
    def names_sku(self) -> bool:
        return any(map(clearly_names_sku, self.headers))

    @cached_property
    def key(self) -> Content | None:
        """The likeliest column of SKUs."""
        return min(self.texts, key=lambda one: sku_rank(one.header), default=None)

    @cached_property
    def lines_per_sku(self) -> float:
        """In the whole table, by how often two sampled lines have the same SKU."""
        if self.key is None:
            return 1.0
        counts = Counter(self.key.labels[self.key.filled].tolist()).values()
        others_with_same_sku = sum(count * (count - 1) for count in counts) / sum(counts)
        return 1 + others_with_same_sku / self._sampled_share

    @property
    def has_periods_of_stock(self) -> bool:
        return all(_says(run.stem, "stock") for run in self.runs)

    @property
    def has_sale_date(self) -> bool:
        return any("date" in roles_of(one.header, "sales") for one in self.dates)

    @property
    def has_only_expiry_dates(self) -> bool:
        return all(_says(one.header, "expiring") for one in self.dates)

    @property
    def has_due_date(self) -> bool:
        return any(
            "due_date" in names_of(one.header) or _says(one.header, "arriving")
            for one in self.dates
        )

    @property
    def lists_events(self) -> bool:
        """Two of three: a column headed Event, a column of events' names, and a From with a To.

        One alone may be found in sales, as a type of sale or the name of a fair.
        """
        has_header = self._has_events_header("event")
        # A column of nothing but OOS passes for figures.
        has_names = any(map(_mostly_names_events, (*self.texts, *self.figures)))
        return bool(self.dates) and has_header + self.has_from_and_to + has_names >= 2

    @property
    def has_from_and_to(self) -> bool:
        return self._has_events_header("from") and self._has_events_header("to")

    def _has_events_header(self, name: str) -> bool:
        return any(roles_of(header, "events").get(name) == USUAL for header in self.headers)

    @property
    def has_contacts(self) -> bool:
        return self.say("contact") or any(_mostly_like(one, _EMAIL) for one in self.texts)

    @property
    def lists_sellers(self) -> bool:
        """Whether a column names another supplier on each line."""
        named = [one for one in (*self.texts, *self.figures) if _says(one.header, "sellers")]
        return any(len(set(one.labels[one.filled])) == one.filled.sum() for one in named)

    @property
    def has_only_balances_of_money(self) -> bool:
        """Whether what looks like stock may be what is owed, as beside a currency."""
        are_balances = all("balance" in words_of(one.header) for one in self.stock)
        return are_balances and ("currency" in self.names or self.has_contacts)

    @cached_property
    def speak_of_buying(self) -> bool:
        """A purchase order's number or date, or a quantity that is still to come."""
        if any(_says(one.header, "buying") for one in (*self.texts, *self.dates)):
            return True
        for one in self.figures:
            if roles_of(one.header, "open_orders").get("quantity") == USUAL:
                return True
            if _says(one.header, "buying") and "reference" in names_of(one.header):
                return True
        return any(_mostly_like(one, _PURCHASE_NUMBER) for one in self.texts if one is not self.key)

    @property
    def has_numbers_of_sales(self) -> bool:
        """Whether its orders or invoices are numbered like SO-17 or S00017."""
        numbers = [one for one in self.texts if "order" in names_of(one.header)]
        return any(_mostly_like(one, _SALE_NUMBER) for one in numbers if one is not self.key)

    @property
    def has_bills(self) -> bool:
        """Whether a column of types has a value such as "Bill" or "Purchase invoice"."""
        types = [one for one in self.texts if "status" in names_of(one.header)]
        values = {value for one in types for value in one.labels.tolist()}
        return any(key_of(value) in _BILLS or _says(value, "buying") for value in values)

    @property
    def has_invoice_numbers(self) -> bool:
        headers = [one.header for one in (*self.texts, *self.figures)]
        numbers = [header for header in headers if "order" in names_of(header)]
        return any(not _INVOICES.isdisjoint(words_of(header)) for header in numbers)

    @property
    def is_known_sales_export(self) -> bool:
        return bool(self._known_columns.keys() & {"date", "quantity"})

    @cached_property
    def speak_of_selling(self) -> bool:
        """Customers, units sold, or a ledger's goods going out. A selling price is no sale."""
        for header in self.headers:
            if _says(header, "selling") and _input_of(header) != "price":
                return True
        if "movement" in self.names:
            return True
        if self.has_due_date:
            # There, "issued" is said of the order.
            return False
        for content in self.texts:
            values = set(content.labels.tolist())
            if len(values) <= _MOST_KINDS and not _ISSUES.isdisjoint(map(key_of, values)):
                return True
        return any(map(_mostly_names_sales_invoices, self.texts))

    @property
    def has_unknown_texts(self) -> bool:
        """Such a column may name suppliers as well as customers."""
        return any(not names_of(one.header) for one in self.texts)

    @property
    def has_unknown_figures(self) -> bool:
        """Such a column beside the stock may be a cost or a lead time."""
        return any(
            not (_says(one.header, "stock") or _says(one.header, "beside_stock"))
            and not _names_stock(one.header)
            and _input_of(one.header) not in _STOCK_INPUTS
            for one in self.figures
        )

    @cached_property
    def moves_like_stock(self) -> bool:
        """Whether each SKU has one figure a date, which mostly moves one way."""
        figures = self.quantities or self.figures
        if self.key is None or not (self.dates and figures):
            return False
        skus = self.key.labels.tolist()
        places = [one.labels for one in self.texts if "location" in names_of(one.header)]
        series = list(zip(skus, *places, strict=True))
        if len(set(zip(series, self.dates[0].labels, strict=True))) < len(series):
            return False
        levels: dict[tuple[str, ...], list[float]] = {}
        for name, level in zip(series, rough_numbers(figures[0].column).tolist(), strict=True):
            levels.setdefault(name, []).append(level)
        steps = [step for one in levels.values() for step in pairwise(one)]
        falls = sum(after < before for before, after in steps)
        rises = sum(after > before for before, after in steps)
        changes = falls + rises
        return changes >= _FEWEST_CHANGES and max(falls, rises) >= _ONE_WAY_SHARE * changes
