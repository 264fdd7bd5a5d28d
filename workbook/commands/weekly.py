"""Loads a table of SKUs with the files and sheets that stand beside it."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

from workbook.commands.messages import load_and_tell, tell
from workbook.loading.account import Account
from workbook.loading.answers import SKUS, Answers
from workbook.loading.loader import Job, Week
from workbook.loading.sales import read_sales
from workbook.loading.settings import Settings
from workbook.loading.sku_file import Loaded, Request, open_skus
from workbook.loading.sources import START, Sources
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level
from xlsolver.inputs.declared import ORDER_INPUTS

Files = Mapping[str, Path | None]


def load_week(
    file: Path, answers: Answers, files: Files, job: Job, day: date | None = None
) -> tuple[Week, Loaded]:
    opened, account = open_skus(Request.of(file, answers[SKUS])), Account()
    sources = Sources.beside(opened.book, opened.settings, answers, files)
    history = read_sales(sources, account) if job.reads_sales else None
    request = Request.of(file, sources.answers[SKUS])
    if job.reads_sales and not job.needs_sales and sources.sheet(START) is not None:
        job = replace(job, used=(*job.used, *ORDER_INPUTS))
    options = job.options(request.options, history)
    if history and history.time_unit == "month" and not (options.time_unit or opened.settings):
        options = replace(options, time_unit="month")
        account.notices.remark(
            f"The sales are by the month, so the rates and lead times of {file.name} are read by"
            " the month too. If they are by the week, add --time-unit week."
        )
    if job.needs_sales and not history:
        raise UserError("There are no sales to replay. Add --sales FILE.")
    loaded = load_and_tell(replace(request, options=options), opened)
    settings = loaded.settings or Settings(loaded.table.time_unit)
    week = Week(loaded.table, sources, settings, day or date.today(), account)
    try:
        return week.join(history, job), loaded
    finally:
        tell_reading(account)


def tell_reading(account: Account) -> None:
    tell(account.notices.of(Level.READING))
    account.notices = account.notices.of(Level.REMARK, Level.CHECK, Level.ERROR)
