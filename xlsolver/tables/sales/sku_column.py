"""Which column of a sales history names the SKU, or whether each SKU has a column of its own."""

import numpy as np

from xlsolver.basics.arrays import Ints, factorise
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.vocabulary import words_of
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.column_naming import choice
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import OWN_NAME, roles_of
from xlsolver.tables.layout.table import NO_COLUMN
from xlsolver.tables.sales.header_words import ASIDES, PARTIES, mentions
from xlsolver.tables.sales.quantity_column import OTHER_NUMBERS

# Ranks of the lists under labels.sku in vocabulary.toml.
# Up to here a header, such as "Item code" or "Variant SKU", is clear and needs no proof.
_LAST_CLEAR_RANK = 2
# Beyond here a header, such as "Description", is only a fallback. It gives way to section
# headings, and two of them are not worth a question.
_LAST_FIRM_RANK = 5

# With one of these, a header such as "Customer part no" is about the product after all.
_PRODUCT_WORDS = frozenset(("sku", "item", "product", "part", "article", "material"))

# Another column that is filled this many times as often is the likelier SKU.
_MUCH_FULLER = 2
# With a column for each SKU, each moment has one row. The rest allows for totals and repeats.
_MIN_SHARE_OF_DISTINCT_MOMENTS = 0.9
# Enough of a date's text to tell its day, as in "Jan 14, 2027".
_DAY_TEXT_LENGTH = 12


def choose_sku(chooser: Chooser) -> int | None:
    """Take the column or columns of the SKUs, or note that the user must be asked.

    Returns the one column that was taken or, failing that, the best to offer.
    """
    if "sku" in chooser.runs or "sku" in chooser.options.columns:
        return chooser.places.get("sku")
    chooser.choose("sku", lambda content: _may_be_sku(chooser, content), asks=False)
    place = chooser.places.get("sku", NO_COLUMN)
    if not _has_sku_rank(chooser, chooser.table.headers.get(place, ""), _LAST_FIRM_RANK):
        section_column = _section_column(chooser)
        if section_column:
            chooser.places["sku"] = section_column
            return section_column
    if place:
        _ask_if_doubtful(chooser, place)
        return place
    if "sku" in chooser.options.given:
        return None
    return _do_without_sku_column(chooser)


def is_description(chooser: Chooser, place: int) -> bool:
    """Whether a column's header is only a fallback for the SKU, such as "Description"."""
    header = chooser.table.headers.get(place, "")
    return "description" in roles_of(header, chooser.kind) and not _has_sku_rank(
        chooser, header, _LAST_FIRM_RANK
    )


def sampled_days(chooser: Chooser) -> Ints:
    """For each sampled row, a number that is the same on the same day."""
    dates = chooser.table.content(chooser.places.get("date", NO_COLUMN))
    _, day_codes = factorise([_day_text(label) for label in dates.labels.tolist()])
    # A row without a date is on the day of the last row that has one.
    dated_indices = np.where(dates.filled, np.arange(len(day_codes)), 0)
    return day_codes[np.maximum.accumulate(dated_indices)]


def _day_text(label: str) -> str:
    """A date's text without its time: "2027-01-04" from "2027-01-04 14:30"."""
    up_to_hour = label.split(":")[0]
    without_last_word = up_to_hour.rsplit(" ", 1)[0]
    return without_last_word[:_DAY_TEXT_LENGTH]


def _has_period_columns(chooser: Chooser) -> bool:
    """Whether the quantities stand in a column for each period."""
    return "quantity" in chooser.runs


def _has_sku_rank(chooser: Chooser, header: str, last_rank: int) -> bool:
    """Whether a header means the SKU, with this rank or a better one."""
    roles = roles_of(header, chooser.kind)
    return "sku" in roles and roles["sku"] <= last_rank


def _may_be_sku(chooser: Chooser, content: Content) -> bool:
    """Whether a column's cells could be SKUs."""
    if content.is_flag or content.is_empty:
        return False
    if _has_sku_rank(chooser, content.header, _LAST_CLEAR_RANK):
        return True
    if _names_a_party(content.header):
        return False
    return _has_period_columns(chooser) or content.recurs(sampled_days(chooser))


def _names_a_party(header: str) -> bool:
    """Whether a header is about who bought or sold, as "Customer/Name" is."""
    return mentions(header, PARTIES) and not mentions(header, _PRODUCT_WORDS)


