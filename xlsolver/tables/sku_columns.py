"""Which column of a SKU table holds which input."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from xlsolver.basics.errors import UserError
from xlsolver.basics.units import length_in
from xlsolver.basics.words import listed
from xlsolver.cells.date_shapes import month_number
from xlsolver.cells.numbers import quoted
from xlsolver.inputs.declared import ALTERNATIVES, INPUTS, REQUIRED, SOLVER_INPUTS, ways_to_give
from xlsolver.tables.headers import Meaning, meaning_of, squashed, time_unit_in, words_of
from xlsolver.tables.reader import Headers, TableKind, find_columns, header_list, refuse_rivals

# The time unit that these inputs have whatever the table's is, and how they scale.
_OWN_UNITS = {
    "annual_demand": ("year", "rate"),
    "holding_rate": ("year", "rate"),
    "lead_time_days": ("day", "duration"),
}
_SAME_INPUT = {("demand", "year"): "annual_demand", ("lead_time", "day"): "lead_time_days"}


@dataclass(frozen=True)
class Options:
    """What the user has said about a table, beyond its cells."""

    columns: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, float] = field(default_factory=dict)
    time_unit: str | None = None
    decimal: str | None = None
    # Inputs that the job does not use cannot fail it.
    used: tuple[str, ...] = SOLVER_INPUTS
    required: tuple[str, ...] = REQUIRED
    # In Excel there are no command-line options to offer.
    in_excel: bool = False
    # On our own template, a planner's added column must not compete with ours.
    own_names_win: bool = False


@dataclass(frozen=True)
class Source:
    """Where an input comes from: one column, or a run of them to average."""

    name: str
    places: tuple[int, ...]
    header: str
    time_unit: str = ""
    percent: bool = False

    def factor(self, time_unit: str) -> float:
        """Converts from the header's time unit."""
        if not self.time_unit:
            return 1.0
        own, kind = _OWN_UNITS.get(self.name, (time_unit, INPUTS[self.name].scales_as))
        return length_in(own, self.time_unit) if kind == "rate" else length_in(self.time_unit, own)


def inputs_named(headers: Headers, options: Options) -> set[str]:
    """The inputs that a row would give if it were the header row."""
    meanings = filter(None, map(meaning_of, headers.values()))
    names = {meaning.name for meaning in meanings}
    shown = {squashed(header) for header in headers.values()}
    for name, wanted in options.columns.items():
        if {squashed(wanted), squashed(wanted.partition(":")[0])} & shown:
            names.add(name)
    return names


def sku_kind(options: Options) -> TableKind:
    def is_complete(named: set[str]) -> bool:
        given = named | set(options.defaults)
        has_all = all(given.intersection(ways_to_give(name)) for name in options.required)
        return has_all and bool(named - {"sku"})

    return TableKind(lambda headers: inputs_named(headers, options), is_complete)


def map_columns(headers: Headers, options: Options) -> dict[str, Source]:
    sources: dict[str, Source] = {}
    settled: set[str] = set()
    for name, wanted in options.columns.items():
        settled.update(ways_to_give(name) if name in INPUTS else [name])
        if wanted:
            places = find_columns(name, wanted, headers, name in ways_to_give("demand"))
            source = _chosen_source(name, places, headers)
            sources[source.name] = source
    taken = {place for source in sources.values() for place in source.places}

    candidates: dict[str, dict[int, Meaning]] = {}
    for place, header in headers.items():
        meaning = meaning_of(header)
        if meaning and place not in taken and meaning.name not in settled:
            family = ways_to_give(meaning.name)[0] if meaning.name in INPUTS else meaning.name
            candidates.setdefault(family, {})[place] = meaning
    for family, meanings in candidates.items():
        if family != "sku" and family not in options.used:
            continue
        best = min(meaning.rank for meaning in meanings.values())
        cut = best if options.own_names_win else max(best, 1)
        found = [
            _source(meaning.name, (place,), headers[place], meaning.time_unit, meaning.percent)
            for place, meaning in meanings.items()
            if meaning.rank <= cut
        ]
        # An input and its alternative may stand side by side, for each row to fill in one.
        if len({source.name for source in found}) < len(found):
            rivals = [source.places[0] for source in found]
            raise refuse_rivals(family, rivals, headers, options.in_excel)
        sources |= {source.name: source for source in found}

    _require(sources, headers, options)
    wanted_sources = [s for s in sources.values() if s.name == "sku" or s.name in options.used]
    return {source.name: source for source in sorted(wanted_sources, key=lambda s: s.places)}


def _chosen_source(name: str, places: tuple[int, ...], headers: Headers) -> Source:
    first, last = headers[places[0]], headers[places[-1]]
    header = first if len(places) == 1 else f"{first} to {last}"
    if name == "sku":
        return Source(name, places, header)
    percent = "percent" in words_of(first)
    if percent and name == "holding_cost":
        name = "holding_rate"
    time_unit = time_unit_in(first) if INPUTS[name].scales_as or name in _OWN_UNITS else ""
    months = [max(map(month_number, words_of(headers[place])), default=0) for place in places]
    if len(months) > 1 and all(a and b == a % 12 + 1 for a, b in pairwise(months)):
        time_unit = "month"
    return _source(name, places, header, time_unit, percent and INPUTS[name].is_share)


def _source(name: str, places: tuple[int, ...], header: str, unit: str, percent: bool) -> Source:
    if unit == "other":
        raise UserError(
            f"The header {quoted(header)} names a span of time that cannot be converted."
            f" Give {name} by the day, week, month, quarter or year, and say so in the header."
        )
    return Source(_SAME_INPUT.get((name, unit), name), places, header, unit, percent)


def _require(sources: Mapping[str, Source], headers: Headers, options: Options) -> None:
    given = {*sources, *options.defaults}
    missing = [name for name in options.required if given.isdisjoint(ways_to_give(name))]
    if not missing:
        return
    names = listed([n + (f" (or {ALTERNATIVES[n]})" if n in ALTERNATIVES else "") for n in missing])
    name = missing[0]
    mend = (
        f"Head a column {name}."
        if options.in_excel
        else f'Name the column with --column {name}="HEADER", or give all rows one value'
        f" with --set {name}={INPUTS[name].example:g}"
    )
    raise UserError(f"No column was found for {names}. {header_list(headers)} {mend}")
