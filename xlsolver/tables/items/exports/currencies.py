"""The currency of each row's unit cost, where an export shows that it has more than one."""

import re

import numpy as np

from xlsolver.basics.arrays import Texts, as_texts, factorise, no_texts
from xlsolver.basics.vocabulary import CURRENCY_SIGNS
from xlsolver.cells.numbers import CURRENCY_CODES, is_money
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.amounts import DASHES

_CODE_OF_SIGN = {
    "$": "USD", "US$": "USD", "DOLLARS": "USD", "C$": "CAD", "CA$": "CAD", "A$": "AUD",
    "AU$": "AUD", "NZ$": "NZD", "HK$": "HKD", "S$": "SGD", "R$": "BRL", "MX$": "MXN", "€": "EUR",
    "EURO": "EUR", "EUROS": "EUR", "£": "GBP", "¥": "JPY", "円": "JPY", "CN¥": "CNY", "RMB": "CNY",
    "元": "CNY", "₹": "INR", "RS": "INR", "₩": "KRW", "₺": "TRY", "฿": "THB", "ZŁ": "PLN",
    "KČ": "CZK",
}  # fmt: skip
_DOLLARS = ("USD", "CAD", "AUD", "NZD", "HKD", "SGD", "MXN")
_CODES = frozenset(CURRENCY_CODES.upper().split())
_SIGN_OR_WORD = re.compile(rf"(?:\b[A-Z]{{1,2}})?[{CURRENCY_SIGNS}]|[^\W\d_]+")


def read_currencies(table: SkuTable) -> None:
    """Set `texts["currency"]` from its column, or else from the cost's cells or header."""
    currencies = no_texts(len(table))
    if "unit_cost" in table.sources:
        currencies = _currencies_of_costs(table, table.sources["unit_cost"].places[0])
    if "currency" in table.sources:
        labels, codes = factorise(table.pick(table.sources["currency"].places[0]).labels().tolist())
        stated = as_texts([_code_in_column(label) for label in labels])[codes]
        currencies[stated != ""] = stated[stated != ""]
    if "currency" in table.sources or any(currencies.tolist()):
        table.texts["currency"] = currencies
        _read_price_currency(table)


def _read_price_currency(table: SkuTable) -> None:
    """Set `texts["price_currency"]` if the prices name one. It is then the planner's own."""
    if "price" not in table.sources:
        return
    source = table.sources["price"]
    currencies = _currencies_in(table, source.places[0])
    shown = " ".join([source.header, *table.pick(source.places[0]).labels().tolist()])
    if "US" not in shown.upper():
        # A bare $ is whichever dollar the cost is in.
        is_bare_dollar = (currencies == "USD") & np.isin(table.texts["currency"], _DOLLARS)
        currencies[is_bare_dollar] = ""
    if any(currencies.tolist()):
        table.texts["price_currency"] = currencies


def _code_in_column(label: str) -> str:
    """A cell of the currency column as a code. One that we do not know stays as it is typed."""
    if label in DASHES:
        return ""
    return _currency_named(label) or label.upper()


def _currency_named(text: str) -> str:
    """The code of the currency in a text, or "". A code wins over a sign, as in "CAD $"."""
    tokens = _SIGN_OR_WORD.findall(text.upper())
    codes = [token for token in tokens if token in _CODES]
    signs = [token for token in tokens if token in _CODE_OF_SIGN]
    named = [*codes, *signs, ""][0]
    return _CODE_OF_SIGN.get(named, named)


def _currencies_of_costs(table: SkuTable, cost_place: int) -> Texts:
    """Each cost's currency. All are blank if the export shows only one, which is then our own."""
    currencies = _currencies_in(table, cost_place)
    shown = set(currencies.tolist())
    shown.update(_currency_named(header) for header in table.headers.values())
    if "price" in table.sources:
        shown.update(_currencies_in(table, table.sources["price"].places[0]).tolist())
    if len(shown - {""}) > 1:
        return currencies
    return no_texts(len(table))


def _currencies_in(table: SkuTable, place: int) -> Texts:
    """The currency of each cell of a money column: its own, or else its header's."""
    of_header = _currency_named(table.headers.get(place, ""))
    texts = table.pick(place).texts
    if texts is None or not _SIGN_OR_WORD.search("".join(texts.tolist())):
        return no_texts(len(table), of_header)
    distinct, codes = factorise(texts.tolist())
    return as_texts([_currency_of_amount(text) or of_header for text in distinct])[codes]


def _currency_of_amount(text: str) -> str:
    """The code beside a number, as in "€12" or "900 KRW", or ""."""
    if not is_money(text):
        return ""
    return _currency_named(text) or "".join(_SIGN_OR_WORD.findall(text.upper()))
