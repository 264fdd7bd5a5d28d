"""Lines of a sales file that are totals, ruled lines or the headers again."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, blanks
from xlsolver.tables.layout.amounts import rough_numbers
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.total_labels import (
    is_rule,
    is_total,
    like_totals,
    names_total,
    subject_of,
)
from xlsolver.tables.layout.total_sums import mostly_sums, proven_totals

# A report writes "Total" near its left edge, if not under the date or the SKU.
_CAPTION_COLUMNS = 3
# A label on fewer lines than this gives too little evidence to be tried alone.
_MIN_LINES_TO_TRY_ALONE = 3
# Each try is a pass over the whole file.
_MAX_LABELS_TRIED_ALONE = 20


class _SkuEvidence(NamedTuple):
    """What each line's SKU says about whether the line is a total."""

    # "Total", and no more.
    sure_total: Flags
    # "Snacks Total": a total if its neighbours add up to it.
    like_total: Flags
    # "Total Care": worded like a total, but shown to be a product.
    product: Flags
    blank: Flags


def drop_totals(lines: Lines, columns: Chooser, undated: Flags) -> None:
    """Leave out totals, ruled lines and repeated headers: they are no sales, and no faults."""
    evidence = _sku_evidence(lines, columns, undated)
    dropped = evidence.sure_total.copy()
    like_total = evidence.like_total.copy()

    suspects = np.flatnonzero(undated & ~evidence.product)
    for place in _caption_places(lines, columns):
        captions = lines.pick(place, suspects).labels()
        header = lines.headers.get(place)
        like_total[suspects] |= like_totals(captions)
        dropped[suspects] |= np.array(
            [text == header or names_total(text) or is_rule(text) for text in captions.tolist()],
            dtype=bool,
        )
    dropped |= np.isin(lines.rows, list(lines.grid.totals_rows))

    incomplete = (evidence.blank | undated) & ~evidence.product
    in_doubt = (like_total | incomplete) & ~dropped
    if in_doubt.any():
        quantities = _rough_quantities(lines, columns)
        dropped |= proven_totals(quantities, worded=like_total | dropped, odd=incomplete)
    lines.leave_out(dropped, "totals, ruled lines or the headers again")


def _caption_places(lines: Lines, columns: Chooser) -> set[int]:
    """The columns in which a line without a date may say what it is."""
    places = set(list(lines.grid.columns)[:_CAPTION_COLUMNS])
    places.add(columns.places["date"])
    if "sku" in columns.places:
        places.add(columns.places["sku"])
    return places


def _sku_evidence(lines: Lines, columns: Chooser, undated: Flags) -> _SkuEvidence:
    """Sort the lines by how much their SKU looks like a total."""
    no_lines = np.zeros(len(lines), dtype=bool)
    evidence = _SkuEvidence(
        sure_total=no_lines, like_total=no_lines, product=no_lines, blank=no_lines
    )
    if "sku" not in columns.places:
        return evidence
    labels, codes = lines.coded(columns.places["sku"])
    blank = (labels == "")[codes]
    like_total = like_totals(labels)[codes]
    if not like_total.any():
        return evidence._replace(blank=blank)

    sure_total = np.array([is_total(label) for label in labels])[codes]
    quantities = _rough_quantities(lines, columns)
    sure_total |= subtotals_by_name(labels, codes, quantities)
    product = _sold_under_odd_names(quantities, codes, like_total & ~sure_total, sure_total)
    if "order" not in columns.places:
        # Without a date, a label that stands once is a total even if its sum is off.
        stands_once = (np.bincount(codes) == 1)[codes]
        product &= ~(undated & stands_once)
    return _SkuEvidence(
        sure_total=sure_total, like_total=like_total & ~product, product=product, blank=blank
    )


def subtotals_by_name(labels: Texts, codes: Ints, quantities: Floats) -> Flags:
    """Lines such as "A Total" that stand next to the lines of A, and always repeat their sum.

    A subtotal of one line is only that line again, so its sum proves nothing without its name.
    """
    code_of_label = {label: code for code, label in enumerate(labels.tolist())}
    no_subject = -1
    subject_codes = np.full(len(labels), no_subject)
    for code in np.flatnonzero(like_totals(labels)).tolist():
        subject = subject_of(labels[code])
        if subject and subject != labels[code]:
            subject_codes[code] = code_of_label.get(subject, no_subject)
    subjects = subject_codes[codes]
    suspects = subjects != no_subject
    if not suspects.any():
        return suspects

    # A stretch is a series of lines with one label.
    stretch = np.cumsum(np.append(False, codes[1:] != codes[:-1]))
    stretch_sums = np.bincount(stretch, np.nan_to_num(quantities))[stretch]
    repeats_subject = np.zeros(len(codes), dtype=bool)
    for shift in (1, -1):
        is_next_to_subject = subjects == np.roll(codes, shift)
        repeats_subject |= is_next_to_subject & np.isclose(quantities, np.roll(stretch_sums, shift))
    has_exception = np.bincount(codes, weights=~repeats_subject) > 0
    return suspects & ~has_exception[codes]


def _rough_quantities(lines: Lines, columns: Chooser) -> Floats:
    """Each line's quantity, read well enough to check sums; NaN where it has none."""
    if "quantity" not in columns.places:
        return blanks(len(lines))
    return rough_numbers(lines.pick(columns.places["quantity"]))


def _sold_under_odd_names(quantities: Floats, codes: Ints, doubtful: Flags, totals: Flags) -> Flags:
    """The `doubtful` lines that are sales of SKUs such as "Total Care" or "Cap (2)".

    The doubtful labels are tried together, and then each frequent one is tried alone.
    """
    sold = doubtful & ~mostly_sums(quantities, codes, doubtful, totals)
    lines_per_label = np.bincount(codes[doubtful])
    frequent_codes = np.flatnonzero(lines_per_label >= _MIN_LINES_TO_TRY_ALONE)
    for code in frequent_codes[:_MAX_LABELS_TRIED_ALONE].tolist():
        has_label = codes == code
        is_sum = mostly_sums(quantities, codes, has_label, totals)
        sold[has_label] = ~is_sum[has_label]
    return sold
