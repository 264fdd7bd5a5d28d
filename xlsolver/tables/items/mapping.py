"""Which column of a SKU table holds which input, by its header and its content together."""

from xlsolver.inputs.declared import INPUTS, LABELS, ways_to_give
from xlsolver.tables.items.candidates import choose_sources, find_candidates
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.demand_run import demand_from_run, with_span_from_run
from xlsolver.tables.items.missing_columns import ask_about_likely_columns, refuse_missing_inputs
from xlsolver.tables.items.source import Source, places_of, source_at
from xlsolver.tables.layout.column_naming import find_columns
from xlsolver.tables.layout.headers import PRICE_UNIT
from xlsolver.tables.layout.table import Table


def map_columns(table: Table, options: SkuOptions) -> dict[str, Source]:
    """The source of each label and input that the job uses, from left to right."""
    sources = sources_named_by_user(table, options)
    named_by_user = inputs_named_by_user(options)
    wanted = {*LABELS, PRICE_UNIT, *options.used}

    candidates = find_candidates(table, places_of(sources), named_by_user)
    # pack_size goes last, as a column in packs makes it wanted even if the job does not use it.
    families = [family for family in candidates if family != "pack_size"]
    if "pack_size" in candidates:
        families.append("pack_size")
    for family in families:
        if any(source.in_packs for source in sources.values()):
            wanted.add("pack_size")
        if family in wanted:
            sources |= choose_sources(table, family, candidates[family], options)

    if any(source.in_packs for source in sources.values()):
        wanted.add("pack_size")

    settled = {*named_by_user, *options.defaults}
    if "demand" in options.used:
        _use_runs_for_demand(table, sources, settled, options)
    refuse_missing_inputs(table, sources, options)
    ask_about_likely_columns(table, sources, settled, options)

    kept = [source for source in sources.values() if source.name in wanted]
    kept.sort(key=lambda source: source.places)
    return {source.name: source for source in kept}


def sources_named_by_user(table: Table, options: SkuOptions) -> dict[str, Source]:
    """The sources for which the user gave a header, a letter or a run."""
    sources = {}
    for name, column in options.columns.items():
        if column:
            may_be_run = name in ways_to_give("demand")
            places = find_columns(name, column, table.headers, may_be_run, table.grid.columns)
            source = source_at(table, name, places)
            sources[source.name] = source
    return sources


def inputs_named_by_user(options: SkuOptions) -> set[str]:
    """The inputs that the user gave a column or said have none, and their alternatives."""
    names: set[str] = set()
    for name in options.columns:
        if name in INPUTS:
            names.update(ways_to_give(name))
        else:
            names.add(name)
    return names


def _use_runs_for_demand(
    table: Table, sources: dict[str, Source], settled: set[str], options: SkuOptions
) -> None:
    """Let a run of periods give the demand column its time unit, or stand in for a missing one."""
    if "demand" in sources:
        sources["demand"] = with_span_from_run(table, sources["demand"])
    is_missing = {*sources, *settled}.isdisjoint(ways_to_give("demand"))
    if is_missing and "demand" in options.required:
        source = demand_from_run(table, places_of(sources))
        if source:
            sources[source.name] = source
