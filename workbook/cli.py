"""The command line. Only the options are declared here; `commands` does the work.

Each command is imported when it runs, so that `--help` need not wait for numpy.
"""

import contextlib
import os
import sys
from collections.abc import Callable
from functools import cached_property, reduce
from pathlib import Path
from typing import Any

import click

FILE = click.Path(path_type=Path, readable=False)
Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

_TABLE_OPTIONS = (
    click.option("--sheet", metavar="NAME", help="The sheet that holds the table."),
    click.option(
        "--column", "columns", multiple=True, metavar="NAME=HEADER",
        help="The column for an input: its header or letter, or a run to average (demand=jan:dec).",
    ),
    click.option(
        "--set", "values", multiple=True, metavar="NAME=VALUE",
        help="The value for blank cells, or for a column that is missing.",
    ),
    click.option(
        "--where", multiple=True, metavar="HEADER=VALUE",
        help="Read only the rows with this value. HEADER!=VALUE leaves them out instead.",
    ),
    click.option(
        "--include", multiple=True, metavar="HEADER=VALUE",
        help="Lines with this status count, such as a sale or an order that is still coming.",
    ),
    click.option("--exclude", multiple=True, metavar="HEADER=VALUE", help="They do not count."),
    click.option("--ignore", multiple=True, metavar="HEADER", help="Pass over this column."),
    click.option(
        "--time-unit", type=click.Choice(["day", "week", "month", "year"], case_sensitive=False),
        help="The unit of all rates and durations. Default: the workbook's Settings, or week.",
    ),
    click.option(
        "--decimal", type=click.Choice(["point", "comma"], case_sensitive=False),
        help="The decimal mark of numbers typed as text, where the file does not show it.",
    ),
    click.option("--encoding", metavar="NAME", help="A text file's code page, such as cp1250."),
    click.option(
        "--answer", multiple=True, metavar="LINE",
        help='One of the options above for another file, as "sales: column sku=Item".',
    ),
    click.option("--save-answers", type=FILE, metavar="FILE.txt", help="Keep these options."),
    click.option("--answers", type=FILE, metavar="FILE.txt", help="Use options that were kept."),
)  # fmt: skip
today_option = click.option("--today", metavar="DATE", help="Take this for today, as 2027-01-04.")
yes_option = click.option("--yes", is_flag=True, help="Agree where the button would ask.")
force_option = click.option("--force", is_flag=True, help="Replace the output file if it exists.")


_ESTIMATE_OPTIONS = (
    click.option(
        "--delivery", metavar="WHEN",
        help='When a period starts, as "06:00" or "Mon 06:00". Default: midnight, Monday.',
    ),
    click.option(
        "--date-order", type=click.Choice(["dmy", "mdy", "ymd"], case_sensitive=False),
        help="Day, month or year first, where the dates do not show it.",
    ),
    click.option(
        "-o", "--output", type=FILE, metavar="OUT",
        help="Write the estimates here: .xlsx, .csv, or - for standard output.",
    ),
    click.option("--into", type=FILE, metavar="FILE", help="Write them into this SKU table."),
    click.option("--into-sheet", metavar="NAME", help="As --sheet, for the --into file."),
    click.option(
        "--into-column", "into_columns", multiple=True, metavar="NAME=HEADER",
        help="As --column, for the --into file.",
    ),
)  # fmt: skip


def _stacked(*options: Decorator) -> Decorator:
    return lambda command: reduce(lambda done, option: option(done), options[::-1], command)


class _Command(click.Command):
    """Has a flag for each side table that it reads, and gets them together as `files`."""

    @cached_property
    def _all_params(self) -> list[click.Parameter]:
        from workbook.side_tables import side_tables_of

        flags = [
            click.Option([table.flag], type=FILE, metavar="FILE", help=table.help, multiple=True)
            for table in side_tables_of(self.name or "")
        ]
        return [*flags, *self._own_params]

    @property
    def params(self) -> list[click.Parameter]:
        return self._all_params

    @params.setter
    def params(self, params: list[click.Parameter]) -> None:
        self._own_params = params


