"""A row's key is its SKU and its location. This matches the rows of two files by it."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Ints, Texts, as_texts
from xlsolver.basics.labels import as_seen
from xlsolver.basics.words import listed, quoted

_CUT = re.compile(r"^\d(?:[.,]\d{1,6})?[eE]\+\d\d$|^[1-9]\d{5}0{6,}$", re.MULTILINE)
NO_ROW = -1
# As Odoo names an item: "[A-113] Blue mug".
CODE_AND_NAME = re.compile(r"\[(?P<code>[^\[\]]+)\]\s+(?P<name>.+)", re.DOTALL)


@dataclass(frozen=True)
class Keys:
    skus: Texts
    # None where the file has no such column.
    locations: Texts | None = None

    def __len__(self) -> int:
        return len(self.skus)

    def take(self, rows: Ints | Flags) -> "Keys":
        return Keys(self.skus[rows], None if self.locations is None else self.locations[rows])

    def names(self) -> Texts:
        if self.locations is None:
            return self.skus
        pairs = zip(self.skus.tolist(), self.locations.tolist(), strict=True)
        return as_texts([f"{sku} at {place}" if place else sku for sku, place in pairs])

    def places(self) -> list[str]:
        return [""] * len(self) if self.locations is None else as_seen(self.locations.tolist())


@dataclass
class Match:
    # For each entry of the other file, the table's row; NO_ROW where none or several claim it.
    rows: Ints
    # The table's rows that claim an entry together with another row.
    contested: Flags
    # The other file's entries that no row claims.
    unknown: Flags


def match(table: Keys, other: Keys) -> Match:
    """A blank location fits any. So do all, where the two files have none in common."""
    own, theirs = table.places(), other.places()
    if not (set(own) & set(theirs)) - {""}:
        own, theirs = [""] * len(own), [""] * len(theirs)
    rows_of: dict[str, list[int]] = defaultdict(list)
    for row, sku in enumerate(as_seen(table.skus.tolist())):
        rows_of[sku].append(row)
    found = Match(
        np.full(len(other), NO_ROW), np.zeros(len(table), bool), np.zeros(len(other), bool)
    )
    for entry, (sku, place) in enumerate(zip(as_seen(other.skus.tolist()), theirs, strict=True)):
        claims = rows_of.get(sku, [])
        if place:
            exact = [row for row in claims if own[row] == place]
            claims = exact or [row for row in claims if not own[row]]
        if len(claims) == 1:
            found.rows[entry] = claims[0]
        else:
            found.contested[claims], found.unknown[entry] = True, not claims
    found.rows[np.isin(found.rows, np.flatnonzero(found.contested))] = NO_ROW
    return found


def bare_code(label: str) -> str:
    """The code in a label such as "[A-113] Blue mug". Any other label stays as it is."""
    parts = CODE_AND_NAME.fullmatch(label.strip())
    return parts["code"] if parts else label


def cut_barcodes(labels: Texts) -> list[str]:
    """A doubt, if any labels look like long numbers that Excel has rounded."""
    cut = list(dict.fromkeys(_CUT.findall("\n".join(labels.tolist()))))
    if not cut:
        return []
    return [
        f"SKUs such as {listed(list(map(quoted, cut)), 3)} look like barcodes that Excel has cut"
        " short, so different items may be mixed up. Export the file again, and do not open and"
        " save it as CSV in Excel."
    ]
