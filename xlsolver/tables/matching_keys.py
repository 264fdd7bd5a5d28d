"""The key of each file is the column whose values match the other files' SKUs.

First one column of the first table is chosen, as the anchor. Each other table's key is then its
column that matches the anchor.
"""

from collections.abc import Sequence
from dataclasses import replace

from xlsolver.basics.arrays import as_texts, factorise
from xlsolver.business.keys import bare_code
from xlsolver.cells.grid import Grid
from xlsolver.tables.key_candidates import KeyCandidate, KeyCandidates, candidates_in
from xlsolver.tables.sampling import clearly_names_sku, sku_rank

# A column with this share of the best one's count is as good.
_AS_GOOD = 0.9
# Some items have no code, and lines of freight have none.
_SHARE_WITH_CODES = 0.5
# So many of a column's first cells show whether it has codes in brackets.
_CELLS_SCREENED = 200


def key_columns(grids: Sequence[Grid], stated: Sequence[str | None]) -> list[int | None]:
    """For each grid, the place of its SKUs, where the header alone would give another or none.

    `stated` holds the header or letter that the user gave for each, if any. The first grid is the
    list of items, if there is one.
    """
    if len(grids) <= 1:
        return [None] * len(grids)
    tables = [candidates_in(grid, given) for grid, given in zip(grids, stated, strict=True)]
    first, *others = tables
    anchor = _anchor(first, others)
    if anchor is None:
        return [None] * len(grids)
    keys = [anchor, *(_partner(anchor, table) for table in others)]
    return [
        key.place if key and key.place != table.default_place else None
        for key, table in zip(keys, tables, strict=True)
    ]


def with_bare_codes(
    grids: Sequence[Grid], stated: Sequence[str | None], first_is_fixed: bool
) -> list[Grid]:
    """With "A-113" for "[A-113] Blue mug", in columns whose codes another table has by themselves.

    `first_is_fixed` where the first grid is the planner's own sheet, which names the SKUs.
    """
    if not any(map(_has_brackets, grids)):
        return list(grids)
    tables = [candidates_in(grid, given) for grid, given in zip(grids, stated, strict=True)]
    if first_is_fixed and any(map(_codes_of, tables[0].columns)):
        return list(grids)
    changed = []
    for grid, table in zip(grids, tables, strict=True):
        others = [column for other in tables if other is not table for column in other.columns]
        place = _place_of_codes(table, others)
        changed.append(grid if place is None else _with_codes_at(grid, place))
    return changed


def _has_brackets(grid: Grid) -> bool:
    columns = [column.texts for column in grid.columns.values() if column.texts is not None]
    return any(text.startswith("[") for texts in columns for text in texts[:_CELLS_SCREENED])


def _codes_of(column: KeyCandidate) -> KeyCandidate | None:
    """The column with its codes alone, if most of its labels have one."""
    with_code = [label for label in column.values if bare_code(label) != label]
    if len(with_code) <= _SHARE_WITH_CODES * len(column.values):
        return None
    return replace(column, labels=[bare_code(label) for label in column.labels])


def _place_of_codes(table: KeyCandidates, others: Sequence[KeyCandidate]) -> int | None:
    """The column whose codes match another table's, unless this table has them bare already."""
    likeliest_first = sorted(table.columns, key=lambda column: sku_rank(column.header))
    for column in likeliest_first:
        codes = _codes_of(column)
        if codes is None or any(map(codes.matches_with, table.columns)):
            continue
        if any(map(codes.matches_with, others)):
            return column.place
    return None


def _with_codes_at(grid: Grid, place: int) -> Grid:
    column = grid.columns[place]
    assert column.texts is not None, "Brackets are text."
    labels, label_of_row = factorise(column.texts.tolist())
    codes = as_texts([bare_code(label) for label in labels])
    return replace(grid, columns=grid.columns | {place: replace(column, texts=codes[label_of_row])})


def _anchor(first: KeyCandidates, others: Sequence[KeyCandidates]) -> KeyCandidate | None:
    """The first table's column that the others refer to."""
    matches = {column: _matches_in(column, first, others) for column in first.columns}
    matching = [column for column in first.columns if matches[column]]
    matching = _with_clearest_header(matching) or matching
    matching = [column for column in matching if column.is_unique] or matching
    if not matching:
        return None
    most_tables = max(len(matches[column]) for column in matching)
    widest = [column for column in matching if len(matches[column]) == most_tables]
    best = _near_best({column: sum(matches[column]) for column in widest})
    # Of a code and a name that say the same, the code is the shorter.
    anchor = min(best, key=lambda column: column.mean_length)
    rivals = [column for column in best if column is not anchor]
    if any(_disagree(anchor, rival, table) for rival in rivals for table in others):
        return None
    return anchor


def _matches_in(
    column: KeyCandidate, first: KeyCandidates, others: Sequence[KeyCandidates]
) -> list[int]:
    """The number of shared values, for each other table that refers to this column.

    Suppliers and locations match between files too. But they do not tell a list's items apart.
    """
    counts = []
    for table in others:
        partners = table.columns
        if not _tells_items_apart(column, first):
            # Sales and lots repeat their SKUs, so the other table must be the list.
            partners = [
                one
                for one in partners
                if clearly_names_sku(one.header)
                or (first.has_dates and _tells_items_apart(one, table))
            ]
        if count := max(map(column.matches_with, partners), default=0):
            counts.append(count)
    return counts


def _tells_items_apart(column: KeyCandidate, table: KeyCandidates) -> bool:
    if table.is_stated or clearly_names_sku(column.header):
        return True
    return column in _near_best({one: len(one.values) for one in table.columns})


def _partner(anchor: KeyCandidate, table: KeyCandidates) -> KeyCandidate | None:
    """The column that matches the anchor. None where two do so equally, but differ."""
    matches = {column: anchor.matches_with(column) for column in table.columns}
    matching = [column for column in table.columns if matches[column]]
    matching = _with_clearest_header(matching) or matching
    best = _near_best({column: matches[column] for column in matching})
    if not best or any(column.labels != best[0].labels for column in best):
        return None
    return min(best, key=lambda column: sku_rank(column.header))


def _with_clearest_header(columns: Sequence[KeyCandidate]) -> list[KeyCandidate]:
    clear = [column for column in columns if clearly_names_sku(column.header)]
    best_rank = min((sku_rank(column.header) for column in clear), default=0)
    return [column for column in clear if sku_rank(column.header) == best_rank]


def _near_best(counts: dict[KeyCandidate, int]) -> list[KeyCandidate]:
    most = max(counts.values(), default=0)
    return [column for column, count in counts.items() if count >= _AS_GOOD * most]


def _disagree(anchor: KeyCandidate, rival: KeyCandidate, table: KeyCandidates) -> bool:
    """Whether a line of this table is about one item by the anchor, and another by the rival."""
    partner = _partner(anchor, table)
    rival_partner = _partner(rival, table)
    if partner is None or rival_partner is None:
        return False
    items = set(zip(anchor.labels, rival.labels, strict=True))
    return any(
        key in anchor.values and rival_key in rival.values and (key, rival_key) not in items
        for key, rival_key in zip(partner.labels, rival_partner.labels, strict=True)
    )
