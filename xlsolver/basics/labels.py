"""When two SKU labels are the same SKU."""

from collections.abc import Sequence
from unicodedata import normalize

_INVISIBLE = str.maketrans("", "", "\u00ad\u200b\u200e\u200f\u2060\ufeff")


def as_seen(labels: Sequence[str]) -> list[str]:
    """Keys that are equal for labels which a person cannot tell apart.

    They may differ in the kind or number of their spaces, in invisible marks, or in how an accent
    is stored. Capitals and leading zeros count.
    """
    joined = f"|{'|'.join(labels)}|"
    if joined.isascii() and not any(odd in joined for odd in ("  ", "| ", " |", "\t", "\n", "\r")):
        return list(labels)
    return [" ".join(normalize("NFC", label.translate(_INVISIBLE)).split()) for label in labels]
