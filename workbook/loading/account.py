"""What a job has to tell the planner."""

from dataclasses import dataclass, field

from xlsolver.basics.notices import Level, Notices, Topic
from xlsolver.basics.words import counted
from xlsolver.tables.side.entries import Entries


@dataclass
class Account:
    notices: Notices = field(default_factory=Notices)

    def of_entries(self, entries: Entries, name: str, kind: str, is_own_sheet: bool) -> None:
        lines = entries.lines
        notices = entries.located_notices(name).about(kind)
        readings = notices.of(Level.READING)
        title = name
        if is_own_sheet:
            title = f"The sheet {lines.grid.sheet}"
            # On the workbook's own sheets, only what was left out is news.
            readings = readings.on(Topic.ROWS_LEFT_OUT)
        count = counted(len(lines), "line")
        self.notices.reading(f"{title}: {count} below row {lines.header_row}.")
        self.notices += readings
        self.notices += notices.of(Level.CHECK, Level.ERROR)
