"""What single words, and the look of its cells, suggest about a column with an unknown header."""

from collections.abc import Mapping

from xlsolver.basics.vocabulary import VOCABULARY, WORDS, words_of
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.header_units import is_in_packs

CUES = {cue: frozenset(words.split()) for cue, words in VOCABULARY["side_cues"].items()}

# Whole numbers that all have so many digits, or more, are codes rather than amounts.
_DIGITS_OF_A_CODE = 6
_NUMBER_ENDINGS = ("nr", "nummer", "num", "number")


def speaks_of(text: str, *cues: str) -> bool:
    """Whether a text has a word of any of these lists of [side_cues]."""
    words = words_of(text)
    return any(not CUES[cue].isdisjoint(words) for cue in cues)


def names_quantity(header: str) -> bool:
    return not WORDS["quantity"].isdisjoint(words_of(header)) or is_in_packs(header)


def is_harmless(header: str) -> bool:
    """Whether a header names something beside the goods, such as a buyer or an address."""
    return speaks_of(header, "harmless", "paperwork", "address", "notes")


def names_number(header: str) -> bool:
    """As "Order no." does, and "Bestellnr." in one word. A status may have a number too."""
    words = words_of(header)
    if not words or "status" in "".join(words) or names_quantity(header):
        return False
    return words[-1] == "no" or words[-1].endswith(_NUMBER_ENDINGS)


def holds_codes(content: Content) -> bool:
    """Whether a column of numbers names things, as an invoice number does."""
    if speaks_of(content.header, "identifier") and not names_quantity(content.header):
        return True
    if names_number(content.header):
        return True
    are_long = (content.numbers >= 10 ** (_DIGITS_OF_A_CODE - 1)).all()
    return bool(len(content.numbers) and content.is_whole and are_long)


def likeliest_quantities(contents: Mapping[int, Content]) -> list[int]:
    """Of these columns of numbers, those that are worth offering as the quantity, best first."""
    named = [place for place, content in contents.items() if names_quantity(content.header)]
    amounts = [place for place, content in contents.items() if not holds_codes(content)]

    def doubts(place: int) -> tuple[bool, bool]:
        return is_harmless(contents[place].header), not contents[place].is_whole

    return sorted(named or amounts, key=doubts)
