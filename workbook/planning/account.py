"""What a job has to tell the planner."""

from dataclasses import dataclass, field

from workbook.loading.sources import Sources
from xlsolver.basics.arrays import Texts
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.tables.side.entries import Entries


@dataclass
class Account:
    # How the tables were read; what was found; what to check; and the cells that are wrong.
    reading: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def remark(self, what: str, names: Texts, most: int = 20) -> None:
        if len(names):
            self.remarks.append(f"{what} ({len(names):,}): {listed([*map(quoted, names)], most)}.")

    def of_entries(self, entries: Entries, name: str, kind: str, sources: Sources) -> None:
        lines = entries.lines
        opening = f"{name}: {counted(len(lines), 'line')} below row {lines.header_row}."
        if name.startswith("the sheet"):
            # On the workbook's own sheets, only what was left out is news.
            self.reading.append(f"T{opening[1:]}")
            self.reading += [words for words in lines.messages if words.startswith("Left out")]
        else:
            self.reading += [opening, *lines.messages]
        self.doubts += [sources.reworded(kind, doubt) for doubt in lines.doubts]
        self.errors += [entries.located(error, name) for error in entries.errors]
