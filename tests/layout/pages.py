"""Synthetic pages whose blocks are known. Boxes go from 0 to 1, from the top left."""

import numpy as np
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from semink.ink.box import Box
from semink.layout.blocks import Block, BlockType

WIDTH, HEIGHT = 595, 842
TOLERANCE = 0.035
WORDS = [
    "people",
    "often",
    "remember",
    "how",
    "a",
    "page",
    "looks",
    "long",
    "after",
    "they",
    "have",
    "forgotten",
    "its",
    "name",
]


def blocks_of(*pairs):
    return [Block(BlockType(kind), Box(*box)) for kind, box in pairs]


ARTICLE = blocks_of(
    ("text", (0.1, 0.1, 0.47, 0.6)),
    ("image", (0.53, 0.1, 0.9, 0.33)),
    ("text", (0.53, 0.38, 0.9, 0.6)),
    ("table", (0.1, 0.68, 0.9, 0.9)),
)
REPORT = blocks_of(
    ("hline", (0.1, 0.08, 0.9, 0.08)),
    ("graphic", (0.2, 0.14, 0.8, 0.45)),
    ("text", (0.1, 0.55, 0.9, 0.9)),
)
LETTER = blocks_of(("vline", (0.2, 0.1, 0.2, 0.9)), ("text", (0.25, 0.3, 0.9, 0.7)))


def photo(size=(300, 260)):
    random = np.random.default_rng(0)
    coarse = Image.fromarray(random.integers(20, 200, (14, 14, 3), dtype=np.uint8))
    return coarse.resize(size, Image.Resampling.BICUBIC)


def _text(canvas, x, y, width, height, word):
    words = iter([word, *WORDS * 200])
    for baseline in np.arange(y + height - 8, y, -12):
        line = next(words)
        while canvas.stringWidth(line) < width - 35:
            line += f" {next(words)}"
        spare = (width - canvas.stringWidth(line)) / line.count(" ")
        canvas.drawString(x, baseline, line, wordSpace=min(spare, 3))


def _table(canvas, x, y, width, height, ruled=True):
    xs, ys = np.linspace(x, x + width, 5).tolist(), np.linspace(y, y + height, 9).tolist()
    if ruled:
        canvas.grid(xs, ys)
    for row, bottom in enumerate(ys[:-1]):
        for column, left in enumerate(xs[:-1]):
            canvas.drawString(left + 8, bottom + 8, f"{WORDS[row + column]} {row * 137}")


def _chart(canvas, x, y, width, height):
    canvas.lines([(x, y, x + width, y), (x, y, x, y + height)])
    canvas.setFillColor("steelblue")
    for bar, share in enumerate([0.3, 0.55, 0.9, 0.45, 0.7]):
        canvas.rect(x + (bar + 0.3) * width / 5, y, width / 9, share * height, stroke=0, fill=1)
    canvas.setFillColor("black")


def draw(canvas, blocks, word="page", ruled=True):
    canvas.setFont("Times-Roman", 10)
    for block in blocks:
        x0, y0, x1, y1 = block.box
        place = x0 * WIDTH, (1 - y1) * HEIGHT, (x1 - x0) * WIDTH, (y1 - y0) * HEIGHT
        match block.type:
            case "text":
                _text(canvas, *place, word)
            case "image":
                canvas.drawImage(ImageReader(photo()), *place)
            case "table":
                _table(canvas, *place, ruled)
            case "graphic":
                _chart(canvas, *place)
            case _:
                canvas.line(place[0], place[1], place[0] + place[2], place[1] + place[3])


def new_canvas(path):
    return Canvas(str(path), (WIDTH, HEIGHT), invariant=True)


def write_pdf(path, *pages, **options):
    canvas = new_canvas(path)
    for blocks in pages:
        draw(canvas, blocks, **options)
        canvas.showPage()
    canvas.save()
    return path


def assert_alike(found, meant):
    def in_order(blocks):
        return sorted(blocks, key=lambda block: (block.type, block.box.x0 > 0.5, block.box.y0))

    assert [block.type for block in in_order(found)] == [block.type for block in in_order(meant)]
    for got, wanted in zip(in_order(found), in_order(meant), strict=True):
        assert np.abs(np.subtract(got.box, wanted.box)).max() <= TOLERANCE, (got, wanted)
