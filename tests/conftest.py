import csv
import io
import os
import shutil
from datetime import date
from pathlib import Path

import pytest
from click.testing import CliRunner

from tests.support.calc import Calc, python_with_uno
from tests.support.desk import Desk
from tests.support.windows_xlwings import Server
from workbook.cli import main

SAMPLES = Path(__file__).parents[2] / "shared" / "samples"
BUSINESS = Path(__file__).parents[1] / "examples" / "business"
WEEKS_FILES = ("sales", "open-orders", "suppliers")


def pytest_collection_modifyitems(items):
    for item in items:
        if "calc" in item.fixturenames:
            item.add_marker("libreoffice")


@pytest.fixture(scope="session")
def server():
    server = Server()
    yield server
    server.close()


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    python = python_with_uno()
    if python is None:
        stop = pytest.fail if os.environ.get("XLSOLVER_NEEDS_LIBREOFFICE") else pytest.skip
        stop("LibreOffice Calc and python3-uno are not installed")
    calc = Calc(python, tmp_path_factory.mktemp("libreoffice"))
    yield calc
    calc.quit()


@pytest.fixture
def sample(tmp_path):
    """A scratch copy of one of other people's files, which the repository does not hold."""

    def copy(name):
        if not (SAMPLES / name).exists():
            pytest.skip(f"../shared/samples/{name} is absent")
        return Path(shutil.copyfile(SAMPLES / name, tmp_path / name))

    return copy


@pytest.fixture
def history():
    """The SKUs, the sales and the time unit of a real history, which is other people's data."""

    def paths(name):
        folder = SAMPLES.with_name("history")
        if not folder.exists():
            pytest.skip("../shared/history is absent")
        unit = "month" if name in ("car_parts", "hospital") else "week"
        return folder / f"{name}_skus.csv", folder / f"{name}_sales.csv", unit

    return paths


@pytest.fixture(scope="session")
def run():
    """Runs a command and checks its exit status. `.rows` is its output, read as CSV."""

    def run(*arguments, status=0):
        done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        assert done.exit_code == status, done.stderr
        done.rows = list(csv.DictReader(io.StringIO(done.stdout)))
        return done

    return run


@pytest.fixture
def write(tmp_path):
    def write(text, name="skus.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


@pytest.fixture(scope="session")
def _templates(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("templates")
    run("template", folder / "plan.xlsx")
    run("template", folder / "plan.xlsm", "--from", folder / "plan.xlsx")
    files = [f"--{name}={BUSINESS / name.replace('-', '_')}.csv" for name in WEEKS_FILES]
    run(
        "template",
        folder / "week.xlsm",
        "--from",
        BUSINESS / "skus.csv",
        *files,
        "--today=2027-01-04",
    )
    run("template", folder / "empty.xlsm", "--empty")
    return folder


@pytest.fixture
def empty(_templates, tmp_path):
    return Path(shutil.copy(_templates / "empty.xlsm", tmp_path))


@pytest.fixture
def week(_templates, tmp_path):
    """The made-up business, whose sales end on 2027-01-03."""
    return Path(shutil.copy(_templates / "week.xlsm", tmp_path))


@pytest.fixture
def desk(week):
    """That workbook on the Monday after, with buttons that need no Excel."""
    return Desk(week, date(2027, 1, 4))


@pytest.fixture
def template(_templates, tmp_path):
    """Seven SKUs whose demand is known."""
    return Path(shutil.copy(_templates / "plan.xlsm", tmp_path))


@pytest.fixture
def live_template(_templates, tmp_path):
    return Path(shutil.copy(_templates / "plan.xlsx", tmp_path))
