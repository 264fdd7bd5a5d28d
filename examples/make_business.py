"""Writes the made-up business as files: python -m examples.make_business"""

import csv
from datetime import date
from pathlib import Path

from workbook.template.example import business

TODAY = date(2027, 1, 4)


def write(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for kind, rows in business(TODAY).items():
        path = folder / f"{kind.replace(' ', '_')}.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    write(Path(__file__).with_name("business"))
