"""Which columns of a sales history hold the date, the time, the SKU and the quantity."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from xlsolver.basics.arrays import Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import listed
from xlsolver.cells.grid import Grid, letters_of
from xlsolver.cells.numbers import numbers_either_way, quoted
from xlsolver.tables.headers import alias_keys, meaning_of, squashed, words_of
from xlsolver.tables.reader import Headers, find_columns, header_list, refuse_rivals

NAMES = ("sku", "date", "time", "quantity")
# In falling order of preference.
_ALIASES = {
    "date": (
        "date time, date and time, timestamp, date, datum, sale date, sales date, date of sale,"
        " order date, invoice date, transaction date, sold at, sold on, date sold",
        "created at, ordered at, posting date, transaction timestamp",
        "day, week, week starting, week ending, week start, month, period",
    ),
    "time": (
        "time, time of day, sale time, time of sale, order time, transaction time, invoice time",
        "hour",
    ),
    "quantity": (
        "quantity, qty, units, units sold, quantity sold, qty sold, sales units, sales qty,"
        " sales quantity, order quantity, order qty, quantity ordered, transaction qty",
        "pieces, pcs, sold, demand",
    ),
}
_RANKS = {
    key: (name, rank)
    for name, ranks in _ALIASES.items()
    for rank, aliases in enumerate(ranks)
    for key in alias_keys(aliases)
}
_RANKS |= dict.fromkeys(alias_keys("items, products, description"), ("sku", 9))
_PERHAPS_QUANTITY = set(
    "qty quantity quantities units sales sold amount volume count menge anzahl aantal cantidad"
    " quantité quantite".split()
)
_NEVER_A_SKU = set(
    "total totals sum year quarter month week weekday day hour date time price money revenue"
    " invoice receipt transaction index unnamed notes comment comments".split()
)
# Beside a plain date, these say the same and more.
_WITH_TIME = alias_keys("date time, date and time, timestamp")
_SAMPLE_ROWS = 500


@dataclass
class Layout:
    places: dict[str, int]
    # With a column for each SKU: those columns.
    sku_places: tuple[int, ...] = ()
    messages: list[str] = field(default_factory=list)


def _meaning(header: str) -> tuple[str, int] | None:
    meaning = meaning_of(header)
    if meaning and meaning.name == "sku":
        return "sku", max(meaning.rank, 1)
    return _RANKS.get("".join(words_of(header)))


def names_in(headers: Headers, chosen: Mapping[str, str]) -> set[str]:
    """What a row would give if it were the header row."""
    names = {meaning[0] for meaning in map(_meaning, headers.values()) if meaning}
    shown = set(map(squashed, headers.values()))
    names |= {name for name, wanted in chosen.items() if squashed(wanted) in shown}
    # A date beside other headers is enough, as those may be SKUs.
    return names | {"other"} if "date" in names and len(headers) > 1 else names


def find_layout(
    grid: Grid, headers: Headers, rows: Ints, chosen: Mapping[str, str], given: Mapping[str, str]
) -> Layout:
    """`chosen` holds the --column options, and `given` the --set ones."""
    layout = Layout({})
    for name, wanted in chosen.items():
        places = find_columns(name, wanted, headers, name == "sku") if wanted else ()
        if len(places) == 1:
            layout.places[name] = places[0]
        elif places:
            layout.sku_places = places
    taken = {*layout.places.values(), *layout.sku_places}
    meanings = {p: m for p, header in headers.items() if p not in taken and (m := _meaning(header))}
    for name in (name for name in NAMES if name not in chosen):
        ranks = {place: rank for place, (meant, rank) in meanings.items() if meant == name}
        best = [place for place, rank in ranks.items() if rank == min(ranks.values())]
        plain = [place for place in best if "".join(words_of(headers[place])) in _WITH_TIME]
        best = plain if name == "date" and len(plain) == 1 else best
        if len(best) > 1:
            raise refuse_rivals(name, best, headers, in_excel=False)
        if best:
            layout.places[name] = best[0]
    if "date" not in layout.places:
        if "time" not in layout.places:
            raise _missing("date", headers, "")
        layout.places["date"] = layout.places.pop("time")

    others = {p: h for p, h in headers.items() if p not in layout.places.values()}
    sample = rows[:_SAMPLE_ROWS]
    if not layout.sku_places and "sku" not in layout.places and "sku" not in given:
        _without_sku_column(layout, grid, headers, others, sample)
    if not layout.sku_places and "quantity" not in {*layout.places, *given, *chosen}:
        for place, header in others.items():
            if _PERHAPS_QUANTITY & set(words_of(header)) and _is_numeric(grid, place, sample):
                raise UserError(
                    f"The column {quoted(header)} may be the quantity sold. If it is, add"
                    f" --column quantity={quoted(header)}. If each row is one unit, add"
                    " --set quantity=1"
                )
        layout.messages.append("There is no quantity column, so each row counts as one unit.")
    _describe(layout, headers)
    return layout


def _without_sku_column(
    layout: Layout, grid: Grid, headers: Headers, others: Headers, sample: Ints
) -> None:
    """Either the file is about one SKU, or it has a column for each."""
    rest = [
        place
        for place, header in others.items()
        if _NEVER_A_SKU.isdisjoint(words_of(header)[:1] + words_of(header)[-1:])
    ]
    if not rest:
        return
    moments = [
        grid.pick(layout.places[n], sample).labels() for n in ("date", "time") if n in layout.places
    ]
    a_row_each = len(set(zip(*moments, strict=True))) > 0.9 * len(sample)
    numeric = all(_is_numeric(grid, place, sample) for place in rest)
    if "quantity" in layout.places or not (a_row_each and numeric):
        mend = (
            " For a column for each SKU, give the first and the last: --column sku=FIRST:LAST."
            " If all rows are one SKU: --set sku=NAME"
        )
        raise _missing("sku", headers, mend)
    layout.sku_places = tuple(rest)


def _is_numeric(grid: Grid, place: int, sample: Ints) -> bool:
    column = grid.pick(place, sample)
    return bool((~np.isnan(numbers_either_way(column))).sum() >= 0.8 * column.filled().sum())


def _missing(name: str, headers: Headers, mend: str) -> UserError:
    return UserError(
        f"No column was found for {name}. {header_list(headers)}"
        f' Name it with --column {name}="HEADER".{mend}'
    )


def _describe(layout: Layout, headers: Headers) -> None:
    lines = [
        f"  {name} <- {quoted(headers[place])} ({letters_of(place)})"
        for name, place in layout.places.items()
    ]
    if layout.sku_places:
        skus = listed([quoted(headers[place]) for place in layout.sku_places], 8)
        lines.append(f"  a column for each SKU: {skus}")
    used = {*layout.places.values(), *layout.sku_places}
    unused = [quoted(header) for place, header in headers.items() if place not in used]
    if unused:
        lines.append(f"Columns not used: {listed(unused)}.")
    layout.messages[:0] = ["Columns:", *lines]
