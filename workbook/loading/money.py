"""Brings the SKUs' money into the planner's own currency, and judges their prices."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Flags, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import listed, quoted, quoted_list
from xlsolver.inputs.currency import in_own_currency, usable_rates
from xlsolver.tables.items.joining import JoinedTable
from xlsolver.tables.items.sku_table import SkuTable

SOLD_BELOW_COST = "sold below cost"
# A cost that converts to less than this share of the price was probably converted already.
_IMPLAUSIBLE_COST = 0.02


def with_own_currency(table: SkuTable, notices: Notices) -> SkuTable:
    """Two currencies are never added: all but one need a rate."""
    size = len(table)
    rates = table.columns.get("exchange_rate", blanks(size))
    currencies = table.text("currency")
    if any(currencies):
        rates = _rates_by_currency(table, rates, notices)
    if np.isnan(rates).all():
        return table
    columns = table.columns | {"exchange_rate": rates}
    if isinstance(table, JoinedTable) and "unit_cost" in columns:
        # A cost in the sales is in the planner's currency already.
        of_sales = columns["unit_cost"] / usable_rates(rates)
        is_from_sales = table.is_from_sales("unit_cost")
        columns["unit_cost"] = np.where(is_from_sales, of_sales, columns["unit_cost"])
    converted = replace(table, columns=in_own_currency(columns))
    _doubt_conversion(converted, notices)
    return converted


def _rates_by_currency(table: SkuTable, stated: np.ndarray, notices: Notices) -> np.ndarray:
    """A rate that is given once holds for all that is in that currency."""
    currencies = table.texts["currency"]
    rates = stated.copy()
    for currency in set(currencies.tolist()) - {""}:
        is_in_it = currencies == currency
        if len(known := stated[is_in_it & (stated > 0)]):
            rates[is_in_it & np.isnan(stated)] = known[0]
    # Prices are in the planner's own currency, so a cost in that needs no rate.
    of_prices = set(table.text("price_currency").tolist()) - {""}
    if len(of_prices) == 1:
        rates[np.isin(currencies, list(of_prices)) & np.isnan(rates)] = 1.0
    is_planned = table.text("discontinued") == ""
    without_rate = list(dict.fromkeys(currencies[is_planned & np.isnan(rates)].tolist()))
    named = [currency for currency in without_rate if currency]
    own = (set(currencies[rates == 1].tolist()) | of_prices) - {""}
    # One currency without a rate is the planner's own, unless another is, or a blank is.
    if len(without_rate) > 1 or (named and own):
        if named:
            raise UserError(_ask_for_rates(table, named, is_planned & np.isnan(rates)))
    elif named and not np.isnan(rates).all():
        notices.remark(f"{named[0]} has no exchange rate, and is taken to be your own currency.")
    return rates


def _ask_for_rates(table: SkuTable, currencies: list[str], lacks_rate: Flags) -> str:
    described = []
    for currency in currencies:
        suppliers = table.suppliers[lacks_rate & (table.texts["currency"] == currency)]
        names = [quoted(name) for name in dict.fromkeys(suppliers.tolist()) if name]
        described.append(f"{currency} ({listed(names, 3)})" if names else currency)
    return (
        f"The costs are in more than one currency, and there is no rate for {listed(described)}."
        " Give each supplier an exchange_rate: what one unit of its currency costs in your own, or"
        " 1 for your own. It may stand among the suppliers, or in a column beside the SKUs."
    )


def _doubt_conversion(table: SkuTable, notices: Notices) -> None:
    size, columns = len(table), table.columns
    cost, price = columns.get("unit_cost", blanks(size)), columns.get("price", blanks(size))
    unconverted = cost / usable_rates(columns["exchange_rate"])
    is_odd = (cost > price) | (cost < _IMPLAUSIBLE_COST * price)
    was_usual = (unconverted <= price) & (unconverted >= _IMPLAUSIBLE_COST * price)
    if (is_doubtful := is_odd & was_usual).any():
        names = quoted_list(table.keys.names()[is_doubtful], 3)
        notices.check(
            f"{names}: after conversion, the unit cost is out of all size with the price. A unit"
            " cost must be in its supplier's currency, and the rate is what one unit of that costs."
        )


def with_ordinary_prices(table: SkuTable) -> SkuTable:
    """A price of 0 is none, as for goods that are used. One below cost is a clearance."""
    if "price" not in table.columns:
        return table
    size, price = len(table), table.columns["price"]
    is_clearance = (price > 0) & (price < table.columns.get("unit_cost", blanks(size)))
    if not (is_clearance | (price == 0)).any():
        return table
    discontinued = table.text("discontinued")
    discontinued = np.where(is_clearance & (discontinued == ""), SOLD_BELOW_COST, discontinued)
    columns = table.columns | {"price": np.where(is_clearance | (price == 0), np.nan, price)}
    return replace(table, columns=columns, texts=table.texts | {"discontinued": discontinued})
