"""Which SKU and location each row of a sales file is about."""

import numpy as np

from xlsolver.basics.arrays import Ints, as_texts
from xlsolver.business.keys import Keys
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.lines import Lines


def read_keys(lines: Lines, columns: Chooser, only_sku: str) -> tuple[Keys, Ints]:
    """The distinct keys, and each row's place among them. A row with a blank SKU fails.

    Without a SKU column, every row is about `only_sku`.
    """
    if "sku" in columns.places:
        place = columns.places["sku"]
        skus, sku_codes = lines.coded(place, usual=columns.options.given.get("sku", ""))
        is_blank = (skus == "")[sku_codes]
        lines.fail_cells(is_blank, place, "sku", verdict="")
    else:
        skus = as_texts([only_sku])
        sku_codes = np.zeros(len(lines), dtype=np.int64)
    if "location" not in columns.places:
        return Keys(skus), sku_codes

    locations, location_codes = lines.coded(columns.places["location"])
    # One number for each pair of a SKU and a location is far quicker to sort than the pairs.
    pair_codes = sku_codes * len(locations) + location_codes
    pairs, series = np.unique(pair_codes, return_inverse=True)
    sku_of_pair, location_of_pair = np.divmod(pairs, len(locations))
    return Keys(skus[sku_of_pair], locations[location_of_pair]), series
