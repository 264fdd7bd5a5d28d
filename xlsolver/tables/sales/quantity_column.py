"""Which column of a sales history holds the quantity."""

import numpy as np

from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.vocabulary import VOCABULARY, WORDS, keys_of, words_of
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.header_units import is_in_packs
from xlsolver.tables.layout.headers import VAGUE, roles_of
from xlsolver.tables.sales.header_words import OUTFLOWS, mentions

# Words for numbers that are neither a quantity nor a SKU's sales, such as "price" or "year".
OTHER_NUMBERS = {key for phrases in VOCABULARY["sales"]["other"] for key in keys_of(phrases)}
_NO_QUANTITY = OTHER_NUMBERS | set("id no code line balance stock hand zip percent rate".split())
_PERHAPS_QUANTITY = WORDS["quantity"] | {"sales", "sold", "amount"}
# A figure that was worked out from the sales is offered last.
_DERIVED = frozenset(("average", "avg", "mean", "forecast", "cumulative", "ytd", "target"))
# Under a header that gives no cue, numbers that are mostly this large are codes.
_SMALLEST_LIKELY_CODE = 1000


def choose_quantity(chooser: Chooser) -> None:
    """Take the quantity's column. Without one, ask for it or count each row as one unit."""
    table = chooser.table
    chooser.choose("quantity", lambda content: content.counts_units, trusted=VAGUE)
    held_words = _give_up_column_of_words(chooser)
    if "quantity" in chooser.places:
        place = chooser.places["quantity"]
        if is_in_packs(table.headers.get(place, "")):
            table.notices.check(f"{table.title(place)} counts packs, not units.")
        return
    if "quantity" in chooser.options.given or "quantity" in chooser.options.columns:
        return

    offered: list[int] = []
    any_cue = held_words
    for place in chooser.unused:
        content = table.content(place)
        any_cue = any_cue or _has_cue(content)
        if _may_be_quantity(content, chooser.kind):
            offered.append(place)
    offered.sort(key=lambda place: _unlikeliness(table.headers[place]))
    if offered or any_cue:
        one_each = Words("If each row is one unit, ", Hint(Option.SET, "1", "quantity"), ".")
        chooser.ask("quantity", offered, one_each)
    else:
        table.notices.reading("There is no quantity column, so each row counts as one unit.")


def _give_up_column_of_words(chooser: Chooser) -> bool:
    """Undo the choice of a column such as "Units" that holds "kg". Returns whether it did."""
    if "quantity" not in chooser.places or "quantity" in chooser.options.columns:
        return False
    content = chooser.table.content(chooser.places["quantity"])
    if content.is_numeric or len(content.numbers):
        return False
    del chooser.places["quantity"]
    return True


def _unlikeliness(header: str) -> tuple[bool, bool, bool]:
    """Sorts first the headers that speak of goods going out, and then those of a quantity."""
    return mentions(header, _DERIVED), not mentions(header, OUTFLOWS), not _says_quantity(header)


def _says_quantity(header: str) -> bool:
    """Whether a header has a word such as "qty" or "units"."""
    return not WORDS["quantity"].isdisjoint(words_of(header))


def _has_cue(content: Content) -> bool:
    """Whether a column holds numbers under a word such as "sold" or "amount"."""
    return not _PERHAPS_QUANTITY.isdisjoint(words_of(content.header)) and content.is_numeric


def _may_be_quantity(content: Content, kind: str) -> bool:
    """Whether a column that was not recognised is worth offering as the quantity."""
    if not content.counts_units:
        return False
    if _says_quantity(content.header):
        return True
    if mentions(content.header, OUTFLOWS) and "stock" in words_of(content.header):
        # "Stock issued" is no stock level.
        return True
    says_otherwise = not _NO_QUANTITY.isdisjoint(words_of(content.header))
    if says_otherwise or roles_of(content.header, kind) or not content.is_whole:
        return False
    return _has_cue(content) or bool(np.median(np.abs(content.numbers)) < _SMALLEST_LIKELY_CODE)
