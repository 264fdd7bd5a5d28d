"""Opens a command's table of SKUs, with the files and sheets that stand beside it."""

from dataclasses import dataclass, field
from pathlib import Path

from workbook.commands.messages import telling_the_reading
from workbook.loading.answers import Answers
from workbook.loading.loader import Loaded, load
from workbook.loading.purposes import Purpose
from workbook.loading.sku_file import SkuFile
from workbook.loading.sources import Files, Sources
from workbook.side_tables import SKUS
from xlsolver.basics.notices import Notices
from xlsolver.business.calendar import Calendar


@dataclass(frozen=True)
class Opened:
    file: SkuFile
    sources: Sources
    notices: Notices = field(default_factory=Notices)

    @classmethod
    def of(cls, path: Path, answers: Answers, files: Files) -> "Opened":
        file = SkuFile.open(path, answers[SKUS])
        return cls(file, Sources.of_file(file, answers).with_files(files))

    def load(self, purpose: Purpose, calendar: Calendar) -> Loaded:
        with telling_the_reading(self.notices):
            return load(self.sources, purpose, calendar, self.notices)
