"""Turns the texts of the command line into values."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from workbook.commands.messages import say
from workbook.files.opening import read_file
from workbook.files.saving import check_target, replacing
from workbook.loading.answers import LISTED_OPTIONS, Answers, Reading
from workbook.loading.settings import Settings, dates_in, working_days_in
from xlsolver.basics.errors import UserError
from xlsolver.business.calendar import Calendar

_ANSWERS_TITLE = "# How xlsolver reads your files. Use it with --answers."


def with_answers(command: Callable[..., int], kind: str, options: dict[str, Any]) -> int:
    """Run a command whose main file is of this kind, with its reading options as `answers`."""
    answers, saved, target = Answers(), options.pop("answers"), options.pop("save_answers")
    if target:
        check_target(target, (".txt",), bool(options.get("force")) or target == saved)
    if saved:
        data = read_file(saved)
        is_wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
        try:
            text = data.decode("utf-16" if is_wide else "utf-8-sig")
        except UnicodeError:
            raise UserError(f"{saved.name} is not UTF-8 text. Save it again as UTF-8.") from None
        for number, line in enumerate(text.splitlines(), 1):
            answers.read(line, f"{saved.name}, line {number}")
    for line in options.pop("answer"):
        answers.read(line, "--answer")
    for option, key in (("column", "columns"), ("set", "values")):
        once = Reading()
        for count, text in enumerate(options.pop(key), 1):
            once.add(option, text)
            if len(once.options) < count:
                raise UserError(
                    f"--{option} is given twice for {text.partition('=')[0]}. Keep one."
                )
        answers[kind].options |= once.options
    for option in LISTED_OPTIONS:
        for text in options.pop(option):
            answers[kind].add(option, text)
    for key in ("sheet", "time_unit", "decimal", "encoding", "date_order", "delivery"):
        if (text := options.pop(key, None)) is not None:
            answers[kind].add(key.replace("_", "-"), text)
    status = command(**options, answers=answers)
    if target:
        with replacing(target) as file:
            file.write("\n".join([_ANSWERS_TITLE, *answers.lines(), ""]).encode())
        say(f"Wrote {target}. Next time, add only --answers {target}")
    return status


def start_date(text: str, option: str = "--start") -> date:
    with suppress(ValueError):
        if 1950 <= (start := date.fromisoformat(text.strip())).year <= 2500:
            return start
    raise UserError(f"{option} {text}: type the date as year-month-day, such as 2027-01-04.")


def with_working_days(
    settings: Settings | None, working_days: str | None, holidays: str | None
) -> Settings:
    """The workbook's settings, if any, under these two flags."""
    settings = settings or Settings()
    if working_days is not None:
        settings = replace(settings, working_days=working_days_in(working_days, "--working-days"))
    if holidays is not None:
        is_file_name = holidays and not holidays[:4].isdecimal()
        if is_file_name:
            holidays = read_file(Path(holidays)).decode("utf-8-sig", "replace")
        settings = replace(settings, holidays=dates_in(holidays, "--holidays"))
    return settings


def calendar_of(settings: Settings | None, today: str | None) -> Calendar:
    """On the day of --today, or else the computer's."""
    day = start_date(today, "--today") if today else date.today()
    return replace((settings or Settings()).calendar(day), is_stated=bool(today))
