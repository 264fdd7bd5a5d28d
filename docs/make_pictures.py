"""Draws the manual's pictures: python -m docs.make_pictures

LibreOffice clicks through the example workbook, and Poppler draws the pages. Install the
font Carlito first: it has Calibri's widths.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from tests.support.calc import Calc, python_with_uno, without_com
from workbook.files.xlsx.package import Package

PICTURES = Path(__file__).with_name("pictures")
BUTTONS = ("Update forecast", "Order today", "Build report", "Save purchase orders")
# Each sheet on one page, at the size that it has on screen.
AS_ON_SCREEN = 'pdf:calc_pdf_Export:{"SinglePageSheets":{"type":"boolean","value":"true"}}'
# The picture's name; its workbook and sheet; its width and height in pixels.
SHOWN = {
    "start": ("plan", "Start", 1130, 315),
    "skus": ("plan", "SKUs", 1725, 385),
    "order": ("order", "Order today", 1685, 600),
    "purchase-order": ("orders", "PO Leaf and Kettle", 800, 400),
    "replay": ("report", "Replay charts", 960, 620),
    "report": ("report", "SKU Espresso beans 1 kg", 1120, 775),
}


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)


def click_through(folder: Path) -> dict[str, Path]:
    run(sys.executable, "-m", "workbook", "template", folder / "new.xlsm")
    calc = Calc(python_with_uno(), folder)
    try:
        print_the_buttons(folder / "new.xlsm")
        calc.open(without_com(folder / "new.xlsm", folder / "plan.xlsm"))
        for caption in BUTTONS:
            calc.click("Start", caption)
        calc.recalculate()
        calc.save_as(folder / "plan.ods", "calc8")
        # This form loses the buttons, but keeps marked cells at the top of a tall row.
        calc.save_as(folder / "order.xlsx", "Calc MS Excel 2007 XML")
    finally:
        calc.quit()
    return {
        "plan": folder / "plan.ods",
        "order": folder / "order.xlsx",
        "orders": next(folder.glob("plan purchase orders *.xlsx")),
        "report": next(folder.glob("plan report *.xlsx")),
    }


def print_the_buttons(book: Path) -> None:
    package = Package(book.read_bytes())
    with ZipFile(book) as archive:
        drawings = [part for part in archive.namelist() if part.endswith(".vml")]
    parts = {
        part: package.read(part).replace(b"PrintObject>False", b"PrintObject>True")
        for part in drawings
    }
    book.write_bytes(package.to_bytes(parts))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        books = click_through(Path(folder))
        run(
            "soffice",
            "--headless",
            "--convert-to",
            AS_ON_SCREEN,
            "--outdir",
            folder,
            *books.values(),
        )
        for name, (kind, sheet, width, height) in SHOWN.items():
            page = CalamineWorkbook.from_path(books[kind]).sheet_names.index(sheet) + 1
            crop, pdf = ("-W", width, "-H", height), books[kind].with_suffix(".pdf")
            run(
                "pdftoppm", "-png", "-singlefile", "-f", page, "-r", 90, *crop, pdf, PICTURES / name
            )


if __name__ == "__main__":
    main()
