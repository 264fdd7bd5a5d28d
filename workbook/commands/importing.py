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
    partial: bool,
) -> int:
    counted_on = start_date(counted, "--counted") if counted else None
    says_no = {ForkTopic.REPLACE_SALES: add, ForkTopic.WHOLE_COUNT: partial}
    file, sources = open_workbook(book, {topic: False for topic in says_no if says_no[topic]})
    kinds = {word: kind for kind, word in KIND_WORDS.items()}
    picked = Picked(paths, kinds[kind] if kind else "", answers)
    outcome = import_files(sources, calendar_of(sources.settings, today), picked, counted_on)
    return carry_out_and_tell(outcome, file, yes)
