"""How the user names a column: finding the one named, and hinting at how to name one."""

import re
from collections.abc import Iterable

from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.grid import letters_of, place_of
from xlsolver.tables.layout.headers import Headers, squashed

# Enough to show a usual export whole, without flooding the message for a very wide one.
_HEADERS_LISTED = 40


def header_list(headers: Headers) -> str:
    """A sentence that lists the headers."""
    quoted_headers = [quoted(header) for header in headers.values()]
    return f"The headers are {listed(quoted_headers, _HEADERS_LISTED)}."


def find_columns(
    name: str, wanted: str, headers: Headers, may_be_run: bool = False, filled: Iterable[int] = ()
) -> tuple[int, ...]:
    """The columns that `wanted` means: a header, a run a:b, or the letter of a `filled` column."""
    places = [place for place, header in headers.items() if header == wanted]
    if not places:
        places = _places_headed_like(wanted, headers)
    if len(places) > 1:
        letters = [letters_of(place) for place in places]
        raise UserError(
            f"Columns {listed(letters)} are each headed {quoted(wanted)}. For {name}, give the"
            " letter of the one that you mean."
        )
    if places:
        return tuple(places)
    if re.fullmatch("[A-Z]{1,3}", wanted) and place_of(wanted) in {*headers, *filled}:
        return (place_of(wanted),)
    if may_be_run and wanted.count(":") == 1:
        ends = [find_columns(name, end.strip(), headers)[0] for end in wanted.split(":")]
        return tuple(place for place in headers if min(ends) <= place <= max(ends))
    raise UserError(f"For {name}: no column is headed {quoted(wanted)}. {header_list(headers)}")


def _places_headed_like(text: str, headers: Headers) -> list[int]:
    """The columns with this header, give or take case, spaces and underscores."""
    wanted = squashed(text)
    return [place for place, header in headers.items() if squashed(header) == wanted]


def choice(name: str, place: int, headers: Headers) -> Hint:
    """The hint to take this column: by its header, or by its letter where that is safer."""
    header = headers.get(place, "")
    is_shown_unchanged = quoted(header) == f'"{header}"'
    can_be_typed = bool(header) and is_shown_unchanged and '"' not in header
    if can_be_typed and len(_places_headed_like(header, headers)) == 1:
        return Hint.header(name, header)
    return Hint(Option.COLUMN, letters_of(place), name)


def refuse_rivals(name: str, places: Iterable[int], headers: Headers) -> UserError:
    """The error that asks which of several columns is `name`."""
    ways = [
        Words(f"If it is column {letters_of(place)}, ", choice(name, place, headers), ".")
        for place in places
    ]
    return UserError(f"More than one column could be {name}. ", Words.joined(" ", ways))
