"""Refuses a SKU table that lacks an input, and says which unused column might hold it."""

from collections.abc import Mapping

from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.vocabulary import VOCABULARY, words_of
from xlsolver.basics.words import listed
from xlsolver.inputs.declared import ALTERNATIVES, INPUTS, ways_to_give
from xlsolver.tables.items.candidates import could_hold
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.source import Source, places_of
from xlsolver.tables.layout.column_naming import choice, header_list
from xlsolver.tables.layout.header_units import span_in
from xlsolver.tables.layout.headers import meaning_of
from xlsolver.tables.layout.table import Table, ways_to_name

# Doing without these changes the answer, so a column that may hold one is asked about.
_WORTH_ASKING_ABOUT = ("on_hand", "lead_time")
# More questions than this about one input would bury the likely answer.
_MOST_QUESTIONS_PER_INPUT = 3
# One figure for all SKUs makes no sense for these, so no default is suggested.
_DIFFERENT_FOR_EACH_SKU = ("demand", "on_hand")


def refuse_missing_inputs(table: Table, sources: Mapping[str, Source], options: SkuOptions) -> None:
    """Raise if a required input has neither a column nor a default."""
    given = {*sources, *options.defaults}
    override = sources.get("demand_override")
    if override and not table.content(override.places[0]).is_empty:
        given.add("demand")
    missing = [name for name in options.required if given.isdisjoint(ways_to_give(name))]
    if not missing:
        return
    names = listed([_with_alternative(name) for name in missing])
    lines = [Words(f"No column was found for {names}. {header_list(table.headers)}")]
    for name in missing:
        lines.append(_how_to_give(table, name, places_of(sources)))
    raise UserError(Words.joined("\n", lines))


def ask_about_likely_columns(
    table: Table, sources: Mapping[str, Source], settled: set[str], options: SkuOptions
) -> None:
    """Raise if an unused column may hold an optional input that would change the answer.

    `settled` has the inputs for which the user chose a column, no column, or a default.
    """
    given = {*sources, *settled}
    questions = []
    for name in _WORTH_ASKING_ABOUT:
        if name in options.used and given.isdisjoint(ways_to_give(name)):
            places = _likely_columns(table, name, places_of(sources))
            for place in places[:_MOST_QUESTIONS_PER_INPUT]:
                questions.append(_question(table, name, place))
    if questions and not table.heading.is_template:
        raise UserError(Words.joined("\n", questions))


def _with_alternative(name: str) -> str:
    """An input's name, as in "demand (or annual_demand)"."""
    if name in ALTERNATIVES:
        return f"{name} (or {ALTERNATIVES[name]})"
    return name


def _how_to_give(table: Table, name: str, taken: set[int]) -> Words:
    """A line that tells the user how to supply one missing input."""
    ways = ways_to_name(name, _likely_columns(table, name, taken), table)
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
        if place in taken or not _hints_at(header, name):
            continue
        content = table.content(place)
        # Bare "Sales" with decimals is money.
        is_revenue = name == "demand" and "sales" in words_of(header) and not content.is_whole
        if could_hold(name, content) and not is_revenue:
            places.append(place)
    return places


def _hints_at(header: str, name: str) -> bool:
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
