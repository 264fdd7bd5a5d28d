"""Refuses a SKU table that lacks an input, and says which unused column might hold it."""

from collections.abc import Mapping

import numpy as np

from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.vocabulary import VOCABULARY, words_of
from xlsolver.basics.words import listed
from xlsolver.inputs.declared import ALTERNATIVES, INPUTS, ways_to_give
from xlsolver.tables.items.candidates import could_hold
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.export_headers import is_harmless, may_be_total_sold, roles_in_export
from xlsolver.tables.items.input_units import is_quantity
from xlsolver.tables.items.row_choice import is_result_header
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.items.source import Source, places_of
from xlsolver.tables.layout.column_naming import choice, header_list
from xlsolver.tables.layout.header_units import span_in
from xlsolver.tables.layout.headers import meaning_of
from xlsolver.tables.layout.table import Table, ways_to_name

# Doing without these changes the answer, so a column that may hold one is asked about.
WORTH_ASKING_ABOUT = ("on_hand", "lead_time")
# More questions than this about one input would bury the likely answer.
MOST_QUESTIONS_PER_INPUT = 3
# Half a year. It only ranks the columns that are offered.
_LONGEST_USUAL_LEAD_DAYS = 180
# One figure for all SKUs makes no sense for these, so no default is suggested.
_DIFFERENT_FOR_EACH_SKU = ("demand", "on_hand")


def refuse_missing_inputs(table: Table, sources: Mapping[str, Source], options: SkuOptions) -> None:
    """Raise if a required input has neither a column nor a default."""
    missing = missing_inputs(table, sources, options)
    if not missing:
        return
    lines = [no_column_found(table, missing)]
    for name in missing:
        ways = ways_to_name(name, _likely_columns(table, name, places_of(sources)), table)
        lines.append(line_on_missing(name, ways))
    raise UserError(Words.joined("\n", lines))


def missing_inputs(table: Table, sources: Mapping[str, Source], options: SkuOptions) -> list[str]:
    """The required inputs that have neither a column nor a default."""
    given = {*sources, *options.defaults}
    override = sources.get("demand_override")
    if override and not table.content(override.places[0]).is_empty:
        given.add("demand")
    return [name for name in options.required if given.isdisjoint(ways_to_give(name))]


def no_column_found(table: Table, missing: list[str]) -> Words:
    """The first line of the message about missing inputs."""
    names = listed([_with_alternative(name) for name in missing])
    return Words(f"No column was found for {names}. {header_list(table.headers)}")


def how_to_give(table: SkuTable, name: str) -> Words | None:
    """Which unused columns of an export could hold this input, best first. None if none could."""
    places = columns_to_offer(table, name)
    if not places:
        return None
    if name == "demand":
        ways = [_ways_to_name_demand(table, place) for place in places[:MOST_QUESTIONS_PER_INPUT]]
    else:
        ways = ways_to_name(name, places, table)
    return Words.joined(" ", ways)


def columns_to_offer(table: SkuTable, name: str) -> list[int]:
    """The unused columns whose cells could be this input: those with a cue, then unknown ones."""
    cued = []
    unknown = []
    for place, header in table.headers.items():
        if place in table.roles or is_result_header(header):
            continue
        if has_cue_for(header, name):
            cued.append(place)
        elif not (meaning_of(header) or roles_in_export(header) or is_harmless(header)):
            unknown.append(place)
    price = table.sources.get("price")
    if name == "unit_cost" and price and "bare_price" in roles_in_export(price.header):
        cued.append(price.places[0])

    def fitting(places: list[int]) -> list[int]:
        possible = [place for place in places if could_be_figure(table, place, name)]
        return sorted(possible, key=lambda place: _oddness(table, place, name))

    return fitting(cued) + fitting(unknown)


def has_cue_for(header: str, name: str) -> bool:
    """Whether an export's header hints at this input."""
    if name == "on_hand" and "bare_quantity" in roles_in_export(header):
        return True
    if name == "demand" and may_be_total_sold(header):
        return True
    return name in VOCABULARY["cues"] and hints_at(header, name)


