"""What handwriting is found on and among: print, figures, ruled paper, textures."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageDraw, ImageFont

from training.data import DATA
from training.strokes.phrases import Phrases

Random = np.random.Generator

LATIN_MODERN = Path("/usr/share/texmf/fonts/opentype")  # of Debian's fonts-lmodern
SIDE = 256  # pixels of a composed piece of a page
PAGE_PIXELS = 1600
SET_PAGES = 24
MATH_LETTERS = [chr(code) for code in (*range(0x1D434, 0x1D455), *range(0x1D456, 0x1D468))]
MATH_LETTERS += [*map(chr, range(0x1D6FC, 0x1D714)), *"0122=+=(),[]{}|∑∫∂√≤∈→∞ℒℓ"]  # noqa: RUF001


@dataclass(frozen=True)
class PrintedSheet:
    picture: Image.Image
    text: Image.Image  # white where the picture holds print
    runs: np.ndarray  # boxes of its runs of text


def printed_sheets(rng: Random) -> list[PrintedSheet]:
    """Real unmarked pages, and pages of italics and formulas, which look most like writing."""
    real = [_rendered(path) for path in sorted((DATA / "layout" / "labelled").glob("*.pdf"))]
    fonts = sorted(LATIN_MODERN.rglob("l*m*.otf"))
    phrases = Phrases(rng)
    return [*real, *(_typeset(fonts, phrases, rng) for _ in range(SET_PAGES))]


def _rendered(path: Path) -> PrintedSheet:
    page = pdfium.PdfDocument(path)[0]
    scale, characters = PAGE_PIXELS / max(page.get_size()), page.get_textpage()
    left, _, _, top = page.get_bbox()
    rects = np.array([characters.get_rect(i) for i in range(characters.count_rects())])
    runs = (rects.reshape(-1, 4)[:, [0, 3, 2, 1]] - [left, top] * 2) * ([scale, -scale] * 2)
    return _sheet(page.render(scale=scale).to_pil().convert("RGB"), runs)


def _sheet(picture: Image.Image, runs: np.ndarray) -> PrintedSheet:
    text = Image.new("L", picture.size)
    for run in runs:
        ImageDraw.Draw(text).rectangle((run + np.array([-2, -2, 2, 2])).tolist(), 255)
    return PrintedSheet(picture, text, runs)


def _typeset(fonts: list[Path], phrases: Phrases, rng: Random) -> PrintedSheet:
    picture = Image.new("RGB", (PAGE_PIXELS * 3 // 4, PAGE_PIXELS), "white")
    draw, runs, y = ImageDraw.Draw(picture), [], 20.0
    math = next(font for font in fonts if "math" in font.name)
    while y < PAGE_PIXELS - 60:
        size, x = 14 + rng.exponential(9), rng.uniform(0, 80)
        while x < picture.width - 60:
            if rng.random() < 0.55:
                path, text = math, "".join(rng.choice(MATH_LETTERS, rng.integers(1, 7)))
            else:
                path = fonts[rng.integers(len(fonts))]
                text = " ".join(phrases.word("en") for _ in range(rng.integers(1, 4)))
            small = rng.random() < 0.25
            font = ImageFont.truetype(path, size * (0.7 if small else 1))
            place = x, y + size * (1 + small * rng.normal(0, 0.3))
            colour = tuple(rng.integers(0, 200, 3) * (rng.random() < 0.2))
            draw.text(place, text, colour, font, anchor="ls")
            runs.append(draw.textbbox(place, text, font, anchor="ls"))
            x = runs[-1][2] + (rng.exponential(60) if rng.random() < 0.3 else 3)
        y += size * rng.uniform(1.15, 2.6)
    return _sheet(picture, np.array(runs))


def piece_of(sheet: PrintedSheet, rng: Random) -> PrintedSheet:
    """A piece at another scale, a little askew. Its runs become lines along their baselines."""
    step = np.exp(rng.normal(0.05, 0.22) if rng.random() < 0.85 else rng.uniform(-1.2, 0))
    angle = rng.normal(0, 0.025)
    turn = step * np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    corner = rng.uniform(0.05, 0.95, 2) * (np.array(sheet.picture.size) - SIDE * step)
    matrix = np.column_stack([turn, corner]).ravel().tolist()
    picture, text = (
        image.transform((SIDE, SIDE), Image.Transform.AFFINE, matrix, sampling, fillcolor=fill)
        for image, sampling, fill in [
            (sheet.picture, Image.Resampling.BILINEAR, "white"),
            (sheet.text, Image.Resampling.NEAREST, 0),
        ]
    )
    ends = (sheet.runs[:, [0, 3, 2, 3]].reshape(-1, 2, 2) - corner) @ np.linalg.inv(turn).T
    seen = (ends[:, 1] > 0).all(axis=1) & (ends[:, 0] < SIDE).all(axis=1)
    return PrintedSheet(picture, text, ends[seen])


def clouds(cell: float, rng: Random) -> np.ndarray:
    """Smooth noise with a deviation of about 1."""
    count = int(SIDE / cell) + 2
    coarse = Image.fromarray(rng.standard_normal((count, count), np.float32))
    return np.asarray(coarse.resize((SIDE, SIDE), Image.Resampling.BICUBIC))


def texture(rng: Random) -> np.ndarray:
    """A stand-in for a table top, cloth or foliage: colours from 0 to 1."""
    field = sum(clouds(np.exp(rng.uniform(0.5, 4)), rng) * rng.random() for _ in range(3))
    if rng.random() < 0.4:  # veins and twigs
        field = np.abs(field) ** 0.5 * 2 - 1
    tints = rng.uniform(0.1, 0.8) + rng.normal(0, 0.1, (2, 3))
    return np.clip(tints[0] + field[..., None] * tints[1] * rng.uniform(0.05, 0.5), 0, 1)


def ruling(pitch: float, first: float, slope: float, rng: Random) -> list[np.ndarray]:
    """The lines, squares or dots of a notebook, bent as a page is."""
    across = np.linspace(-10, SIDE + 10, 12)
    sag = slope * (across - SIDE / 2) + rng.normal(0, 3e-5) * (across - SIDE / 2) ** 2
    style = rng.choice(["lines", "squares", "dots"], p=[0.6, 0.28, 0.12])
    pitch = pitch / 2 if style != "lines" and pitch > 30 else pitch
    places = np.arange(first % pitch - 2 * pitch, SIDE + 2 * pitch, pitch)
    if style == "dots":
        return [np.array([[x, y]]) for x in places for y in places]
    lines = [np.column_stack([across, y + sag]) for y in places]
    uprights = places if style == "squares" else rng.uniform(0, SIDE, int(rng.random() < 0.3))
    return lines + [np.column_stack([x - sag, across]) for x in uprights]


def binding(rng: Random) -> list[np.ndarray]:
    """A column of a spiral's wire loops."""
    x, pitch, turn = (
        rng.uniform(0, SIDE),
        rng.uniform(18, 60),
        np.linspace(0, rng.uniform(3, 6), 14),
    )
    loop = np.column_stack([np.cos(turn + rng.uniform(0, 6)), np.sin(turn) * 0.35])
    loop *= pitch * rng.uniform(0.4, 1.2)
    rows = np.arange(0, SIDE, pitch)
    return [loop + np.array([x, y + twin]) for y in rows for twin in (0, pitch * 0.2)]