def _gather_side_files(options: dict[str, Any]) -> None:
    from workbook.side_tables import SIDE_TABLES

    tables = [table for table in SIDE_TABLES.values() if table.identifier in options]
    if tables:
        paths = {table.kind: options.pop(table.identifier) for table in tables}
        options["files"] = {kind: given for kind, given in paths.items() if given}
        for table in tables:
            if len(paths[table.kind]) > 1 and table.kind != "sales":
                raise click.UsageError(f"{table.flag} takes one file.")


table_options, estimate_options = _stacked(*_TABLE_OPTIONS), _stacked(*_ESTIMATE_OPTIONS)

working_day_options = _stacked(
    click.option(
        "--working-days", metavar="DAYS", help='When goods can arrive. Default: "Mon-Fri".'
    ),
    click.option(
        "--holidays", metavar="DATES", help="Such as 2027-12-24,2027-12-27, or a text file of them."
    ),
)


def output_option(what: str, required: bool = False) -> Decorator:
    return click.option("-o", "--output", type=FILE, metavar="OUT", help=what, required=required)


calendar_options = _stacked(
    click.option("--start", metavar="DATE", help="First day of the orders, as 2027-01-04."),
    click.option(
        "--horizon", type=float, metavar="TIME_UNITS",
        help="How far ahead to list orders. Default: a year.",
    ),
)  # fmt: skip


def _run(command: Callable[..., int], options: dict[str, Any], kind: str = "skus") -> None:
    """`kind` says what the command's main file holds."""
    from workbook.commands.options import with_answers
    from workbook.files.progress import progress
    from workbook.wording import as_flag
    from xlsolver.basics.errors import UserError
    from xlsolver.basics.progress import shown_by

    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError):
            # Redirected output would be in the PC's code page, which lacks most letters.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace")  # type: ignore[union-attr]
    _gather_side_files(options)
    try:
        with shown_by(progress):
            takes_answers = "answers" in options
            status = with_answers(command, kind, options) if takes_answers else command(**options)
    except UserError as error:
        click.echo(f"Error: {error.words.worded(as_flag(kind))}", err=True)
        status = 2
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 0
    except OSError as error:
        click.echo(f"Error: {error.filename or 'a file'}: {error.strerror}.", err=True)
        status = 2
    except MemoryError:
        click.echo("Error: the file is too large for this PC's memory. Split it.", err=True)
        status = 2
    except KeyboardInterrupt:
        click.echo("Stopped. No file was left half written.", err=True)
        status = 2
    sys.exit(status)


class _Commands(click.Group):
    command_class = _Command

    def main(self, *arguments: Any, **options: Any) -> Any:
        # On Windows click would take stock[1].csv for a pattern, and find stock1.csv.
        return super().main(*arguments, **options, windows_expand_args=False)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="xlsolver")
def main() -> None:
    """How often to order, how much, and how long a stock-out pays, for each SKU.

    Exit status: 0 done; 1 results written, but some rows have errors; 2 nothing written.
    """


@main.command()
@click.argument("file", type=FILE)
@output_option("Write the table with its results here: .xlsx, .csv, or - for standard output.")
@click.option("--in-place", is_flag=True, help="Add the results to FILE itself.")
@table_options
@force_option
def solve(**options: Any) -> None:
    """Find the best policy for each SKU in a table."""
    from workbook.commands.solve import run

    _run(run, options)


@main.command()
@click.argument("output", type=FILE, metavar="OUT")
@click.option("--from", "file", type=FILE, metavar="FILE", help="Fill it with this table's SKUs.")
@click.option("--empty", is_flag=True, help="Start without the example, ready for Import.")
@today_option
@table_options
@force_option
def template(**options: Any) -> None:
    """Make a workbook to plan in.

    OUT.xlsm has buttons and calls Python. OUT.xlsx has formulas only, and needs nothing installed.
    """
    from workbook.commands.template import run

    _run(run, options)


@main.command()
@click.argument("file", type=FILE)
@output_option("The report to write, an .xlsx file.", required=True)
@click.option(
    "--sku", "skus", multiple=True, metavar="SKU",
    help="Give this SKU a page; repeat for more. Default: the five largest by value.",
)  # fmt: skip
@calendar_options
@today_option
@table_options
@force_option
def report(**options: Any) -> None:
    """Write a report for a manager, with charts."""
    from workbook.commands.report import run

    _run(run, options)


