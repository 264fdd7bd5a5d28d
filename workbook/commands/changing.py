"""What the commands that change a workbook share. They do what its buttons do."""

from dataclasses import replace
from pathlib import Path

from workbook.commands.messages import say, tell, tell_ending
from workbook.commands.patching import carry_out
from workbook.files.saving import check_not_in_use
from workbook.jobs.outcome import JobOutcome
from workbook.loading.answers import Answers, Reading
from workbook.loading.replies import ForkTopic, Replies
from workbook.loading.settings import FORMAT_VERSION
from workbook.loading.sku_file import SkuFile
from workbook.loading.sources import Sources
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level

# The flag that says no, where --yes says yes.
_FLAG_FOR_NO = {ForkTopic.REPLACE_SALES: "--add", ForkTopic.WHOLE_COUNT: "--partial"}


def open_workbook(
    path: Path, replies: Replies, answers: Answers | None = None
) -> tuple[SkuFile, Sources]:
    check_not_in_use(path)
    file = SkuFile.open(path, Reading())
    if not file.settings or path.suffix.lower() != ".xlsm":
        raise UserError(
            f"{path.name} is no planning workbook."
            " Make one with: xlsolver template plan.xlsm --empty"
        )
    if file.settings.version < FORMAT_VERSION:
        raise UserError(f'{path.name} is of an older format. First run: xlsolver upgrade "{path}"')
    # By a command, a count is the stock at the start of its day.
    replies = {ForkTopic.IN_COUNT: False, **replies}
    return file, replace(Sources.of_file(file, answers or Answers()), replies=replies)


def carry_out_and_tell(outcome: JobOutcome, file: SkuFile, agrees: bool) -> int:
    """Returns the exit status. Where the button would ask, nothing changes unless it `agrees`."""
    if outcome.refusal:
        raise UserError(outcome.refusal)
    tell(outcome.notices.of(Level.READING))
    if (fork := outcome.fork) and not agrees:
        raise UserError(
            f"{fork.question}\n{file.path.name} is unchanged. To {fork.if_yes}, add --yes."
            f" To {fork.if_no}, add {_FLAG_FOR_NO[fork.topic]}."
        )
    if outcome.question and not agrees:
        raise UserError(f"{outcome.question}\n{file.path.name} is unchanged. To agree, add --yes.")
    carry_out(outcome, file)
    say(outcome.summary, *(f"Wrote {path}." for path in (file.path, *outcome.documents)))
    return tell_ending(outcome.notices)
