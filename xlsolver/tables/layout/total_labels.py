"""Rows that are totals or ruled lines, going by their labels."""

import re

import numpy as np

from xlsolver.basics.arrays import Flags, Texts
from xlsolver.basics.vocabulary import WORDS

_TOTAL_WORD = "|".join(WORDS["total"])
# "Total", "Sub-total", "Total général".
_TOTAL = rf"(?:(?:grand|sub|sous)[ -]?)?(?:{_TOTAL_WORD})(?: g[ée]n[ée]ral)?"
# "Total:", "Total (12 items)".
_ONLY_TOTAL = re.compile(rf"\W*{_TOTAL}(?:\W*|\W+\d+ (?:items|skus|products|rows|lines)\W*)", re.I)
# "Total Care", "Snacks Total".
_WITH_TOTAL = re.compile(rf"\W*{_TOTAL}(?:[\s:(].*)?|.*\s{_TOTAL}\W*", re.I)
# "Total for Snacks", "Total: Snacks", "Snacks Total".
_SURE_TOTAL = re.compile(rf"\W*{_TOTAL}(?: for |\s*[:(]).*|.*\s{_TOTAL}\W*", re.I)
_AROUND_SUBJECT = re.compile(rf"^\W*{_TOTAL}(?: for)?[\s:]+|[\s:-]+{_TOTAL}\W*$", re.I)
# "Drinks (2)".
_COUNTED = re.compile(r".*\S \((?P<count>\d{1,7})\)")
# "-----", "===+===".
_RULE = re.compile(r"[-=_*+|─ ]*[-=_─]{3}[-=_*+|─ ]*")
# One search of a whole column for these spares most columns the test of each label.
_TRACE_OF_TOTAL = re.compile(r"tota|sum|somme|gesamt|ergebnis|razem|average|\d\)")

# The first group's head may have one row above it, such as a grand total.
_MAX_ROWS_ABOVE_FIRST_HEAD = 1


def is_total(label: str) -> bool:
    """Whether a label says "Total" and no more."""
    return bool(_ONLY_TOTAL.fullmatch(label))


def names_total(label: str) -> bool:
    """Whether a label starts or ends with a word for a total."""
    return is_total(label) or bool(_WITH_TOTAL.fullmatch(label))


def may_be_product(label: str) -> bool:
    """Whether a label could be a product, as "Total Care" could and "Snacks Total" could not."""
    return not (is_total(label) or _SURE_TOTAL.fullmatch(label))


def subject_of(label: str) -> str:
    """What a label would be the total of: "Snacks", from "Total for Snacks" or "Snacks Total"."""
    return _AROUND_SUBJECT.sub("", label)


def is_rule(label: str) -> bool:
    """Whether a label is a ruled line."""
    return bool(_RULE.fullmatch(label))


def is_counted(label: str) -> bool:
    """Whether a label ends in a count, as in "Drinks (2)"."""
    return bool(_COUNTED.fullmatch(label))


def like_totals(labels: Texts) -> Flags:
    """The labels that name a total or end in a count."""
    texts = labels.tolist()
    if not _TRACE_OF_TOTAL.search("\n".join(texts).lower()):
        return np.zeros(len(texts), dtype=bool)
    return np.array([names_total(text) or is_counted(text) for text in texts], dtype=bool)


def counted_heads(labels: Texts, suspects: Flags) -> Flags:
    """Rows such as "Drinks (2)", from the first on, each with that many rows before the next.

    There are none unless several such groups fill the list to its end.
    """
    heads = np.zeros(len(labels), dtype=bool)
    row = int(suspects.argmax()) if len(labels) else 0
    if row > _MAX_ROWS_ABOVE_FIRST_HEAD:
        return heads

    head_rows = []
    while row < len(labels):
        head = _COUNTED.fullmatch(labels[row])
        if not head:
            break
        head_rows.append(row)
        row += 1 + int(head["count"])
    if row == len(labels) and len(head_rows) > 1:
        heads[head_rows] = True
    return heads
