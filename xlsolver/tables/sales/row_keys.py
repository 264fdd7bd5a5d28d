"""Which SKU and location each row of a sales file is about."""

import numpy as np

from xlsolver.basics.arrays import Ints, Texts, as_texts, factorise
from xlsolver.business.keys import CODE_AND_NAME, Keys
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.sales.sku_column import is_description


def read_keys(lines: Lines, columns: Chooser, only_sku: str) -> tuple[Keys, Ints]:
    """The distinct keys, and each row's place among them. A row with a blank SKU fails.

    Without a SKU column, every row is about `only_sku`.
    """
    if "sku" in columns.places:
        place = columns.places["sku"]
        skus, sku_codes = lines.coded(place, usual=columns.options.given.get("sku", ""))
        is_blank = (skus == "")[sku_codes]
        lines.fail_cells(is_blank, place, "sku", verdict="")
        if is_description(columns, place):
            skus, sku_codes = _by_bracketed_code(lines, skus, sku_codes)
    else:
        skus = as_texts([only_sku])
        sku_codes = np.zeros(len(lines), dtype=np.int64)
    if "location" not in columns.places:
        return _without_blank_skus(Keys(skus), sku_codes)

    locations, location_codes = lines.coded(columns.places["location"])
    # One number for each pair of a SKU and a location is far quicker to sort than the pairs.
    pair_codes = sku_codes * len(locations) + location_codes
    pairs, series = np.unique(pair_codes, return_inverse=True)
    sku_of_pair, location_of_pair = np.divmod(pairs, len(locations))
    return _without_blank_skus(Keys(skus[sku_of_pair], locations[location_of_pair]), series)


def _without_blank_skus(keys: Keys, series: Ints) -> tuple[Keys, Ints]:
    """Their rows were left out or have failed, so any series will do for them."""
    is_named = keys.skus != ""
    if is_named.all() or not is_named.any():
        return keys, series
    new_places = np.maximum(np.cumsum(is_named) - 1, 0)
    return keys.take(is_named), new_places[series]


def without_code(description: str) -> str:
    """The name alone, from a description such as "[A-113] Blue mug"."""
    match = CODE_AND_NAME.fullmatch(description)
    return match["name"] if match else description


def _by_bracketed_code(lines: Lines, labels: Texts, codes: Ints) -> tuple[Texts, Ints]:
    """The SKUs, where most descriptions start with a code in brackets."""
    matches = [CODE_AND_NAME.fullmatch(label) for label in labels.tolist()]
    has_code = np.array([match is not None for match in matches])
    if has_code[codes].mean() <= 1 / 2:
        return labels, codes
    pairs = zip(matches, labels.tolist(), strict=True)
    skus, sku_of_label = factorise([match["code"] if match else label for match, label in pairs])
    lines.notices.reading("The SKU is the code in brackets that starts each description.")
    return as_texts(skus), sku_of_label[codes]
