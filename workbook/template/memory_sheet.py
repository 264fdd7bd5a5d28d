"""The hidden sheet Memory."""

from openpyxl import Workbook

from workbook.files.edits import Edit
from workbook.loading.memory import first_edits
from workbook.loading.sheets import HINT_ROW, MEMORY, TITLES
from workbook.sheets import styling
from workbook.template.content import TemplateContent

_HINT = "What Import has taken, such as the sales of each day. Please change nothing here."


def add_memory_sheet(workbook: Workbook, content: TemplateContent) -> list[Edit]:
    sheet = styling.new_sheet(workbook, content.names[MEMORY], [24, 60])
    styling.put(sheet, 1, 1, TITLES[MEMORY], styling.TITLE)
    styling.put(sheet, HINT_ROW, 1, _HINT, styling.QUIET)
    sheet.sheet_state = "hidden"
    return first_edits(content.memory)
