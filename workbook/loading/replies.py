"""The planner's replies to the questions of one job, each of which has two ways on."""

from collections.abc import Mapping
from enum import Enum


class ForkTopic(Enum):
    """VBA hands each value back as it got it."""

    # Yes: the export takes the place of the sales that it overlaps. No: it is added to them.
    REPLACE_SALES = "replace-sales"
    # Yes: the SKUs that a count lacks have no stock. No: they stay as they were.
    WHOLE_COUNT = "whole-count"
    # Yes: all lines of the selected orders are meant. No: only the selected lines.
    WHOLE_ORDER = "whole-order"
    # Yes: goods that were received on the day of a count are in it. No: they are added to it.
    IN_COUNT = "in-count"
    # Yes: advice that is out of date is saved. No: it is worked out again.
    OLD_ADVICE = "old-advice"


Replies = Mapping[ForkTopic, bool]


def read_replies(text: str) -> Replies:
    """From lines such as "replace-sales=no"."""
    pairs = (line.split("=") for line in text.split())
    return {ForkTopic(topic): reply == "yes" for topic, reply in pairs}
