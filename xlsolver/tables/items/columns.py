"""Which column of a SKU table holds which input, by its header and its content together."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import VOCABULARY, words_of
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.numbers import numbers_either_way
from xlsolver.cells.period_labels import Run, runs_in
from xlsolver.inputs.declared import (
    ALTERNATIVES,
    INPUTS,
    LABELS,
    REQUIRED,
    SOLVER_INPUTS,
    ways_to_give,
)
from xlsolver.tables.items.input_units import (
    depends_on_pack_size,
    factor_for,
    is_quantity,
    scaling_of,
)
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import (
    FOREIGN,
    OWN_NAME,
    PRICE_UNIT,
    USUAL,
    Headers,
    Meaning,
    is_in_packs,
    known_layout,
    meaning_of,
    span_in,
    squashed,
)
from xlsolver.tables.layout.runs import chosen_run, sales_run
from xlsolver.tables.layout.table import (
    Condition,
    Table,
    TableKind,
    choice,
    find_columns,
    header_list,
    refuse_rivals,
    ways_to_name,
)

_SAME_INPUT = {("demand", "year"): "annual_demand", ("lead_time", "day"): "lead_time_days"}
# Doing without these changes the answer, so a column that may hold one is asked about.
_ASKED_FOR = ("on_hand", "lead_time")
# Beyond this rank, SKU headers are descriptions and barcodes, of which the first will do.
_LAST_CLEAR_SKU = 5


@dataclass(frozen=True)
class SkuOptions:
    """What the user has said about a table, beyond its cells."""

    columns: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, float] = field(default_factory=dict)
    time_unit: str | None = None
    decimal: str | None = None
    # Inputs that the job does not use cannot fail it.
    used: tuple[str, ...] = SOLVER_INPUTS
    required: tuple[str, ...] = REQUIRED
    # In Excel a number in doubt fails only its row, as the cell can be retyped.
    in_excel: bool = False
    # On our own template, a planner's added column must not compete with ours.
    own_names_win: bool = False
    where: tuple[Condition, ...] = ()
    # Where the table gives demand_sd, the inputs of min and max are used too.
    with_levels: bool = True


@dataclass(frozen=True)
class Source:
    """Where an input comes from: one column, or a run of them to average."""

    name: str
    places: tuple[int, ...]
    header: str
    span: Span = field(default_factory=Span)
    percent: bool = False
    in_packs: bool = False
    # The run that gave its time unit.
    run: Run | None = None

    def factor(self, time_unit: str) -> float:
        return factor_for(self.name, self.span, time_unit)


def inputs_named(headers: Headers, options: SkuOptions) -> set[str]:
    """The inputs that a row would give if it were the header row."""
    meanings = filter(None, map(meaning_of, headers.values()))
    names = {meaning.name for meaning in meanings}
    shown = {squashed(header) for header in headers.values()}
    for name, wanted in options.columns.items():
        if {squashed(wanted), squashed(wanted.partition(":")[0])} & shown:
            names.add(name)
    return names | {"demand"} if "sku" in names and runs_in(headers, {}) else names


def sku_kind(options: SkuOptions) -> TableKind:
    def is_complete(named: set[str]) -> bool:
        given = named | set(options.defaults)
        has_all = all(given.intersection(ways_to_give(name)) for name in options.required)
        return has_all and bool(named - set(LABELS))

    return TableKind(lambda headers: inputs_named(headers, options), is_complete)


def map_columns(table: Table, options: SkuOptions) -> dict[str, Source]:
    sources: dict[str, Source] = {}
    settled: set[str] = set()
    for name, wanted in options.columns.items():
        settled.update(ways_to_give(name) if name in INPUTS else [name])
        if wanted:
            may_be_run = name in ways_to_give("demand")
            places = find_columns(name, wanted, table.headers, may_be_run, table.grid.columns)
            source = _source(table, name, places)
            sources[source.name] = source
    wanted_names = {*LABELS, PRICE_UNIT, *options.used}
    candidates = _candidates(table, _places(sources), settled)
    for family in sorted(candidates, key=lambda family: family == "pack_size"):
        if any(source.in_packs for source in sources.values()):
            wanted_names.add("pack_size")
        if family in wanted_names:
            sources |= _best(table, family, candidates[family], options)

    if "demand" in options.used:
        _find_demand_run(table, sources, {*settled, *options.defaults}, options)
    _require(table, sources, options)
    _ask_about_the_rest(table, sources, {*settled, *options.defaults}, options)
    kept = [source for source in sources.values() if source.name in wanted_names]
    return {source.name: source for source in sorted(kept, key=lambda s: s.places)}


def _places(sources: Mapping[str, Source]) -> set[int]:
    return {place for source in sources.values() for place in source.places}


def _candidates(table: Table, taken: set[int], settled: set[str]) -> dict[str, dict[int, Meaning]]:
    candidates: dict[str, dict[int, Meaning]] = {}
    known = known_layout(table.headers)[1]
    for place, header in table.headers.items():
        meaning = meaning_of(header)
        if meaning and meaning.name == PRICE_UNIT and not _is_price_unit(table.content(place)):
            meaning = Meaning("price", FOREIGN)
        if meaning and place not in taken and meaning.name not in settled:
            family = ways_to_give(meaning.name)[0] if meaning.name in INPUTS else meaning.name
            if known.get(family, place) == place or meaning.rank == OWN_NAME:
                candidates.setdefault(family, {})[place] = meaning
    return candidates


def _is_price_unit(content: Content) -> bool:
    return bool(np.isin(content.numbers, (0, 1, 10, 100, 1000, 10_000)).all())


def fits(name: str, content: Content) -> bool:
    if name in LABELS:
        return not (content.is_empty or content.is_flag)
    if name in INPUTS and is_quantity(name):
        return content.counts_units
    return content.is_numeric and not (content.is_empty or content.is_flag)


def _best(
    table: Table, family: str, meanings: dict[int, Meaning], options: SkuOptions
) -> dict[str, Source]:
    best = min(meaning.rank for meaning in meanings.values())
    if best == OWN_NAME and options.own_names_win:
        meanings = {place: meaning for place, meaning in meanings.items() if meaning.rank == best}
    elif len(meanings) > 1 or best > USUAL:
        fitting = {p: m for p, m in meanings.items() if fits(family, table.content(p))}
        # A usual header over bad cells is still that column, and its rows will say what is wrong.
        usual = {p: m for p, m in meanings.items() if m.rank <= USUAL}
        kept = {
            p: m
            for p, m in usual.items()
            if m.rank == OWN_NAME and (family in LABELS or not table.content(p).is_empty)
        }
        empty = {p: m for p, m in meanings.items() if table.content(p).is_empty}
        meanings = (fitting | kept) or usual or empty
    cut = max(min((meaning.rank for meaning in meanings.values()), default=0), USUAL)
    places = [place for place, meaning in meanings.items() if meaning.rank <= cut]
    found = [_source(table, meanings[place].name, (place,)) for place in sorted(places)]
    # An input and its alternative may stand side by side, for each row to fill in one.
    if len({source.name for source in found}) < len(found):
        if family in LABELS and (family != "sku" or cut > _LAST_CLEAR_SKU):
            return {family: found[0]}
        raise refuse_rivals(family, sorted(places), table.headers)
    return {source.name: source for source in found}


def _source(table: Table, name: str, places: tuple[int, ...]) -> Source:
    run = None
    if len(places) > 1:
        run, places = chosen_run(table, places)
    first, last = (table.headers.get(places[end], "") for end in (0, -1))
    header = first if len(places) == 1 else f"{first} to {last}"
    if name not in INPUTS:
        return Source(name, places, header)
    percent = "percent" in words_of(first)
    name = "holding_rate" if percent and name == "holding_cost" else name
    span = run.step if run else span_in(first) if scaling_of(name) else Span()
    if span.unit == "other":
        raise UserError(
            f"The header {quoted(header)} names a span of time that cannot be converted."
            f" Give {name} by the day, week, month, quarter or year, and say so in the header."
        )
    in_packs = name != "pack_size" and depends_on_pack_size(name)
    in_packs = in_packs and is_in_packs(run.stem if run else first)
    name = _SAME_INPUT.get((name, span.unit), name)
    return Source(name, places, header, span, percent and INPUTS[name].is_share, in_packs, run)


def _find_demand_run(
    table: Table, sources: dict[str, Source], given: set[str], options: SkuOptions
) -> None:
    """A run of periods is the demand, or gives the unit of one that is its mean or sum."""
    demand = sources.get("demand")
    if (
        demand
        and not demand.span.unit
        and len(demand.places) == 1
        and not table.heading.is_template
    ):
        rows = np.arange(min(len(table), 200))
        stated = numbers_either_way(table.pick(demand.places[0], rows))
        for run in runs_in(table.headers, table.heading.banners):
            total = np.nansum([numbers_either_way(table.pick(p, rows)) for p in run.places], axis=0)
            for count in (1, len(run.places)):
                agrees = np.isclose(stated, total * count / len(run.places), rtol=0.005)[total > 0]
                if len(agrees) and agrees.mean() > 0.9:
                    span = Span(run.step.unit, run.step.times * count)
                    sources["demand"] = replace(demand, span=span, run=run)
    is_missing = {*sources, *given}.isdisjoint(ways_to_give("demand"))
    needed = is_missing and "demand" in options.required
    if needed and (found := sales_run(table, "demand", _places(sources))):
        source = _source(table, "demand", tuple(sorted(found.places)))
        sources[source.name] = source


def _offers(table: Table, name: str, taken: set[int]) -> list[int]:
    """The unused columns whose header hints at this input, and whose cells could be it."""
    cues = {key: set(words.split()) for key, words in VOCABULARY["cues"][name].items()}
    offered = []
    for place, header in table.headers.items():
        words, meaning = set(words_of(header)), meaning_of(header)
        ours = words & {"opt"} or (meaning and meaning.name in INPUTS)
        if place not in taken and not ours and words & cues["with"] and not words & cues["without"]:
            content = table.content(place)
            # Bare "Sales" with decimals is money.
            vague = name == "demand" and words & {"sales"} and not content.is_whole
            if fits(name, content) and not vague and span_in(header).unit != "other":
                offered.append(place)
    return offered


def _require(table: Table, sources: Mapping[str, Source], options: SkuOptions) -> None:
    given = {*sources, *options.defaults}
    if (own := sources.get("demand_override")) and not table.content(own.places[0]).is_empty:
        given.add("demand")
    missing = [name for name in options.required if given.isdisjoint(ways_to_give(name))]
    if not missing:
        return
    names = listed([n + (f" (or {ALTERNATIVES[n]})" if n in ALTERNATIVES else "") for n in missing])
    lines = [Words(f"No column was found for {names}. {header_list(table.headers)}")]
    for name in missing:
        ways = ways_to_name(name, _offers(table, name, _places(sources)), table)
        if name == "holding_cost":
            ways.append(Words("If not, ", Hint(Option.SET, "PERCENT%", "holding_rate"), "."))
        elif name not in ("demand", "on_hand"):
            ways.append(Words("If not, ", Hint(Option.SET, "NUMBER", name), "."))
        lines.append(Words(f"  {INPUTS[name].help}: ", Words.joined(" ", ways)))
    raise UserError(Words.joined("\n", lines))


def _ask_about_the_rest(
    table: Table, sources: Mapping[str, Source], given: set[str], options: SkuOptions
) -> None:
    questions = [
        Words(
            f"The column {table.title(place)} may be {name}. If it is, ",
            choice(name, place, table.headers),
            ". If not, ",
            Hint.no_column(name),
            ".",
        )
        for name in _ASKED_FOR
        if name in options.used and {*sources, *given}.isdisjoint(ways_to_give(name))
        for place in _offers(table, name, _places(sources))[:3]
    ]
    if questions and not table.heading.is_template:
        raise UserError(Words.joined("\n", questions))