@main.command()
@click.argument("file", type=FILE)
@calendar_options
@today_option
@output_option("Write the orders here: .xlsx, .csv, or - for standard output.")
@table_options
@force_option
def schedule(**options: Any) -> None:
    """List dated purchase orders, in whole packs.

    With sales they follow the forecast, from today on. Without, give --start and --horizon.
    """
    from workbook.commands.schedule import run

    _run(run, options)


@main.command()
@click.argument("file", type=FILE, metavar="SALES")
@estimate_options
@table_options
@force_option
def fit(**options: Any) -> None:
    """Estimate demand and pattern from a sales history."""
    from workbook.commands.fit import run

    _run(run, options, "sales")


@main.command()
@click.argument("file", type=FILE, metavar="[SALES]", required=False)
@estimate_options
@today_option
@table_options
@force_option
def forecast(**options: Any) -> None:
    """Forecast demand and its spread, from SALES or from those in the --into workbook."""
    from workbook.commands.forecast import run

    _run(run, options, "sales")


@main.command()
@click.argument("paths", type=FILE, nargs=-1, required=True, metavar="FILE...")
@today_option
@click.option("--budget", metavar="MONEY", help="The most to spend, on goods and suppliers' fees.")
@working_day_options
@output_option("Write the order here: .xlsx with purchase orders, .csv, or - for standard output.")
@click.option("--save", is_flag=True, help="In a workbook: Order today, then Save purchase orders.")
@yes_option
@table_options
@force_option
def order(**options: Any) -> None:
    """Say what to order today, and from whom. Several FILEs are joined by SKU."""
    from workbook.commands.order import run

    _run(run, options)


@main.command()
@click.argument("paths", type=FILE, nargs=-1, required=True, metavar="FILE...")
@working_day_options
@click.option(
    "--warm-up", type=int, metavar="PERIODS",
    help="The first periods, which are history only. Default: a third, and at most two years.",
)  # fmt: skip
@click.option(
    "--sku", "skus", multiple=True, metavar="SKU",
    help="Chart this SKU in the .xlsx; repeat for more. Default: those that gain and lose most.",
)  # fmt: skip
@output_option("Write the results here: .xlsx with charts, .csv, or - for standard output.")
@today_option
@table_options
@force_option
def replay(**options: Any) -> None:
    """Compare our advice with the textbook rule, on your own past sales."""
    from workbook.commands.replay import run

    _run(run, options)


@main.command("import")
@click.argument("book", type=FILE)
@click.argument("paths", type=FILE, nargs=-1, required=True, metavar="FILE...")
@click.option(
    "--as",
    "kind",
    type=click.Choice(["items", "stock", "sales", "open-orders", "suppliers", "events"]),
    help="What the files hold, where they do not show it.",
)
@click.option(
    "--counted",
    metavar="DATE",
    help="The day at whose start the stock was counted. Default: a date in the file, or today.",
)
@click.option(
    "--add", is_flag=True, help="Add the sales to others of the same days, as another branch's."
)
@click.option("--partial", is_flag=True, help="SKUs that the count lacks keep their stock.")
@today_option
@yes_option
@table_options
def import_files(**options: Any) -> None:
    """Take exports into a workbook, as its Import button does."""
    from workbook.commands.importing import run

    _run(run, options)


@main.command()
@click.argument("book", type=FILE)
@click.argument("reference")
@click.option("--sku", metavar="SKU", help="Only this line of the order.")
@click.option("--quantity", type=float, metavar="N", help="The units. Default: all that are open.")
@click.option("--on", metavar="DATE", help="The day on which they came. Default: today.")
@click.option("--cancel", is_flag=True, help="They will never come.")
@today_option
def receive(**options: Any) -> None:
    """Receive or cancel an open order in a workbook."""
    from workbook.commands.receive import run

    _run(run, options)


@main.command()
@click.option("--remove", is_flag=True, help="Take the add-in and its settings away again.")
def setup(**options: Any) -> None:
    """Install the Excel add-in for this Windows user."""
    from workbook.commands.addin import setup

    _run(setup, options)


@main.command()
def doctor() -> None:
    """Check the add-in's set-up, and say how to mend it."""
    from workbook.commands.addin import doctor

    _run(doctor, {})


@main.command()
@click.argument("book", type=FILE)
def upgrade(**options: Any) -> None:
    """Bring an older workbook up to date, keeping a copy."""
    from workbook.commands.addin import upgrade

    _run(upgrade, options)
