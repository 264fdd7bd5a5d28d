"""Draws the README's pictures with LibreOffice and Poppler: python -m docs.make_pictures"""

import subprocess
import sys
import tempfile
from pathlib import Path

from workbook.files.xlsx.package import Package

DOCS = Path(__file__).parent
BUTTONS_PART = "xl/drawings/vmlDrawing1.vml"
# Each sheet on one page, at the size that it has on screen.
AS_ON_SCREEN = 'pdf:calc_pdf_Export:{"SinglePageSheets":{"type":"boolean","value":"true"}}'


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)


def print_the_buttons(template: Path) -> None:
    package = Package(template.read_bytes())
    drawing = package.read(BUTTONS_PART).replace(b"PrintObject>False", b"PrintObject>True")
    template.write_bytes(package.to_bytes({BUTTONS_PART: drawing}))


def draw(book: Path, export: str, page: int, *crop: object) -> None:
    run("soffice", "--headless", "--convert-to", export, "--outdir", book.parent, book)
    pdf, picture = book.with_suffix(".pdf"), DOCS / book.stem
    run("pdftoppm", "-png", "-singlefile", "-f", page, "-r", 90, *crop, pdf, picture)


def main() -> None:
    xlsolver, skus = (sys.executable, "-m", "workbook"), DOCS.parent / "examples" / "skus.csv"
    with tempfile.TemporaryDirectory() as folder:
        template, report = Path(folder, "template.xlsm"), Path(folder, "report.xlsx")
        run(*xlsolver, "template", template)
        print_the_buttons(template)
        draw(template, AS_ON_SCREEN, 2, "-W", 1927)
        run(*xlsolver, "report", skus, "-o", report, "--sku", "Espresso beans 1 kg")
        draw(report, "pdf", 4)


if __name__ == "__main__":
    main()
