"""Which run of period columns holds the sales."""

from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Topic, Words
from xlsolver.basics.vocabulary import VOCABULARY, WORDS, words_of
from xlsolver.basics.words import listed
from xlsolver.cells.grid import letters_of
from xlsolver.cells.period_labels import Run, label_of, runs_in
from xlsolver.tables.layout.headers import meaning_of, names_money, roles_of
from xlsolver.tables.layout.table import Table

_SUMMARIES = WORDS["total"] | {"avg", "mean", "ytd", "h1", "h2"}
_SALES = set(VOCABULARY["cues"]["demand"]["with"].split()) - {"forecast"}


def is_summary(header: str) -> bool:
    return bool(_SUMMARIES & set(words_of(header)))


def ends_of(run: Run) -> str:
    return f"{letters_of(min(run.places))}:{letters_of(max(run.places))}"


def _is_sales(table: Table, run: Run) -> bool:
    meaning, words = meaning_of(run.stem), set(words_of(run.stem))
    if (meaning and meaning.name != "demand") or words & {"stock", "inventory", "hand", "orders"}:
        return False
    sample = [table.content(place) for place in run.places[:: len(run.places) // 4 + 1]]
    numeric = all(content.is_numeric for content in sample)
    return numeric and not names_money(run.stem) and not any(one.is_money for one in sample)


def _finest(runs: list[Run]) -> list[Run]:
    """Quarters and years among months are their totals."""
    runs = [run for run in runs if not is_summary(run.stem)] or runs
    shortest = min((run.step.length_in("day") for run in runs), default=0)
    return [run for run in runs if run.step.length_in("day") == shortest]


def _says_sales(stem: str) -> bool:
    return "quantity" in roles_of(stem, "sales") or bool(_SALES & set(words_of(stem)))


def sales_run(table: Table, name: str, taken: set[int]) -> Run | None:
    """The one run that can be units sold. `name` is the input that it would give."""
    headers = {place: text for place, text in table.headers.items() if place not in taken}
    runs = runs_in(headers, table.heading.banners)
    runs = _finest([run for run in runs if _is_sales(table, run)])
    counted = [run for run in runs if WORDS["quantity"] & set(words_of(run.stem))]
    runs = counted or [run for run in runs if _says_sales(run.stem)] or runs
    if len(runs) > 1:
        ways = [
            Words(f'If it is "{run.stem}", ', Hint(Option.COLUMN, ends_of(run), name), ".")
            for run in runs
        ]
        raise UserError(
            "More than one run of columns could be the sales. ", Words.joined(" ", ways)
        )
    return runs[0] if runs else None


def chosen_run(table: Table, places: tuple[int, ...]) -> tuple[Run | None, tuple[int, ...]]:
    """The periods among these columns, and the columns to use."""
    headers = {place: table.headers[place] for place in places}
    runs = _finest(runs_in(headers, table.heading.banners))
    # Of runs that alternate, the one that both ends belong to.
    run = next((run for run in runs if places[0] in run.places), runs[0] if runs else None)
    used = run.places if run else tuple(p for p in places if not is_summary(headers[p])) or places
    left_out = [place for place in places if place not in used]
    for place in left_out:
        label = label_of(headers[place])
        same_kind = run and label and label.unit == (label_of(headers[used[0]]) or label).unit
        of_another_run = any(place in other.places for other in runs)
        if not (is_summary(headers[place]) or (label and not same_kind) or of_another_run):
            raise UserError(
                f"Column {letters_of(place)}, {table.title(place)}, lies in the run but is not one"
                " of its periods. Move it out of the run, or name a shorter one."
            )
    if left_out:
        titles = listed(list(map(table.title, left_out)))
        table.notices.reading(f"Left out of the run: {titles}.", topic=Topic.ROWS_LEFT_OUT)
    return run, used
