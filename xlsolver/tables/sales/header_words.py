"""Single words that give away what a column of sales is about, wherever its header has them."""

from xlsolver.basics.vocabulary import VOCABULARY, keys_of, words_of
from xlsolver.tables.layout.headers import roles_of


def _words_under(entry: str) -> frozenset[str]:
    lists = VOCABULARY["sales_words"][entry]
    return frozenset(key for words in lists for key in keys_of(words))


# vocabulary.toml says what each list is for.
PARTIES = _words_under("party")
ASIDES = PARTIES | _words_under("harmless")
ADDRESSES = _words_under("address")
DOUBTFUL_NUMBERS = _words_under("doubtful")
OUTFLOWS = _words_under("outflow")


def mentions(header: str, words: frozenset[str]) -> bool:
    """Whether a header has any of these words."""
    return not words.isdisjoint(words_of(header))


def is_about_something_else(header: str) -> bool:
    """Whether a header names a customer, a channel or the like, and no kind of line."""
    roles = roles_of(header, "sales").keys()
    if roles & {"status", "movement", "cancelled"}:
        return False
    return bool(roles) or mentions(header, ASIDES)
