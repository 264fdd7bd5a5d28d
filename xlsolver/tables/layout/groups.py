"""Rows that belong together: merged cells, values on a group's first line, and their totals."""

import re
from collections.abc import Iterable
from itertools import groupby

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts
from xlsolver.basics.vocabulary import WORDS
from xlsolver.tables.layout.table import Table

_TOTAL = rf"(?:(?:grand|sub|sous)[ -]?)?(?:{'|'.join(WORDS['total'])})(?: g[ée]n[ée]ral)?"
_ONLY_TOTAL = re.compile(rf"\W*{_TOTAL}(?:\W*|\W+\d+ (?:items|skus|products|rows|lines)\W*)", re.I)
_WITH_TOTAL = re.compile(rf"\W*{_TOTAL}(?:[\s:(].*)?|.*\s{_TOTAL}\W*", re.I)
_SURE_TOTAL = re.compile(rf"\W*{_TOTAL}(?: for |\s*[:(]).*|.*\s{_TOTAL}\W*", re.I)
_COUNTED = re.compile(r".*\S \((\d{1,7})\)")
_RULE = re.compile(r"[-=_*+|─ ]*[-=_─]{3}[-=_*+|─ ]*")
_HINT = re.compile(r"tota|sum|somme|gesamt|ergebnis|razem|average|\d\)")
# How many groups a total may take in, short of the whole table.
_NESTED = 200


def is_total(label: str) -> bool:
    return bool(_ONLY_TOTAL.fullmatch(label))


def names_total(label: str) -> bool:
    return is_total(label) or bool(_WITH_TOTAL.fullmatch(label))


def may_be_product(label: str) -> bool:
    """ "Total Care" and "Cap (2)" may be. "Snacks Total" and "Total for Snacks" hardly are."""
    return not (is_total(label) or _SURE_TOTAL.fullmatch(label))


def is_rule(label: str) -> bool:
    return bool(_RULE.fullmatch(label))


def is_counted(label: str) -> bool:
    """As in "Drinks (2)"."""
    return bool(_COUNTED.fullmatch(label))


def like_totals(labels: Texts) -> Flags:
    texts = labels.tolist()
    if not _HINT.search("\n".join(texts).lower()):
        return np.zeros(len(texts), dtype=bool)
    return np.array([names_total(text) or is_counted(text) for text in texts], dtype=bool)


def members_summed(values: Floats, suspects: Flags) -> Ints:
    """For each suspect row, how many neighbouring rows add up to it; 0 if none do."""
    members = np.zeros(len(values), dtype=np.int64)
    at = np.flatnonzero(suspects)
    plain = ~suspects & ~np.isnan(values)
    edges = np.concatenate([[0], at, [len(values)]])
    sums = np.append(0, np.cumsum(np.where(plain, values, 0)))[edges]
    counts = np.append(0, np.cumsum(plain))[edges]
    own = np.arange(1, len(at) + 1)
    steps = [*range(1, min(_NESTED, len(at)) + 1), len(at)]
    for step in (sign * step for step in steps for sign in (-1, 1)):
        other = np.clip(own + step, 0, len(edges) - 1)
        total = (sums[other] - sums[own]) * np.sign(step)
        fits = np.isclose(total, values[at], rtol=1e-6, atol=0.011) & (values[at] != 0)
        fits &= members[at] == 0
        members[at[fits]] = np.abs(counts[other] - counts[own])[fits]
    return members


def proven_totals(values: Floats, worded: Flags, odd: Flags) -> Flags:
    """Rows that their sums give away. A row that is only `odd` needs most others to agree."""
    proven = np.zeros(len(values), dtype=bool)
    for suspects, share in ((worded, 0.0), (odd & ~worded & ~np.isnan(values), 0.7)):
        if suspects.any():
            members = members_summed(np.where(proven, np.nan, values), suspects)
            if members.max() > 1 and (members[suspects] > 0).mean() >= share:
                proven |= members > 0
    return proven


def mostly_sums(values: Floats, codes: Ints, suspects: Flags, apart: Flags) -> Flags:
    """The suspects whose label is a sum on many of its rows. "Total Care" is one only by chance."""
    members = members_summed(values, suspects | apart)
    hits, rows = (np.bincount(codes, weights * 1.0) for weights in (members > 1, suspects))
    return suspects & (hits >= 0.3 * rows)[codes]


def counted_heads(labels: Texts, suspects: Flags) -> Flags:
    """Rows such as "Drinks (2)", from the first on, each with that many rows before the next."""
    heads, row = np.zeros(len(labels), dtype=bool), int(suspects.argmax()) if len(labels) else 0
    while row < min(len(labels), len(labels) if heads.any() else 2):
        if not (counted := _COUNTED.fullmatch(labels[row])):
            break
        heads[row], row = True, row + 1 + int(counted[1])
    return heads & (row == len(labels) and heads.sum() > 1)


def unmarked_totals(values: Floats) -> Flags:
    """Where the whole list falls into groups, each headed or closed by its sum."""
    for way in (slice(None), slice(None, None, -1)):
        ordered, row = np.nan_to_num(values[way]), 0
        heads: list[int] = []
        sums = np.cumsum(ordered)
        while row < len(ordered) - 1 and ordered[row] > 0 and ordered.min() >= 0:
            end = int(np.searchsorted(sums, (sums[row] + ordered[row]) * (1 + 1e-9), "right"))
            if end <= row + 1 or not np.isclose(sums[end - 1], sums[row] + ordered[row], 1e-9):
                break
            heads, row = [*heads, row], end
        if row == len(ordered) and len(ordered) >= 2 * len(heads) + 2:
            return np.isin(np.arange(len(ordered)), heads)[way]
    return np.zeros(len(values), dtype=bool)


def spread_merged(table: Table, places: Iterable[int]) -> None:
    """A cell merged down over several rows holds for each of them."""
    wanted = set(places)
    for area in table.grid.merged:
        if area.left in wanted and table.heading.last_row < area.top < area.bottom:
            rows = table.carried.setdefault(area.left, table.rows.copy())
            rows[slice(*np.searchsorted(table.rows, (area.top, area.bottom + 1)))] = area.top


def carry_down(table: Table, place: int, takers: Flags) -> None:
    """Each of the `takers` reads this column from the nearest other row above it."""
    if takers.any():
        source = np.maximum.accumulate(np.where(takers, 0, np.arange(len(table))))
        table.carried[place] = table.carried.get(place, table.rows)[source]
        table.notices.reading(
            f"Column {table.title(place)} is filled in only on the first line of a group, and is"
            " taken to hold for the lines below."
        )


def heads_groups(labels: Texts) -> bool:
    """Whether each label stands in one place, above the blank lines of its group."""
    shown = [label for label, _ in groupby(labels[labels != ""].tolist())]
    blank = int((labels == "").sum())
    once = len(set(shown)) == len(shown)
    return bool(shown) and labels[0] != "" and blank >= max(2, 0.2 * len(labels)) and once
