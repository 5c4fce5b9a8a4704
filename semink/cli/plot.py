"""A chart of word accuracy by the depth of the walk."""

from __future__ import annotations

import io
import math
from pathlib import Path

from reportlab.graphics import renderPDF, renderSVG
from reportlab.graphics.charts.legends import LineLegend
from reportlab.graphics.charts.lineplots import LinePlot
from reportlab.graphics.shapes import Drawing, String
from reportlab.graphics.widgets.markers import makeMarker
from reportlab.lib.colors import HexColor

from semink.files import write_output
from semink.page.pdfium import open_pdf
from semink.workspace.evaluate import Evaluation

COLOURS = {"general": "#555555", "both": "#1f5fbf", "personal": "#c8571b"}
FONT = {"fontName": "Helvetica", "fontSize": 10}
PIXELS_PER_POINT = 2


def write_plot(evaluation: Evaluation, path: Path) -> None:
    drawing = _chart(evaluation)
    match path.suffix.lower():
        case ".svg":
            data = renderSVG.drawToString(drawing).encode()
        case ".pdf":
            data = renderPDF.drawToString(drawing)
        case _:
            picture = io.BytesIO()
            with open_pdf(path, renderPDF.drawToString(drawing)) as pdf:
                pdf[0].render(PIXELS_PER_POINT).to_pil().save(picture, "PNG")
            data = picture.getvalue()
    write_output(path, data)


def _chart(evaluation: Evaluation) -> Drawing:
    depths = sorted({trial.depth for trial in evaluation.trials if trial.depth is not None})
    ends = depths[0] - 0.3, depths[-1] + 0.3
    series: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for trial in evaluation.trials:
        places = [*ends] if trial.depth is None else [trial.depth]
        points = series.setdefault((trial.wordlist, trial.vocabulary), [])
        points += [(place, trial.scores.word_accuracy) for place in places]

    plot, legend = LinePlot(), LineLegend()
    plot.x, plot.y, plot.width, plot.height = 45, 45, 340, 240
    plot.data = list(series.values())
    plot.xValueAxis.valueMin, plot.xValueAxis.valueMax = ends
    plot.xValueAxis.valueSteps = depths
    accuracies = [trial.scores.word_accuracy for trial in evaluation.trials]
    plot.yValueAxis.valueMin = math.floor(min(accuracies)) - 1
    plot.yValueAxis.valueMax = math.ceil(max(accuracies)) + 1
    plot.yValueAxis.visibleGrid, plot.yValueAxis.gridStrokeColor = True, HexColor("#e4e4e4")
    legend.x, legend.y, legend.alignment, legend.columnMaximum = 400, 280, "right", len(series)
    legend.colorNamePairs = []
    for text in (plot.xValueAxis.labels, plot.yValueAxis.labels, legend):
        text.setProperties(FONT)
    for number, (wordlist, vocabulary) in enumerate(series):
        line = plot.lines[number]
        line.strokeColor, line.strokeWidth = HexColor(COLOURS[vocabulary]), 1.5
        if wordlist == "dynamic":
            line.symbol = makeMarker("FilledCircle", size=4)
        else:
            line.strokeDashArray = (4, 3)
        name = "no wordlist" if wordlist == "none" else f"{wordlist}, {vocabulary}"
        legend.colorNamePairs.append((line, name))

    title = String(20, 302, f"Word accuracy in %, over {evaluation.words:,} words", **FONT)
    axis = String(215, 12, "Depth of the walk", textAnchor="middle", **FONT)
    return Drawing(530, 325, plot, legend, title, axis)
