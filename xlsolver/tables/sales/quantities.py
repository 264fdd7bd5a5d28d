"""The units sold on each line of a sales file: their number, their sign and their measure."""

from math import inf

import numpy as np

from xlsolver.basics.arrays import Floats, Ints, Texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.vocabulary import WORDS, key_of
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.business.keys import Keys
from xlsolver.cells.numbers import typed_number
from xlsolver.tables.layout.amounts import rough_numbers
from xlsolver.tables.layout.chooser import Chooser, LineOptions
from xlsolver.tables.layout.headers import roles_of
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import NO_COLUMN
from xlsolver.tables.sales.no_sales import Marks

NEGATIVES_ARE_SALES = "Negative quantities are read as the sales, as in a stock ledger."

# Shares of the lines that are negative. A ledger has many small issues for each receipt, and a
# shop has few returns. From the first share on it is a ledger. From the second it could be either.
_LEDGER_SHARE = 2 / 3
_DOUBTFUL_SHARE = 0.45
# A ledger's issues also come close to its receipts in units. That is a doubt too, where the
# negative lines pass this share, reach this number, and offset this much of the positive units.
_BALANCED_SHARE = 0.25
_BALANCED_LINES = 3
_BALANCED_OFFSET = 0.7

# The rank of the first list under sales.quantity in vocabulary.toml: headers such as "Base qty".
_STOCK_UNIT_RANK = 1
# A column with more different values than this holds no units of measure.
_MAX_MEASURES = 500
_NO_MEASURE = -1
# This keeps the message short.
_EXAMPLES_LISTED = 3


def usual_quantity(options: LineOptions) -> float | None:
    """The quantity that the user has set for lines without one, if any."""
    if "quantity" not in options.given:
        return None
    setting = f"quantity={options.given['quantity']}"
    value = typed_number(setting, options.decimal)[0]
    if not 0 <= value < inf:
        raise UserError(f"{setting}: type a number, such as 1.")
    return value


def read_quantities(lines: Lines, columns: Chooser, marks: Marks) -> list[Floats]:
    """One array of units sold for each column that holds them."""
    options = columns.options
    usual = usual_quantity(options)
    if "sku" in columns.runs:
        # With a column for each SKU, an empty cell is a period without a sale.
        return lines.quantities(columns.runs["sku"], options.decimal, usual=0.0)
    if "quantity" not in columns.places:
        return [np.full(len(lines), 1.0 if usual is None else usual)]

    place = columns.places["quantity"]
    for received_place in columns.ranks("received"):
        only_received = lines.pick(received_place).filled() & ~lines.pick(place).filled()
        lines.leave_out(only_received, "receipts")
    (units,) = lines.quantities((place,), options.decimal, usual)

    sign = options.given.get("sales") or _sign_of_sales(lines, place, units, marks)
    if sign == "negative":
        lines.notices.reading(NEGATIVES_ARE_SALES)
        if not marks.receipts_are_out:
            lines.leave_out(units > 0, "receipts")
        units = -units
        units[marks.reversals] = -np.abs(units[marks.reversals])
        return [units]
    units[marks.reversals] = -np.abs(units[marks.reversals])
    _tell_returns(lines, units)
    return [units]


def ask_about_sign(lines: Lines, columns: Chooser, marks: Marks) -> None:
    """Add any question on the sign of the sales to the others, before the quantities are read."""
    is_settled = "sales" in columns.options.given
    # Which lines count may settle the sign too.
    kinds_are_open = any(kind.counts is None for kind in lines.kinds)
    if "quantity" in columns.places and not is_settled and not kinds_are_open:
        place = columns.places["quantity"]
        _sign_of_sales(lines, place, rough_numbers(lines.pick(place)), marks)


def is_in_stock_units(columns: Chooser) -> bool:
    """Whether the quantity's header is one such as "Base qty", beside that of the sale."""
    header = columns.table.headers.get(columns.places.get("quantity", NO_COLUMN), "")
    return roles_of(header, columns.kind).get("quantity") == _STOCK_UNIT_RANK


def _sign_of_sales(lines: Lines, place: int, units: Floats, marks: Marks) -> str:
    """Whether sales are "negative", as in a stock ledger, or "positive". In doubt, it asks."""
    sound_units = units[lines.sound & ~marks.reversals]
    negative = sound_units[sound_units < 0]
    positive = sound_units[sound_units > 0]
    negative_share = len(negative) / max(len(negative) + len(positive), 1)
    if negative_share >= _LEDGER_SHARE:
        return "negative"

    is_balanced = (
        negative_share > _BALANCED_SHARE
        and len(negative) >= _BALANCED_LINES
        and -negative.sum() > _BALANCED_OFFSET * positive.sum()
    )
    if negative_share >= _DOUBTFUL_SHARE or is_balanced:
        question = Words(
            f"{len(negative):,} of {len(sound_units):,} lines have a negative"
            f" {lines.title(place)}. If those are the sales, as in a stock ledger, ",
            Hint(Option.SET, "negative", "sales"),
            ". If they are returns, ",
            Hint(Option.SET, "positive", "sales"),
            ".",
        )
        lines.questions.append(question)
    return "positive"


def _tell_returns(lines: Lines, units: Floats) -> None:
    """Say how many lines are taken as returns."""
    return_count = int((units[lines.sound] < 0).sum())
    if return_count:
        returns = counted(return_count, "line")
        lines.notices.reading(
            f"Taken off the sales, as returns: {returns} with a negative quantity."
        )


def doubt_mixed_measures(lines: Lines, columns: Chooser, keys: Keys, series: Ints) -> None:
    """Warn of SKUs sold in several units of measure, as boxes and pieces do not add up."""
    if is_in_stock_units(columns) or "factor" in columns.places:
        return
    measure_places = list(columns.ranks("uom"))
    if not measure_places:
        return
    place = measure_places[0]
    labels, codes = lines.coded(place)
    if len(labels) > _MAX_MEASURES or lines.content(place).is_numeric:
        return

    measures = _measure_codes(labels)[codes]
    used = lines.sound & (measures != _NO_MEASURE)
    # One number for each pair of a series and a measure is far quicker to sort than the pairs.
    pairs = np.unique(series[used] * len(labels) + measures[used])
    series_of_pair, measure_of_pair = np.divmod(pairs, len(labels))
    mixed_series = np.flatnonzero(np.bincount(series_of_pair) > 1)
    if not len(mixed_series):
        return

    skus = [quoted(name) for name in keys.take(mixed_series).names()]
    measures_of_first = measure_of_pair[series_of_pair == mixed_series[0]]
    examples = [quoted(label) for label in labels[measures_of_first]]
    lines.notices.check(
        f"{listed(skus, _EXAMPLES_LISTED)}: sold in more than one unit of measure"
        f" ({listed(examples, _EXAMPLES_LISTED)}), and added up as if they were the same."
        " Export the quantities in the stock's own unit."
    )


def _measure_codes(labels: Texts) -> Ints:
    """For each label, the position of the first that means the same, as "pcs" and "each" do."""
    keys = [key_of(label) for label in labels.tolist()]
    measures = ["piece" if key in WORDS["pieces"] else key for key in keys]
    codes = [measures.index(measure) if measure else _NO_MEASURE for measure in measures]
    return np.array(codes, dtype=np.int64)
