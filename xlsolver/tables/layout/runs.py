"""Which run of period columns holds the sales."""

from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Topic, Words
from xlsolver.basics.vocabulary import VOCABULARY, WORDS, words_of
from xlsolver.basics.words import listed
from xlsolver.cells.grid import letters_of
from xlsolver.cells.period_labels import Run, label_of, runs_in
from xlsolver.tables.layout.header_units import names_money
from xlsolver.tables.layout.headers import meaning_of, roles_of
from xlsolver.tables.layout.table import Table

_SUMMARY_WORDS = WORDS["total"] | {"avg", "mean", "ytd", "h1", "h2"}
_SALES_WORDS = set(VOCABULARY["cues"]["demand"]["with"].split()) - {"forecast"}
_STOCK_WORDS = {"stock", "inventory", "hand", "orders"}
# A run's columns are alike, so a few of them show what all hold.
_COLUMNS_SAMPLED = 4


def sales_run(table: Table, name: str, taken: set[int]) -> Run | None:
    """The one run that can be units sold. `name` is the input that it would give."""
    headers = {place: text for place, text in table.headers.items() if place not in taken}
    all_runs = runs_in(headers, table.heading.banners)
    possible = _finest([run for run in all_runs if _may_be_sales(table, run)])
    saying_quantity = [run for run in possible if _mentions(run.stem, WORDS["quantity"])]
    saying_sales = [run for run in possible if _says_sales(run.stem)]
    best = saying_quantity or saying_sales or possible
    if len(best) > 1:
        ways = [
            Words(f'If it is "{run.stem}", ', Hint(Option.COLUMN, _letter_range(run), name), ".")
            for run in best
        ]
        raise UserError(
            "More than one run of columns could be the sales. ", Words.joined(" ", ways)
        )
    return best[0] if best else None


def chosen_run(table: Table, places: tuple[int, ...]) -> tuple[Run | None, tuple[int, ...]]:
    """The periods among the columns that the user named, and the columns to use."""
    headers = {place: table.headers[place] for place in places}
    runs = _finest(runs_in(headers, table.heading.banners))
    run = _run_holding(places[0], runs)
    if run:
        used = run.places
    else:
        details = tuple(place for place in places if not _is_summary(headers[place]))
        used = details or places

    left_out = [place for place in places if place not in used]
    for place in left_out:
        in_another_run = any(place in other.places for other in runs)
        if not (in_another_run or _may_stand_among(table, place, run)):
            raise UserError(
                f"Column {letters_of(place)}, {table.title(place)}, lies in the run but is not one"
                " of its periods. Move it out of the run, or name a shorter one."
            )
    if left_out:
        titles = listed([table.title(place) for place in left_out])
        table.notices.reading(f"Left out of the run: {titles}.", topic=Topic.ROWS_LEFT_OUT)
    return run, used


def without_empty_end(table: Table, places: tuple[int, ...]) -> tuple[int, ...]:
    """The period columns up to the last that holds anything. Later ones are yet to come."""
    count = len(places)
    while count > 1 and not table.pick(places[count - 1]).filled().any():
        count -= 1
    if count < len(places):
        table.notices.reading(
            f"Left out, as empty: the columns from {table.title(places[count])}.",
            topic=Topic.ROWS_LEFT_OUT,
        )
    return places[:count]


def _run_holding(place: int, runs: list[Run]) -> Run | None:
    """Of runs that alternate, the one with this column; failing that, the first."""
    for run in runs:
        if place in run.places:
            return run
    return runs[0] if runs else None


def _may_stand_among(table: Table, place: int, run: Run | None) -> bool:
    """Whether a column among a run's periods is a summary, or a period of another length."""
    header = table.headers[place]
    if _is_summary(header):
        return True
    label = label_of(header)
    if label is None:
        return False
    if run is None:
        return True
    run_label = label_of(table.headers[run.places[0]])
    return run_label is not None and run_label.unit != label.unit


def _may_be_sales(table: Table, run: Run) -> bool:
    """Whether a run holds numbers that are not money, stock or another input."""
    meaning = meaning_of(run.stem)
    if meaning and meaning.name != "demand":
        return False
    if _mentions(run.stem, _STOCK_WORDS) or names_money(run.stem):
        return False
    stride = len(run.places) // _COLUMNS_SAMPLED + 1
    sample = [table.content(place) for place in run.places[::stride]]
    return all(content.is_numeric and not content.is_money for content in sample)


def _finest(runs: list[Run]) -> list[Run]:
    """The runs with the shortest period. Quarters and years among months are their totals."""
    details = [run for run in runs if not _is_summary(run.stem)]
    candidates = details or runs
    shortest = min((run.step.length_in("day") for run in candidates), default=0)
    return [run for run in candidates if run.step.length_in("day") == shortest]


def _mentions(text: str, words: set[str] | frozenset[str]) -> bool:
    """Whether a text has any of these words."""
    return not words.isdisjoint(words_of(text))


def _is_summary(header: str) -> bool:
    """Whether a header speaks of a total or an average."""
    return _mentions(header, _SUMMARY_WORDS)


def _says_sales(stem: str) -> bool:
    """Whether the words that a run's headers share speak of sales."""
    return "quantity" in roles_of(stem, "sales") or _mentions(stem, _SALES_WORDS)


def _letter_range(run: Run) -> str:
    """A run as the user would name it, such as C:N."""
    return f"{letters_of(min(run.places))}:{letters_of(max(run.places))}"
