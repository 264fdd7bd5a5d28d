"""Reads a table of one SKU a row, for INV_POLICY, the buttons and the commands alike."""

from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from xlsolver.basics.arrays import add_note, as_texts, factorise, no_texts
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Hint
from xlsolver.basics.units import DEFAULT_TIME_UNIT, Span
from xlsolver.basics.vocabulary import words_of
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.grid import Grid
from xlsolver.inputs.declared import (
    ALTERNATIVES,
    INPUTS,
    LABELS,
    LEVEL_INPUTS,
    PAPER_INPUTS,
    REQUIRED,
    ways_to_give,
)
from xlsolver.tables.items.columns import SkuOptions, inputs_named
from xlsolver.tables.items.defaults import apply_defaults
from xlsolver.tables.items.doubts import raise_doubts
from xlsolver.tables.items.figures import ADDITIVE, read_figures
from xlsolver.tables.items.mapping import map_columns
from xlsolver.tables.items.rows import drop_other_rows
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout import groups
from xlsolver.tables.layout.headers import OWN_NAME, meaning_of, squashed
from xlsolver.tables.layout.heading import find_heading
from xlsolver.tables.layout.table import refuse_rivals


def read_table(grid: Grid, options: SkuOptions) -> SkuTable:
    heading = find_heading(grid, lambda row: inputs_named(row, options))
    own = [p for p, header in heading.headers.items() if not squashed(header).startswith("opt")]
    table = SkuTable(grid, heading, grid.filled_rows(own, heading.last_row))
    _pass_over_likely_totals(table, own[:2])
    if options.with_levels and _gives_spread(table, options):
        options = replace(options, used=tuple(dict.fromkeys((*options.used, *LEVEL_INPUTS))))
    table.sources = map_columns(table, options)
    _choose_rows(table, options)
    _choose_time_unit(table, options)
    _tell_unused_columns(table)
    _read_labels(table)
    read_figures(table, options)
    _refuse_double_inputs(table, options)
    apply_defaults(table, options)
    _note_duplicates(table)
    raise_doubts(table)
    return table


def _gives_spread(table: SkuTable, options: SkuOptions) -> bool:
    if "demand_sd" in options.columns:
        return bool(options.columns["demand_sd"])
    meanings = filter(None, map(meaning_of, table.headers.values()))
    return "demand_sd" in {*options.defaults, *(meaning.name for meaning in meanings)}


def _pass_over_likely_totals(table: SkuTable, places: list[int]) -> None:
    """Columns are judged by their content, which sums would blur. The rows are chosen later."""
    table.rows = table.rows[:: len(table) // 20_000 + 1]
    for place in places:
        odd = groups.like_totals(table.pick(place).labels())
        table.keep(~odd | odd.all())


def _choose_rows(table: SkuTable, options: SkuOptions) -> None:
    sources = table.sources
    figures = {name: source.places for name, source in sources.items() if name in INPUTS}
    label = sources["sku"].places[0] if "sku" in sources else None
    places = [place for columns in figures.values() for place in columns]
    table.rows = table.grid.filled_rows([*places, *filter(None, [label])], table.heading.last_row)
    summed = {place for name in ADDITIVE for place in figures.get(name, ())}
    groups.spread_merged(table, table.headers.keys() - summed)
    ways = ((*ways_to_give(name), f"{name}_override") for name in REQUIRED)
    needed = [[place for way in names for place in figures.get(way, ())] for names in ways]
    drop_other_rows(table, label, figures, list(filter(None, needed)))
    for name in (name for name in LABELS if name in sources and not table.heading.is_template):
        labels = table.pick(sources[name].places[0]).labels()
        if (name != "sku" or "location" in sources) and groups.heads_groups(labels):
            # A blank supplier may be none at all, so it says nothing of the other blanks.
            for place in (
                sources[name].places if name == "supplier" else table.mapped_places - summed
            ):
                if np.array_equal(table.pick(place).filled(), labels != ""):
                    groups.carry_down(table, place, labels == "")
    wanted = table.meeting(options.where)
    table.passed_over = table.rows[~wanted]
    table.keep(wanted)
    table.tell_hidden()


def _choose_time_unit(table: SkuTable, options: SkuOptions) -> None:
    table.time_unit = options.time_unit or DEFAULT_TIME_UNIT
    demand = table.sources.get("demand")
    if not options.time_unit and demand and demand.run and demand.span == Span("month"):
        table.time_unit = "month"
        first, last = (table.headers[demand.run.places[end]] for end in (0, -1))
        table.notices.reading(
            f"The time unit is the month, as the columns {first} to {last} are months."
        )


def _read_labels(table: SkuTable) -> None:
    table.notes, table.row_doubts = no_texts(len(table)), no_texts(len(table))
    table.texts = {
        name: table.pick(source.places[0]).labels()
        for name, source in table.sources.items()
        if name in LABELS
    }
    if "sku" not in table.texts and len(table) > 1:
        table.notices.reading(
            "No column names the SKUs, so each is labelled by its row number. If one does, ",
            Hint.any_header("sku"),
            ".",
        )
    table.labels = table.texts.pop("sku", no_texts(len(table)))
    unlabelled = table.labels == ""
    table.labels[unlabelled] = [str(row) for row in table.rows[unlabelled].tolist()]


def _refuse_double_inputs(table: SkuTable, options: SkuOptions) -> None:
    for pair in ALTERNATIVES.items():
        if all(name in table.given for name in pair) and not options.own_names_win:
            first, second = (~np.isnan(table.given[name]) for name in pair)
            if 2 * (first & second).sum() > (first | second).sum():
                places = [table.sources[name].places[0] for name in pair]
                raise refuse_rivals(pair[0], places, table.headers)


def _note_duplicates(table: SkuTable) -> None:
    labels = as_seen(table.labels.tolist())
    if len(set(labels)) < len(labels):
        named = table.pick(table.sources["sku"].places[0]).filled()
        _, codes = factorise(list(zip(labels, table.keys.places(), named.tolist(), strict=True)))
        counts = np.bincount(codes)[codes]
        notes = [f"Duplicate: this SKU is on {count} rows." for count in counts[counts > 1]]
        add_note(table.notes, counts > 1, as_texts(notes))


def _tell_unused_columns(table: SkuTable) -> None:
    mapped, unused = table.mapped_places, []
    for place, header in table.headers.items():
        meaning = meaning_of(header)
        ours = squashed(header).startswith(("opt", "forecastnote")) or (
            meaning and meaning.rank == OWN_NAME
        )
        if place not in mapped and not ours:
            unmapped = [name for name in PAPER_INPUTS if name not in table.sources]
            close = get_close_matches(header.casefold().replace(" ", "_"), unmapped, 1, 0.8)
            words = set(words_of(header))
            if words & {"sd", "std", "stdev", "deviation"} and "demand_sd" not in table.sources:
                close = ["lead_time_sd" if "lead" in words else "demand_sd"]
            unused.append(quoted(header) + (f" (is it {close[0]}?)" if close else ""))
    if unused:
        table.notices.reading(f"Columns not used: {listed(unused)}.")
