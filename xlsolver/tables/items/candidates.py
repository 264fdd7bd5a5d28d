"""The columns that could hold each input, and the choice between them.

A family is an input and its alternative, such as demand and annual_demand. It goes by the main
input's name. A header's rank says how clearly it names the input, and the lowest rank wins.
"""

import numpy as np

from xlsolver.inputs.declared import INPUTS, LABELS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.input_units import is_quantity
from xlsolver.tables.items.source import Source, source_at
from xlsolver.tables.layout.column_naming import refuse_rivals
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import (
    FOREIGN,
    OWN_NAME,
    PRICE_UNIT,
    USUAL,
    Meaning,
    known_layout,
    meaning_of,
)
from xlsolver.tables.layout.table import Table, rivals

Candidates = dict[int, Meaning]
"""The columns that could hold one family, by place."""

# Beyond this rank, SKU headers are descriptions and barcodes, of which the first will do.
_LAST_CLEAR_SKU_RANK = 5
# The numbers of units that SAP quotes a cost for. Any other figure under "Price unit" is a price.
_PRICE_UNITS = (0, 1, 10, 100, 1000, 10_000)


def find_candidates(table: Table, taken: set[int], settled: set[str]) -> dict[str, Candidates]:
    """Each family's candidates, leaving out the `taken` columns and the `settled` inputs."""
    candidates: dict[str, Candidates] = {}
    _, known_places = known_layout(table.headers)
    for place, header in table.headers.items():
        meaning = meaning_of(header)
        if not meaning:
            continue
        if meaning.name == PRICE_UNIT and not _holds_price_units(table.content(place)):
            meaning = Meaning("price", FOREIGN)
        if place in taken or meaning.name in settled:
            continue
        family = _family_of(meaning.name)
        layout_has_it_elsewhere = known_places.get(family, place) != place
        if meaning.rank == OWN_NAME or not layout_has_it_elsewhere:
            candidates.setdefault(family, {})[place] = meaning
    return candidates


def choose_sources(
    table: Table, family: str, candidates: Candidates, options: SkuOptions
) -> dict[str, Source]:
    """The sources of one family, by input. Refuses two equally good columns for one input."""
    candidates = _shortlist(table, family, candidates, options)
    if not candidates:
        return {}
    # An input's own name does not beat a usual header: the two are rivals.
    worst_rank_allowed = max(_best_rank(candidates), USUAL)
    places = sorted(_ranked_up_to(candidates, worst_rank_allowed))
    sources = [source_at(table, candidates[place].name, (place,)) for place in places]
    by_name = {source.name: source for source in sources}
    # An input and its alternative may stand side by side, for each row to fill in one.
    if len(by_name) == len(sources):
        return by_name
    are_clear_sku_columns = family == "sku" and worst_rank_allowed <= _LAST_CLEAR_SKU_RANK
    if family in LABELS and not are_clear_sku_columns:
        return {family: sources[0]}
    if options.as_business:
        table.questions.append(rivals(family, places, table))
        return {sources[0].name: sources[0]}
    raise refuse_rivals(family, places, table.headers)


def could_hold(name: str, content: Content) -> bool:
    """Whether a column's cells are of the right kind for this input or label."""
    if name in INPUTS and is_quantity(name):
        return content.counts_units
    if content.is_empty or content.is_flag:
        return False
    return name in LABELS or content.is_numeric


def _shortlist(
    table: Table, family: str, candidates: Candidates, options: SkuOptions
) -> Candidates:
    """Narrow the candidates by their cells, where the headers leave doubt."""
    best_rank = _best_rank(candidates)
    if best_rank == OWN_NAME and options.own_names_win:
        return _ranked_up_to(candidates, OWN_NAME)
    if len(candidates) == 1 and best_rank <= USUAL:
        return candidates

    plausible: Candidates = {}
    empty: Candidates = {}
    for place, meaning in candidates.items():
        content = table.content(place)
        stands_by_name = meaning.rank == OWN_NAME and (family in LABELS or not content.is_empty)
        if stands_by_name or could_hold(family, content):
            plausible[place] = meaning
        if content.is_empty:
            empty[place] = meaning
    # A usual header over bad cells is still that column, and its rows will say what is wrong.
    usual = _ranked_up_to(candidates, USUAL)
    return plausible or usual or empty


def _best_rank(candidates: Candidates) -> int:
    """The rank of the clearest header."""
    return min(meaning.rank for meaning in candidates.values())


def _ranked_up_to(candidates: Candidates, rank: int) -> Candidates:
    """The candidates whose header is at least as clear as this rank."""
    return {place: meaning for place, meaning in candidates.items() if meaning.rank <= rank}


def _family_of(name: str) -> str:
    """The main input that this one stands in for, or else its own name."""
    if name in INPUTS and INPUTS[name].instead_of:
        return INPUTS[name].instead_of
    return name


def _holds_price_units(content: Content) -> bool:
    """Whether every number in a column could be the number of units that a cost is for."""
    return bool(np.isin(content.numbers, _PRICE_UNITS).all())
