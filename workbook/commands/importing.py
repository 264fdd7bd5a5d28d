"""xlsolver import"""

from collections.abc import Sequence
from pathlib import Path

from workbook.commands.changing import carry_out_and_tell, open_workbook
from workbook.commands.options import calendar_of, start_date
from workbook.jobs.importing.files import import_files
from workbook.jobs.importing.reading import KIND_WORDS, Picked
from workbook.loading.answers import Answers
from workbook.loading.replies import ForkTopic


def run(
    book: Path,
    paths: Sequence[Path],
    answers: Answers,
    kind: str | None,
    counted: str | None,
    today: str | None,
    yes: bool,
    add: bool,
) -> int:
    counted_on = start_date(counted, "--counted") if counted else None
    file, sources = open_workbook(book, {ForkTopic.REPLACE_SALES: False} if add else {})
    kinds = {word: kind for kind, word in KIND_WORDS.items()}
    picked = Picked(paths, kinds[kind] if kind else "", answers)
    outcome = import_files(sources, calendar_of(sources.settings, today), picked, counted_on)
    return carry_out_and_tell(outcome, file, yes)
