"""Tells the user which columns of a SKU table were not used, and what they may be meant as."""

from difflib import get_close_matches

from xlsolver.basics.vocabulary import words_of
from xlsolver.basics.words import listed, quoted
from xlsolver.inputs.declared import PAPER_INPUTS
from xlsolver.tables.items.row_choice import is_result_header
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import OWN_NAME, meaning_of, squashed

_STANDARD_DEVIATION_WORDS = frozenset(("sd", "std", "stdev", "deviation"))
# From 0 to 1. This much lets through a slip of a letter or two, but not another word.
_LEAST_LIKENESS = 0.8


def tell_unused_columns(table: SkuTable) -> None:
    """Add one notice that lists the user's own columns that were not read."""
    mapped_places = table.mapped_places | table.roles.keys()
    unused = []
    for place, header in table.headers.items():
        if place in mapped_places or _is_our_column(header):
            continue
        guess = _input_perhaps_meant(table, header)
        if guess:
            unused.append(f"{quoted(header)} (is it {guess}?)")
        else:
            unused.append(quoted(header))
    if unused:
        table.notices.reading(f"Columns not used: {listed(unused)}.")


def _is_our_column(header: str) -> bool:
    """Whether xlsolver wrote this column, or it bears the name of an input for another job."""
    if is_result_header(header) or squashed(header).startswith("forecastnote"):
        return True
    meaning = meaning_of(header)
    return meaning is not None and meaning.rank == OWN_NAME


def _input_perhaps_meant(table: SkuTable, header: str) -> str | None:
    """An input that this header resembles, if any."""
    words = set(words_of(header))
    if words & _STANDARD_DEVIATION_WORDS and "demand_sd" not in table.sources:
        return "lead_time_sd" if "lead" in words else "demand_sd"
    unmapped = [name for name in PAPER_INPUTS if name not in table.sources]
    as_input_name = header.casefold().replace(" ", "_")
    matches = get_close_matches(as_input_name, unmapped, n=1, cutoff=_LEAST_LIKENESS)
    return matches[0] if matches else None
