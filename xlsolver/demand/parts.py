"""The parts of the forecast that can be left out. benchmarks/replay.py shows what each earns."""

from enum import StrEnum


class ForecastPart(StrEnum):
    # Too many zeros at the start are time before the launch, not time without demand.
    LAUNCH = "launch"
    # A period that sold far more than any other is capped.
    FREAK = "freak"
    # A pattern that repeats by the year or the week is expected again.
    SEASON = "season"
    # The whole list's season and recent level give further candidates.
    LIST = "list"
    # The whole list's errors count towards each SKU's weights.
    PRIOR = "prior"
    # A straight line is a candidate.
    TREND = "trend"
    # The spread also reflects errors over the whole time to cover.
    LEAD_ERRORS = "lead errors"
    # The spread falls with demand.
    BOUND = "bound"
    # The spread is widened by the whole list's errors on periods that it had not seen.
    CALIBRATION = "calibration"
