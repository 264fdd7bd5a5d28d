"""The sheet Files in a workbook."""

from tests.support.books import audit, stored
from workbook.loading.files_choices import DROP_DOWNS
from workbook.loading.sheets import FILES
from workbook.sheets import styling
from workbook.template.content import TemplateContent
from workbook.template.files_sheet import LIST_NAMES, add_files_sheet
from xlsolver.tables.items.columns import SkuOptions


def test_it_is_valid_and_each_list_has_its_name(tmp_path):
    content = TemplateContent.of_examples(True, SkuOptions())
    content.names[FILES] = "My files"
    workbook = styling.new_workbook()
    edits = add_files_sheet(workbook, content)
    package, parts = styling.assemble(workbook, {"My files": edits})
    path = tmp_path / "files.xlsx"
    path.write_bytes(package.to_bytes(parts))

    assert audit(path) == []
    book = stored(path)
    assert len(book["My files"].data_validations.dataValidation) == 1
    for name in LIST_NAMES:
        [(sheet, cells)] = book.defined_names[name].destinations
        assert [cell.value for cell in book[sheet][cells][0]] == list(DROP_DOWNS[name].meanings)