def _ask_if_doubtful(chooser: Chooser, place: int) -> None:
    """Ask if another column has as good a header, or is filled on far more lines."""
    table = chooser.table
    content = table.content(place)
    rank = roles_of(content.header, chooser.kind).get("sku", OWN_NAME)
    ranks = chooser.ranks("sku")
    others = [other for other in ranks if _may_be_sku(chooser, table.content(other))]

    rivals = [other for other in others if ranks[other] == rank]
    if rivals and rank <= _LAST_FIRM_RANK and "sku" not in chooser.known:
        ways = [
            Words(
                f"If it is {table.title(rival)} ({table.samples(rival)}), ",
                choice("sku", rival, table.headers),
                ".",
            )
            for rival in (place, *rivals)
        ]
        question = Words("More than one column could be sku. ", Words.joined(" ", ways))
        table.questions.append(question)
        return

    much_fuller_count = _MUCH_FULLER * content.filled.sum()
    fuller = [other for other in others if table.content(other).filled.sum() >= much_fuller_count]
    if fuller and "sku" not in chooser.options.given:
        question = Words(
            f"The column {table.title(place)} is blank on most lines. To go by"
            f" {table.title(fuller[0])}, ",
            choice("sku", fuller[0], table.headers),
            ".",
        )
        table.questions.append(question)


def _section_column(chooser: Chooser) -> int | None:
    """A column without a header, whose labels stand on rows of their own above their lines."""
    table = chooser.table
    without_header = table.grid.columns.keys() - table.headers.keys()
    for place in sorted(without_header, reverse=True):
        labelled = table.pick(place).filled()
        dated = table.pick(chooser.places.get("date", NO_COLUMN)).filled()
        labelled_above_dated = labelled[:-1] & dated[1:]
        if labelled_above_dated.any() and not (labelled & dated).any():
            return place
    return None


def _do_without_sku_column(chooser: Chooser) -> int | None:
    """Take the file as about one SKU or as having a column for each, or else ask.

    Returns the first column that is offered, if any.
    """
    table = chooser.table
    unexplained = [place for place in chooser.unused if not _has_other_role(chooser, place)]
    if not unexplained and not _has_period_columns(chooser):
        return None
    if _are_sku_columns(chooser, unexplained):
        chooser.runs["sku"] = tuple(unexplained)
        return None

    offered = []
    for place in unexplained:
        content = table.content(place)
        if not content.is_numeric and _may_be_sku(chooser, content) and not content.holds_dates:
            offered.append(place)
    offered.sort(key=lambda place: _unlikeliness(table.content(place)))
    one_sku = Words("If all rows are one SKU, ", Hint(Option.SET, "NAME", "sku"), ".")
    chooser.ask("sku", offered, one_sku)
    return offered[0] if offered else None


def _unlikeliness(content: Content) -> tuple[bool, bool, bool, int]:
    """Sorts first the columns that speak of products, hold codes, and have the most values."""
    values = set(content.labels[content.filled].tolist())
    holds_codes = all(any(map(str.isdigit, value)) for value in values)
    return (
        mentions(content.header, ASIDES),
        not mentions(content.header, _PRODUCT_WORDS),
        not holds_codes,
        -len(values),
    )


def _has_other_role(chooser: Chooser, place: int) -> bool:
    """Whether a header shows that its column holds neither SKUs nor one SKU's sales."""
    header = chooser.table.headers[place]
    words = words_of(header)
    if words and (words[0] in OTHER_NUMBERS or words[-1] in OTHER_NUMBERS):
        return True
    roles = roles_of(header, chooser.kind)
    return any(role in roles for role in ("quantity", "status", "location"))


def _are_sku_columns(chooser: Chooser, places: list[int]) -> bool:
    """Whether these columns each hold the sales of one SKU."""
    if _has_period_columns(chooser) or "quantity" in chooser.places or chooser.ranks("quantity"):
        return False
    if not _has_row_per_moment(chooser):
        return False
    return all(chooser.table.content(place).is_numeric for place in places)


def _has_row_per_moment(chooser: Chooser) -> bool:
    """Whether nearly every row has a date and time of its own."""
    places = [chooser.places[name] for name in ("date", "time") if name in chooser.places]
    if not places:
        return False
    columns = [chooser.table.content(place).labels for place in places]
    moments = list(zip(*columns, strict=True))
    return len(set(moments)) > _MIN_SHARE_OF_DISTINCT_MOMENTS * len(moments)
