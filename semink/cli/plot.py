"""A chart of word accuracy by the depth of the walk."""

from __future__ import annotations

import io
import math
from pathlib import Path

from reportlab.graphics import renderPDF, renderSVG
from reportlab.graphics.charts.lineplots import LinePlot
from reportlab.graphics.shapes import Drawing, Line, String
from reportlab.graphics.widgets.markers import makeMarker
from reportlab.lib.colors import HexColor

from semink.files import write_output
from semink.page.pdfium import open_pdf
from semink.workspace.evaluate import STEERED, Evaluation, Trial

COLOURS = {
    "none": HexColor("#777777"),
    "static": HexColor("#c8571b"),
    "dynamic": HexColor("#1f5fbf"),
}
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
    """A panel for each mode, as their accuracies lie too far apart for one scale."""
    title = f"Word accuracy in %, over {evaluation.words:,} words"
    drawing = Drawing(640, 330, String(20, 308, title, **FONT))
    for place, vocabulary in enumerate(STEERED):
        trials = [
            t for t in evaluation.trials if t.vocabulary == vocabulary or t.wordlist == "none"
        ]
        left = 50 + 310 * place
        drawing.add(_panel(trials, left))
        drawing.add(String(left, 280, f"--vocabulary {vocabulary}", **FONT))
        drawing.add(String(left + 130, 14, "Depth of the walk", textAnchor="middle", **FONT))
    for place, (wordlist, colour) in enumerate(COLOURS.items()):
        x = 400 + 75 * place
        drawing.add(Line(x, 311, x + 16, 311, strokeColor=colour, strokeWidth=2))
        drawing.add(String(x + 20, 308, wordlist, **FONT))
    return drawing


def _panel(trials: list[Trial], left: float) -> LinePlot:
    depths = sorted({trial.depth for trial in trials if trial.depth is not None})
    ends = [depths[0] - 0.3, depths[-1] + 0.3]
    plot = LinePlot()
    plot.x, plot.y, plot.width, plot.height = left, 48, 260, 220
    plot.data = [
        [
            (depth, trial.scores.word_accuracy)
            for trial in trials
            if trial.wordlist == wordlist
            for depth in (ends if trial.depth is None else [trial.depth])
        ]
        for wordlist in COLOURS
    ]
    for number, colour in enumerate(COLOURS.values()):
        plot.lines[number].strokeColor, plot.lines[number].strokeWidth = colour, 1.5
    plot.lines[len(COLOURS) - 1].symbol = makeMarker("FilledCircle", size=4)
    accuracies = [trial.scores.word_accuracy for trial in trials]
    across, up = plot.xValueAxis, plot.yValueAxis
    across.valueMin, across.valueMax, across.valueSteps = *ends, depths
    up.valueMin, up.valueMax = math.floor(min(accuracies) - 0.1), math.ceil(max(accuracies) + 0.1)
    up.visibleGrid, up.gridStrokeColor = True, HexColor("#e4e4e4")
    for axis in (across, up):
        axis.labels.setProperties(FONT)
    return plot
