"""Rows that are totals, going by whether their neighbours add up to them."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints

# How many groups a total may take in, short of the whole table. Each costs a pass over the totals.
_MAX_NESTED_GROUPS = 200
# A report rounds its totals, so one may be off by a cent, or a millionth of a large sum.
_ABSOLUTE_TOLERANCE = 0.011
_RELATIVE_TOLERANCE = 1e-6
# Where no label backs it up, a sum must be exact but for floating-point error.
_FLOAT_TOLERANCE = 1e-9
# A row with no word for a total may match a sum by chance, so this share of such rows must match.
_MIN_SHARE_OF_ODD_ROWS = 0.7
# A label is a total's if it is a sum on this share of its rows, which chance does not reach.
_MIN_SHARE_OF_LABEL = 0.3
# Groups of one are only pairs of equal rows, so the members must outnumber the sums by this many.
_MIN_SURPLUS_OF_MEMBERS = 2


def members_summed(values: Floats, suspects: Flags) -> Ints:
    """For each suspect row, how many neighbouring rows add up to it; 0 if none do.

    The suspects cut the list into groups. Each is compared with the group above it, then the one
    below, then the two above, and so on. The first match counts.
    """
    suspect_rows = np.flatnonzero(suspects)
    suspect_values = values[suspect_rows]
    is_member = ~suspects & ~np.isnan(values)
    # The edges are the list's start, each suspect, and the list's end.
    edges = np.concatenate([[0], suspect_rows, [len(values)]])
    sum_before_edge = _running_total(np.where(is_member, values, 0))[edges]
    count_before_edge = _running_total(is_member)[edges]
    near_edge = np.arange(1, len(suspect_rows) + 1)

    members = np.zeros(len(values), dtype=np.int64)
    most_groups = min(_MAX_NESTED_GROUPS, len(suspect_rows))
    whole_list = len(suspect_rows)
    for group_count in [*range(1, most_groups + 1), whole_list]:
        for direction in (-1, 1):
            far_edge = np.clip(near_edge + direction * group_count, 0, len(edges) - 1)
            sums = direction * (sum_before_edge[far_edge] - sum_before_edge[near_edge])
            counts = np.abs(count_before_edge[far_edge] - count_before_edge[near_edge])
            matches = np.isclose(
                sums, suspect_values, rtol=_RELATIVE_TOLERANCE, atol=_ABSOLUTE_TOLERANCE
            )
            matches &= suspect_values != 0
            matches &= members[suspect_rows] == 0
            members[suspect_rows[matches]] = counts[matches]
    return members


def _running_total(values: Floats | Flags) -> Floats:
    """The sum of the values before each position, and then of them all."""
    return np.append(0, np.cumsum(values))


def proven_totals(values: Floats, worded: Flags, odd: Flags) -> Flags:
    """Rows that their sums give away.

    `worded` rows are labelled like totals. A row that is only `odd`, such as one without a label,
    needs most others to agree.
    """
    worded_totals = _matching_sums(values, worded, min_share=0.0)
    only_odd = odd & ~worded & ~np.isnan(values)
    other_values = np.where(worded_totals, np.nan, values)
    odd_totals = _matching_sums(other_values, only_odd, min_share=_MIN_SHARE_OF_ODD_ROWS)
    return worded_totals | odd_totals


def _matching_sums(values: Floats, suspects: Flags, min_share: float) -> Flags:
    """The suspects that are sums, if `min_share` of them are and one sums several rows."""
    if suspects.any():
        members = members_summed(values, suspects)
        is_sum = members > 0
        if members.max() > 1 and is_sum[suspects].mean() >= min_share:
            return is_sum
    return np.zeros(len(values), dtype=bool)


def mostly_sums(values: Floats, codes: Ints, suspects: Flags, known_totals: Flags) -> Flags:
    """The suspects whose label is a sum on many of its rows. "Total Care" is one only by chance.

    `codes` gives each row's label as a number.
    """
    sums_several = members_summed(values, suspects | known_totals) > 1
    sums_per_label = np.bincount(codes, weights=sums_several)
    rows_per_label = np.bincount(codes, weights=suspects)
    label_is_total = sums_per_label >= _MIN_SHARE_OF_LABEL * rows_per_label
    return suspects & label_is_total[codes]


def unmarked_totals(values: Floats) -> Flags:
    """The sums, where the whole list falls into groups that are each headed or closed by one."""
    amounts = np.nan_to_num(values)
    heading_sums = _sums_heading_groups(amounts)
    if heading_sums.any():
        return heading_sums
    return np.flip(_sums_heading_groups(np.flip(amounts)))


def _sums_heading_groups(amounts: Floats) -> Flags:
    """The sums, if the whole list is a sum and its members, another and its members, and so on."""
    heads = np.zeros(len(amounts), dtype=bool)
    if (amounts < 0).any():
        return heads

    running_total = np.cumsum(amounts)
    head_rows = []
    row = 0
    while row < len(amounts) - 1 and amounts[row] > 0:
        # Its members are complete where the running total has grown by the head's amount.
        target = running_total[row] + amounts[row]
        next_head = int(np.searchsorted(running_total, target * (1 + _FLOAT_TOLERANCE), "right"))
        last_member = next_head - 1
        if last_member <= row:
            break
        if not np.isclose(running_total[last_member], target, rtol=_FLOAT_TOLERANCE):
            break
        head_rows.append(row)
        row = next_head

    member_count = len(amounts) - len(head_rows)
    if row == len(amounts) and member_count >= len(head_rows) + _MIN_SURPLUS_OF_MEMBERS:
        heads[head_rows] = True
    return heads
