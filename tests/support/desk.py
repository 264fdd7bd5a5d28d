"""A workbook as plain cells, with buttons that do what the macros do.

It takes milliseconds where LibreOffice takes seconds. It calculates no formulas.
"""

from datetime import date, datetime
from unittest import mock

import openpyxl

from workbook.excel import buttons, live_book

EXCELS_DAY_ZERO = datetime(1899, 12, 30)
VALUES, ONLY_IF_EMPTY, AS_TEXT, AS_FORMULAS, AS_DATES, TO_CLEAR = range(6)
JOBS = {
    "Recompute all": "recompute",
    "Import": "import_file",
    "Import count": "import_file",
    "Update forecast": "update_forecast",
    "Order today": "order_today",
    "Save purchase orders": "save_orders",
    "Receive": "receive_lines",
    "Cancel": "cancel_lines",
}


class Sheet:
    """Each of its tables is by (row, column), counting from 1."""

    def __init__(self, name):
        self.name = name
        self.values = {}
        self.formats = {}
        self.formulas = {}

    def put(self, row, column, value):
        self.formulas.pop((row, column), None)
        if isinstance(value, date):
            value = (datetime(value.year, value.month, value.day) - EXCELS_DAY_ZERO).days
            self.formats[row, column] = "yyyy-mm-dd"
        if value in (None, ""):
            self.values.pop((row, column), None)
        else:
            self.values[row, column] = float(value) if type(value) is int else value

    def rows(self):
        filled = [(1, 1), *self.values, *self.formulas]
        height = max(row for row, _ in filled)
        width = max(column for _, column in filled)
        return [
            [self.values.get((row, column)) for column in range(1, width + 1)]
            for row in range(1, height + 1)
        ]

    def facts(self):
        lines = [
            f"format {row} {column} 1 1 {code}"
            for (row, column), code in self.formats.items()
            if code != "General" and (row, column) in self.values
        ]
        lines += [f"formulas {row} {column} 1 1 " for row, column in self.formulas]
        return "\n".join(lines)

    def header_row(self, header="SKU"):
        return min(row for (row, _), value in self.values.items() if value == header)

    def records(self, header="SKU"):
        """The rows below the one with this header, each by its headers, with its `row`."""
        top = self.header_row(header)
        headers, *rows = self.rows()[top - 1 :]
        return [
            dict(zip(headers, cells, strict=True)) | {"row": number}
            for number, cells in enumerate(rows, top + 1)
            if cells[headers.index(header)] is not None
        ]

    def type(self, row, header, value, among="SKU"):
        headers = self.rows()[self.header_row(among) - 1]
        self.put(row, headers.index(header) + 1, value)


class Desk:
    def __init__(self, path, today):
        self.path = path
        self.today = today
        self.agrees = True
        # To a question with two ways on, unless the planner cancels by not agreeing.
        # It may also be a reply for each topic.
        self.reply = "yes"
        self.told = []
        self.sheets = {}
        with_formulas = openpyxl.load_workbook(path)
        for source in openpyxl.load_workbook(path, data_only=True):
            sheet = self.sheets[source.title] = Sheet(source.title)
            for cell in (cell for row in source.iter_rows() for cell in row):
                sheet.put(cell.row, cell.column, cell.value)
                sheet.formats[cell.row, cell.column] = cell.number_format
                if with_formulas[source.title][cell.coordinate].data_type == "f":
                    sheet.formulas[cell.row, cell.column] = "="
        self.marked = {
            mark: self.sheets[next(name.destinations)[0]]
            for mark, name in with_formulas.defined_names.items()
            if name.attr_text.endswith("!$A$1")
        }
        (table,) = with_formulas["SKUs"].tables.values()
        self.last_sku_row = openpyxl.utils.range_boundaries(table.ref)[3]

    def __getitem__(self, name):
        return self.sheets[name]

    def click(self, caption, *files):
        """Returns all that was said: on Start, in a question and in a box.

        Import without files is the button on the sheet Files. Receive and Cancel take, in
        place of files, the selected rows as "6:8".
        """
        extra = {"Recompute all": "all", "Save purchase orders": str(self.path)}
        paths = "\n".join(map(str, files))
        job, replies = self._job_of(caption), ""
        self.told = []
        while True:
            head, *blocks = self._ask(job, extra.get(caption, paths), replies)
            topic, fork, *_ = (*head[9:], "", "")
            if not topic:
                break
            self.told.append(fork)
            if not self.agrees:
                return "\n".join(self.told)
            reply = self.reply[topic] if isinstance(self.reply, dict) else self.reply
            replies += f"{topic}={reply}\n"
        refusal, _, message, _, _, question, _, _, last_sku_row, *_ = head
        self.told += [words for words in (refusal, question) if words]
        if refusal or (question and not self.agrees):
            return "\n".join(self.told)
        self._lengthen_table(last_sku_row)
        self._follow(blocks)
        self.told += [message] if message else []
        return "\n".join([self.marked["xlsolver_start"].values[2, 1], *self.told])

    def _job_of(self, caption):
        takes_several = "xlsolver_files" in self.marked and hasattr(buttons, "import_files")
        return "import_files" if caption == "Import" and takes_several else JOBS[caption]

    def _lengthen_table(self, last_row):
        """As in Excel, the new rows take the formats of the Table's last."""
        formats = self["SKUs"].formats
        above = {place: code for (row, place), code in formats.items() if row == self.last_sku_row}
        for row in range(self.last_sku_row + 1, last_row + 1):
            formats.update({(row, place): code for place, code in above.items()})
        self.last_sku_row = max(self.last_sku_row, last_row)

    def _ask(self, job, extra, replies):
        skus, settings = self["SKUs"], self["Settings"]
        others = [
            (mark[9:].replace("_", " "), sheet.rows(), 1, 1, sheet.name, sheet.facts())
            for mark, sheet in self.marked.items()
        ]
        table = (skus.rows(), 1, 1, skus.name, 0, settings.rows())
        arguments = [*table, extra, skus.facts(), settings.facts(), others]
        if "xlsolver_memory" in self.marked:
            arguments += [replies, str(self.path)]
        with mock.patch.object(live_book, "today", lambda: self.today):
            return getattr(buttons, job)(*arguments)

    def _follow(self, blocks):
        lines = iter(blocks)
        for top, left, height, width, kind, mark, *_ in lines:
            sheet = self.marked[mark] if mark else self["SKUs"]
            for row in range(top, top + height):
                values = [None] * width if kind == TO_CLEAR else next(lines)[:width]
                for column, value in enumerate(values, left):
                    self._write(sheet, row, column, value, kind)

    @staticmethod
    def _write(sheet, row, column, value, kind):
        if kind == ONLY_IF_EMPTY:
            assert (row, column) not in sheet.values
        if kind == AS_FORMULAS:
            sheet.put(row, column, None)
            sheet.formulas[row, column] = value
            return
        sheet.put(row, column, value.removeprefix("'") if isinstance(value, str) else value)
        codes = {AS_TEXT: "@", AS_DATES: "yyyy-mm-dd", TO_CLEAR: "General"}
        if kind in codes:
            sheet.formats[row, column] = codes[kind]
