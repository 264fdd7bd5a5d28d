"""Which days make up each of the ledger's periods."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.periods import DAY, WEEKDAYS, Periods, weekday_of


@dataclass(frozen=True)
class Timeline:
    """A period is known by its first day."""

    # "day", "week" or "month".
    period: str
    # The day on which a week starts, from 0 for Monday.
    weekday: int = 0

    @classmethod
    def through(cls, period: str, first_day: int) -> "Timeline":
        """The one on which a period starts on this day."""
        return cls(period, int(weekday_of(np.array(first_day))) if period == "week" else 0)

    @property
    def _periods(self) -> Periods:
        return Periods(self.period, self.weekday, second=0)

    def period_of(self, day: int, later: int = 0) -> int:
        """The first day of this day's period, or of the one so many periods `later`."""
        number, _ = self._periods.locate(np.array([day * DAY]))
        return int(self._periods.start_of(number + later)[0] // DAY)

    def days_of(self, first_day: int) -> range:
        return range(first_day, self.period_of(first_day, later=1))

    def between(self, first: int, last: int) -> list[int]:
        """The periods from that of the first day to that of the last."""
        numbers, _ = self._periods.locate(np.array([first, last]) * DAY)
        starts = self._periods.start_of(np.arange(numbers[0], numbers[1] + 1))
        first_days: list[int] = (starts // DAY).tolist()
        return first_days

    def delivery(self, stated: str | None) -> str:
        """When its periods start, with the time of day that the user has stated."""
        second = Periods.starting_at(stated, "week").second
        clock = f"{second // 3600:02}:{second // 60 % 60:02}"
        return f"{WEEKDAYS[self.weekday]} {clock}" if self.period == "week" else clock
