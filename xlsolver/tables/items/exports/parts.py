"""Several columns of one quantity, such as the stages of inbound stock, each counted once."""

from itertools import permutations

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.vocabulary import words_of
from xlsolver.tables.items.export_headers import roles_in_export
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.source import Source
from xlsolver.tables.layout.amounts import rough_numbers


def take_sum(export: ItemExport, name: str, places: list[int]) -> None:
    """Read this input as the sum of these columns."""
    if len(places) == 1:
        export.take(name, places[0])
    elif places:
        places = sorted(places)
        header = " + ".join(export.table.headers[place] for place in places)
        export.add(Source(name, tuple(places), header, is_sum=True))


def counted_once(export: ItemExport, places: list[int]) -> list[int]:
    """These columns, but for those that another of them is the total of."""
    table = export.table
    export.explained.update(places)
    amounts = {place: np.nan_to_num(rough_numbers(table.content(place).column)) for place in places}
    stages = [place for place in places if "inbound_stage" in roles_in_export(table.headers[place])]
    kept = list(places)
    for place in places:
        if place in stages or place not in kept:
            continue
        others = [other for other in kept if other != place]
        parts = _parts_of(export, place, others, stages, amounts)
        kept = [one for one in kept if one not in parts]
    _doubt_overlap(export, {place: amounts[place] for place in kept}, stages)
    return kept


def _parts_of(
    export: ItemExport, total: int, others: list[int], stages: list[int], amounts: dict[int, Floats]
) -> list[int]:
    """The columns that `total` holds, going by the figures and by its header."""
    words = words_of(export.table.headers[total])
    is_headed_as_total = not {"total", "unavailable"}.isdisjoint(words)
    for parts in (others, stages, *([other] for other in others)):
        if not parts or not amounts[total].any():
            continue
        sum_of_parts = np.sum([amounts[part] for part in parts], axis=0)
        if np.allclose(amounts[total], sum_of_parts):
            return parts
        names_the_whole = is_headed_as_total or (parts is stages and "inbound" in words)
        if names_the_whole and (amounts[total] >= sum_of_parts).all():
            return parts
    return []


def _doubt_overlap(export: ItemExport, amounts: dict[int, Floats], stages: list[int]) -> None:
    """Warn if a column is never below another that is added to it, as it may include that one."""
    table = export.table
    for whole, part in permutations(amounts, 2):
        if whole not in stages and amounts[part].any() and (amounts[whole] >= amounts[part]).all():
            table.notices.check(
                f"{table.title(whole)} and {table.title(part)} are added up."
                " If the first includes the second, ",
                Hint(Option.IGNORE, table.headers[part], is_text=True),
                ".",
            )
            return
