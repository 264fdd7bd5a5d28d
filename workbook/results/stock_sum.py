"""The sheet Stock today: for each SKU, the sum that its order starts from."""

import numpy as np

from workbook.results.columns import DAY, GENERAL, TEXT, Listed
from xlsolver.basics.arrays import as_texts, no_texts
from xlsolver.basics.words import counted, rounded
from xlsolver.business.business import Business
from xlsolver.business.stock import Stock
from xlsolver.cells.grid import serials_of

# Number format and width, by header.
_COLUMNS = {
    "SKU": (TEXT, 30),
    "Counted on": (DAY, 12),
    "Days ago": (GENERAL, 10),
    "Counted": (GENERAL, 10),
    "Came since": (GENERAL, 12),
    "Sold since": (GENERAL, 12),
    "Reserved": (GENERAL, 10),
    "Stock today": (GENERAL, 12),
    "On order": (GENERAL, 10),
    "Location": (TEXT, 12),
    "Note": (TEXT, 50),
}
_DECIMALS = 3


def stock_columns(business: Business | None = None) -> list[Listed]:
    """Without a business, the headers alone."""
    cells = _cells(business) if business else [no_texts(0)] * len(_COLUMNS)
    declared = zip(_COLUMNS.items(), cells, strict=True)
    return [Listed(header, values, code, width) for (header, (code, width)), values in declared]


def _cells(business: Business) -> list[np.ndarray]:
    stock, keys = business.stock, business.items.keys
    counted_on = serials_of(stock.counted_on)
    age = serials_of(np.array([business.calendar.today])) - counted_on
    units = (stock.counted, stock.received, stock.sold, stock.reserved, stock.on_hand)
    return [
        keys.skus,
        counted_on,
        age,
        *(values.round(_DECIMALS) for values in (*units, business.on_order())),
        as_texts(keys.places()),
        _notes(stock),
    ]


def _notes(stock: Stock) -> np.ndarray:
    notes, oversold = no_texts(len(stock.counted)), stock.oversold
    for item in np.flatnonzero(stock.unknown_days > 0).tolist():
        notes[item] = f"The sales of {counted(stock.unknown_days[item], 'day')} are not known."
    for item in np.flatnonzero(oversold > 0).tolist():
        notes[item] = f"{rounded(oversold[item])} more were sold than were there."
    return notes