def could_be_figure(table: Table, place: int, name: str) -> bool:
    """Whether a column holds numbers of the right kind for this input."""
    content = table.content(place)
    return len(content.numbers) > 0 and could_hold(name, content)


def _oddness(table: Table, place: int, name: str) -> int:
    """In how many ways a column's numbers are unlike this input's usual ones."""
    content = table.content(place)
    declared = INPUTS[name]
    is_usually_whole = is_quantity(name) or declared.group == "calendar"
    is_too_long = "lead_time" in name and np.median(content.numbers) > _LONGEST_USUAL_LEAD_DAYS
    has_odd_zeros = not declared.signed and (content.numbers <= 0).any()
    return sum(map(bool, (content.is_whole != is_usually_whole, is_too_long, has_odd_zeros)))


def _ways_to_name_demand(table: SkuTable, place: int) -> Words:
    """The offer of a column as demand. Unless its header names a period, it asks for that."""
    header = table.headers[place]
    if span_in(header).unit not in ("", "other"):
        return ways_to_name("demand", [place], table)[0]
    return Words(
        f"{table.title(place)} ({table.samples(place)}) does not say how long a time it covers."
        " If it is a year's sales, ",
        choice("annual_demand", place, table.headers),
        f". If it is one {table.time_unit}'s, ",
        choice("demand", place, table.headers),
        '. If neither, put the period in its header, as in "Sold in 90 days".',
    )


def ask_about_likely_columns(
    table: Table, sources: Mapping[str, Source], settled: set[str], options: SkuOptions
) -> None:
    """Raise if an unused column may hold an optional input that would change the answer.

    `settled` has the inputs for which the user chose a column, no column, or a default.
    """
    given = {*sources, *settled}
    questions = []
    for name in WORTH_ASKING_ABOUT:
        if name in options.used and given.isdisjoint(ways_to_give(name)):
            places = _likely_columns(table, name, places_of(sources))
            for place in places[:MOST_QUESTIONS_PER_INPUT]:
                questions.append(_question(table, name, place))
    if questions and not table.heading.is_template:
        raise UserError(Words.joined("\n", questions))


def _with_alternative(name: str) -> str:
    """An input's name, as in "demand (or annual_demand)"."""
    if name in ALTERNATIVES:
        return f"{name} (or {ALTERNATIVES[name]})"
    return name


def line_on_missing(name: str, ways_by_column: list[Words]) -> Words:
    """A line that tells the user how to supply one missing input."""
    ways = list(ways_by_column)
    if name == "holding_cost":
        ways.append(Words("If not, ", Hint(Option.SET, "PERCENT%", "holding_rate"), "."))
    elif name not in _DIFFERENT_FOR_EACH_SKU:
        ways.append(Words("If not, ", Hint(Option.SET, "NUMBER", name), "."))
    return Words(f"  {INPUTS[name].help}: ", Words.joined(" ", ways))


def _question(table: Table, name: str, place: int) -> Words:
    """A line that asks whether this column holds this input."""
    return Words(
        f"The column {table.title(place)} may be {name}. If it is, ",
        choice(name, place, table.headers),
        ". If not, ",
        Hint.no_column(name),
        ".",
    )


def _likely_columns(table: Table, name: str, taken: set[int]) -> list[int]:
    """The unused columns whose header hints at this input, and whose cells could be it."""
    places = []
    for place, header in table.headers.items():
        if place in taken or not hints_at(header, name):
            continue
        content = table.content(place)
        # Bare "Sales" with decimals is money.
        is_revenue = name == "demand" and "sales" in words_of(header) and not content.is_whole
        if could_hold(name, content) and not is_revenue:
            places.append(place)
    return places


def hints_at(header: str, name: str) -> bool:
    """Whether a header has a cue word for this input, and nothing that speaks against it."""
    words = set(words_of(header))
    meaning = meaning_of(header)
    is_result = "opt" in words
    names_an_input = meaning is not None and meaning.name in INPUTS
    if is_result or names_an_input:
        return False
    cues = VOCABULARY["cues"][name]
    has_cue = not words.isdisjoint(cues["with"].split())
    is_ruled_out = not words.isdisjoint(cues["without"].split())
    return has_cue and not is_ruled_out and span_in(header).unit != "other"
