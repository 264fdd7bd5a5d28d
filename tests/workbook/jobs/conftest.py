import pytest

from tests.support.desk import Desk
from tests.support.shop import START, items_text, sales_text


@pytest.fixture
def first_files(write):
    return write(items_text([200, 100, 150]), "items.csv"), write(sales_text(-70, -1), "past.csv")


@pytest.fixture
def monday(empty, first_files):
    """The shop on the day of its first import."""
    desk = Desk(empty, START)
    desk.click("Import", *first_files)
    return desk
