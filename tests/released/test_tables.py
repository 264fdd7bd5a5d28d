"""A pinned workbook proves nothing if Excel would offer to repair it."""

import openpyxl
import pytest

from tests.released.records import RELEASES, file_id

WORKBOOKS = sorted(path for release in RELEASES for path in release.glob("*.xls?"))


@pytest.mark.parametrize("path", WORKBOOKS, ids=file_id)
def test_each_table_declares_the_columns_that_it_spans(path):
    # The Open XML schemas do not ask for this, so `books.audit` misses it.
    for sheet in openpyxl.load_workbook(path):
        for table in sheet.tables.values():
            headers = [cell.value for cell in sheet[table.ref][0]]
            assert [column.name for column in table.tableColumns] == headers
