"""Lines of a sales file that are no sale: totals, cancellations, refunds and receipts."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.business.keys import Keys
from xlsolver.cells.numbers import numbers_either_way
from xlsolver.tables.layout import groups
from xlsolver.tables.layout.amounts import without_units
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.headers import roles_of
from xlsolver.tables.layout.lines import Lines

_REASONS = {key: why for why, words in VOCABULARY["no_sale"].items() for key in keys_of(words)}
_RECEIPTS, _ISSUES = (set(keys_of(VOCABULARY["ledger"][way])) for way in ("receipts", "issues"))
_MOVEMENTS = set(VOCABULARY["ledger"]["movements"].split())
_CANCELLED, *_, _NO_ISSUE = VOCABULARY["no_sale"]
_NO = {"", "no", "n", "false", "0", "nein", "non", "null", "none"}


def drop_totals(lines: Lines, layout: Chooser, undated: Flags) -> None:
    """Totals, ruled lines and repeated headers are no sales, and no faults either."""
    sku, date = layout.places.get("sku"), layout.places["date"]
    other, worded, unlabelled = np.zeros((3, len(lines)), dtype=bool)
    sold = other.copy()
    if sku:
        labels, codes = lines.coded(sku)
        worded, unlabelled = groups.like_totals(labels)[codes], (labels == "")[codes]
        if worded.any():
            other = np.array(list(map(groups.is_total, labels)))[codes]
            sold = _sold_under_odd_names(_values(lines, layout), codes, worded & ~other, other)
            # Without a date, a label that stands once is a total even if its sum is off.
            sold &= ~undated | (np.bincount(codes) > 1)[codes] | ("order" in layout.places)
            worded &= ~sold
    suspects = np.flatnonzero(undated & ~sold)
    for place in {*list(lines.grid.columns)[:3], date, sku or date}:
        labels = lines.pick(place, suspects).labels()
        worded[suspects] |= groups.like_totals(labels)
        other[suspects] |= np.array(
            [
                text == lines.headers.get(place) or groups.is_total(text) or groups.is_rule(text)
                for text in labels.tolist()
            ],
            dtype=bool,
        )
        named = np.array(list(map(groups.names_total, labels)), dtype=bool)
        other[suspects] |= named
    other |= np.isin(lines.rows, list(lines.grid.totals_rows))
    odd = (unlabelled | undated) & ~sold
    if (worded | odd)[~other].any():
        other |= groups.proven_totals(_values(lines, layout), worded | other, odd)
    lines.leave_out(other, "totals, ruled lines or the headers again")


def _values(lines: Lines, layout: Chooser) -> Floats:
    if "quantity" not in layout.places:
        return blanks(len(lines))
    return numbers_either_way(without_units(lines.pick(layout.places["quantity"]))[0])


def _sold_under_odd_names(values: Floats, codes: Ints, worded: Flags, totals: Flags) -> Flags:
    """The lines of SKUs such as "Total Care" or "Cap (2)". Each doubtful label is tried alone."""
    sold = worded & ~groups.mostly_sums(values, codes, worded, totals)
    repeated = np.flatnonzero(np.bincount(codes, worded * 1.0) > 2)
    for code in repeated[:20].tolist():
        own = codes == code
        sold[own] = ~groups.mostly_sums(values, codes, own, totals)[own]
    return sold


def drop_marked(lines: Lines, markers: dict[int, str]) -> bool:
    """Leave out the lines that are marked as no sale. Returns whether any were receipts."""
    found_receipts = False
    for place, role in markers.items():
        labels, codes = lines.coded(place)
        keys = (
            [key_of(label) for label in labels.tolist()]
            if role != "status" or len(labels) < 500
            else []
        )
        reasons = [_REASONS.get(key, "") for key in keys]
        if role == "cancelled":
            reasons = ["" if key in _NO else _CANCELLED for key in keys]
        elif role == "movement" or _ISSUES & set(keys):
            marks = _RECEIPTS | (_MOVEMENTS if role == "movement" else set())
            reasons = [
                _NO_ISSUE if key in marks else why for key, why in zip(keys, reasons, strict=True)
            ]
        elif "purchase" in keys and not any(key and key not in _REASONS for key in keys):
            # A shop's own word for a sale.
            reasons[keys.index("purchase")] = ""
        for why in filter(None, dict.fromkeys(reasons)):
            marked = np.array(reasons) == why
            shown = (
                "" if role == "cancelled" else f" is {listed([*map(quoted, labels[marked])], 3)}"
            )
            if why == _NO_ISSUE and (marked[codes] & lines.sound).any():
                found_receipts = True
            lines.leave_out(marked[codes], f"{why} ({lines.title(place)}{shown})")
    return found_receipts


def as_sales(lines: Lines, place: int, units: Floats, sign: str, receipts_are_out: bool) -> Floats:
    """A stock ledger writes its issues as negatives."""
    kept = units[lines.sound]
    negative, positive = kept[kept < 0], kept[kept > 0]
    share = len(negative) / max(len(negative) + len(positive), 1)
    balanced = share > 0.25 and len(negative) > 2 and -negative.sum() > 0.7 * positive.sum()
    if not sign and (share >= 0.45 or balanced) and share < 2 / 3:
        raise UserError(
            f"{len(negative):,} of {len(kept):,} lines have a negative {lines.title(place)}. If"
            " those are the sales, as in a stock ledger, ",
            Hint(Option.SET, "negative", "sales"),
            ". If they are returns, ",
            Hint(Option.SET, "positive", "sales"),
            ".",
        )
    if sign == "negative" or (not sign and share >= 2 / 3):
        lines.notices.reading("Negative quantities are read as the sales, as in a stock ledger.")
        if not receipts_are_out:
            lines.leave_out(units > 0, "receipts")
        return -units
    if len(negative):
        returns = counted(len(negative), "line")
        lines.notices.reading(
            f"Taken off the sales, as returns: {returns} with a negative quantity."
        )
    return units


def doubt_units(lines: Lines, layout: Chooser, keys: Keys, series: Ints) -> None:
    """Boxes and pieces of one SKU do not add up."""
    quantity = lines.headers.get(layout.places.get("quantity", 0), "")
    if roles_of(quantity, "sales").get("quantity") == 1:
        return
    for place in list(layout.ranks("uom"))[:1]:
        labels, codes = lines.coded(place)
        names = [
            "piece" if key in VOCABULARY["words"]["pieces"].split() else key
            for key in map(key_of, labels.tolist())
        ]
        kinds = np.array([names.index(name) if name else -1 for name in names[:500]] or [-1])
        if len(labels) > 500 or lines.content(place).is_numeric:
            return
        used = lines.sound & (kinds[codes] >= 0)
        pairs = np.unique(series[used] * len(labels) + kinds[codes][used])
        mixed = np.flatnonzero(np.bincount(pairs // len(labels)) > 1)
        if len(mixed):
            units = labels[pairs[pairs // len(labels) == mixed[0]] % len(labels)]
            lines.notices.check(
                f"{listed([*map(quoted, keys.take(mixed).names())], 3)}: sold in more than one unit"
                f" of measure ({listed([*map(quoted, units)], 3)}), and added up as if they were"
                " the same. Export the quantities in the stock's own unit."
            )
