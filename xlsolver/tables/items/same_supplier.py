"""Whether two files mean the same supplier, though each spells it in its own way."""

import re

import numpy as np

from xlsolver.basics.arrays import Flags, Texts, as_texts, factorise
from xlsolver.tables.side.supplier_names import NO_LINE, SupplierNames

# "V1", "SUP-004" and "10023A" are codes, and "3M" is a name.
_CODE = re.compile(r"\S*\d|\S*\d\d\S*")


def name_the_same(ours: Texts, theirs: Texts) -> Flags:
    """For each pair, whether it is one name, apart from capitals, punctuation or a "Ltd"."""
    pairs, codes = factorise(list(zip(ours.tolist(), theirs.tolist(), strict=True)))
    verdicts = [_is_same_name(our_name, their_name) for our_name, their_name in pairs]
    return np.array(verdicts, dtype=bool)[codes]


def are_codes_and_names(ours: Texts, theirs: Texts) -> bool:
    """Whether one side has codes and the other names, so that they cannot be compared."""
    return _are_codes(ours) != _are_codes(theirs)


def _is_same_name(our_name: str, their_name: str) -> bool:
    if our_name == their_name:
        return True
    return SupplierNames([as_texts([our_name])], [0]).line_of(their_name) != NO_LINE


def _are_codes(suppliers: Texts) -> bool:
    distinct = set(suppliers.tolist())
    codes = [supplier for supplier in distinct if _CODE.fullmatch(supplier)]
    return len(codes) > len(distinct) / 2
