"""Native Excel charts in the report's look. Each carries its values, so that previews draw it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumFmt,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
)
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from workbook.sheets import styling
from xlsolver.cells.grid import Area, letters_of

_POINT = 12_700
_DEGREE = 60_000


@dataclass
class Cells:
    """Values that stand in one column of a sheet."""

    sheet: Worksheet
    place: int
    top: int
    name: str
    values: Sequence[Any]

    @property
    def reference(self) -> str:
        letters, bottom = letters_of(self.place), self.top + len(self.values) - 1
        return f"{quote_sheetname(self.sheet.title)}!${letters}${self.top}:${letters}${bottom}"

    def numbers(self) -> NumRef:
        points = [NumVal(i, v=float(v)) for i, v in enumerate(self.values) if v == v]
        return NumRef(self.reference, NumData("General", len(self.values), points))

    def texts(self) -> StrRef:
        points = [StrVal(i, styling.printable(text)) for i, text in enumerate(self.values)]
        return StrRef(self.reference, StrData(len(points), points))


class ChartData:
    """Columns right of the printed page, which hold what the charts draw."""

    def __init__(self, sheet: Worksheet, last_printed: int) -> None:
        self.sheet, self.place = sheet, last_printed + 2
        styling.put(sheet, 1, self.place + 1, "Behind the charts (not printed)", styling.QUIET)

    def add(self, name: str, values: Any) -> Cells:
        self.place += 1
        cells = Cells(self.sheet, self.place, 3, name, np.asarray(values).tolist())
        self.sheet.column_dimensions[letters_of(self.place)].width = 18
        for row, value in enumerate([name, *cells.values], 2):
            styling.put(self.sheet, row, self.place, value, styling.QUIET)
        return cells


def bars(
    title: str, labels: Cells, series: Sequence[Cells], measure: str, upright: bool = False
) -> Any:
    chart: Any = BarChart()
    chart.type, chart.overlap, chart.gapWidth = "col" if upright else "bar", 100, 50
    for cells, colour in zip(series, (styling.BLUE, styling.ORANGE), strict=False):
        one = Series(tx=SeriesLabel(v=cells.name), invertIfNegative=False)
        one.cat, one.val = AxDataSource(strRef=labels.texts()), NumDataSource(cells.numbers())
        one.graphicalProperties = GraphicalProperties(solidFill=colour)
        chart.series.append(one)
    _finish(chart, title, len(series) > 1)
    _axis(chart.x_axis, "", "b" if upright else "l")
    _axis(chart.y_axis, measure, "l" if upright else "b", np.array([c.values for c in series]))
    chart.x_axis.majorTickMark = "none"
    if not upright:
        # The first label goes on top, and the scale stays at the bottom.
        chart.x_axis.scaling.orientation, chart.y_axis.tickLblPos = "maxMin", "high"
        chart.y_axis.majorTickMark, chart.y_axis.graphicalProperties = "none", _line("E7E6E6", 0.75)
    if all(value >= 0 for cells in series for value in cells.values):
        chart.y_axis.scaling.min = 0
    return chart


def curve(title: str, x: Cells, y: Cells, marked: tuple[Cells, Cells] | None = None) -> Any:
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    line = XYSeries(tx=SeriesLabel(v=y.name), smooth=False, marker=Marker("none"))
    line.xVal, line.yVal = AxDataSource(numRef=x.numbers()), NumDataSource(y.numbers())
    line.graphicalProperties = _line(styling.BLUE, 1.75)
    chart.series.append(line)
    if marked:
        dot = GraphicalProperties(
            solidFill=styling.ORANGE, ln=LineProperties(solidFill=styling.ORANGE)
        )
        point = XYSeries(tx=SeriesLabel(v=marked[1].name), marker=Marker("circle", 9, dot))
        point.xVal = AxDataSource(numRef=marked[0].numbers())
        point.yVal = NumDataSource(marked[1].numbers())
        point.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
        point.smooth = False
        chart.series.append(point)
    _finish(chart, title, marked is not None)
    _axis(chart.x_axis, x.name, "b", np.array(x.values))
    _axis(chart.y_axis, y.name, "l", np.array(y.values))
    chart.x_axis.majorGridlines = None
    return chart


def lines(title: str, labels: Cells, series: Sequence[Cells], measure: str) -> Any:
    """Over time. An empty cell leaves a gap."""
    chart: Any = LineChart()
    for index, cells in enumerate(series):
        one = Series(tx=SeriesLabel(v=cells.name), marker=Marker("none"))
        one.cat, one.val = AxDataSource(strRef=labels.texts()), NumDataSource(cells.numbers())
        one.graphicalProperties, one.smooth = (
            _line((styling.BLUE, styling.ORANGE)[index], 1.75),
            False,
        )
        chart.series.append(one)
    _finish(chart, title, True)
    _axis(chart.x_axis, "", "b")
    _axis(chart.y_axis, measure, "l", np.array([cells.values for cells in series], dtype=float))
    chart.x_axis.tickLblSkip = chart.x_axis.tickMarkSkip = max(len(labels.values) // 8, 1)
    # LibreOffice chooses its own labels, and level ones run into each other.
    chart.x_axis.txPr.bodyPr.rot = -45 * _DEGREE
    chart.display_blanks = "gap"
    return chart


def place_chart(sheet: Worksheet, chart: Any, area: Area) -> None:
    start = AnchorMarker(col=area.left - 1, row=area.top - 1)
    end = AnchorMarker(col=area.right, row=area.bottom)
    chart.anchor = TwoCellAnchor("absolute", start, end)
    sheet.add_chart(chart)


def _finish(chart: Any, title: str, has_legend: bool) -> None:
    # Excel offers to repair a file in which two series of a chart share either number.
    for number, series in enumerate(chart.series):
        series.idx = number
        series.order = number
    chart.title, chart.varyColors, chart.roundedCorners = _title(title, 12, True), False, False
    # The rows behind a chart may be hidden by a filter on the table beside them.
    chart.visible_cells_only = False
    chart.graphical_properties = _line("D9D9D9", 0.75)
    if has_legend:
        chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, _text(10)
    else:
        chart.legend = None


def _axis(axis: Any, title: str, position: str, values: np.ndarray | None = None) -> None:
    axis.delete, axis.axPos, axis.tickLblPos, axis.txPr = False, position, "low", _text(10)
    axis.title = _title(title, 10, False) if title else None
    axis.graphicalProperties, axis.majorTickMark = _line("8C8C8C", 0.75), "out"
    if values is not None:
        axis.majorGridlines = ChartLines(_line("E7E6E6", 0.75))
        known = values[np.isfinite(values)]
        # Whole numbers only where the ticks are sure to be a whole number apart.
        is_wide = len(known) and np.ptp(known) > 30
        axis.numFmt = NumFmt(styling.WHOLE if is_wide else "General", sourceLinked=False)


def _line(colour: str, points: float) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(w=round(points * _POINT), solidFill=colour))


def _letters(size: int, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(
        sz=100 * size, b=bold, solidFill=styling.BLUE if bold else styling.GREY
    )


def _text(size: int) -> RichText:
    return RichText(p=[Paragraph(ParagraphProperties(defRPr=_letters(size)), _letters(size), r=[])])


def _title(words: str, size: int, bold: bool) -> Title:
    run = RegularTextRun(_letters(size, bold), words)
    paragraph = Paragraph(ParagraphProperties(defRPr=_letters(size, bold)), r=[run])
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)
