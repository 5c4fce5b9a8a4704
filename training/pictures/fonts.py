"""Lines set in handwriting fonts, all under the SIL Open Font License.

fonts.txt lists them, and says where they go.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from semink.compiled import compiled
from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.pictures.standard import Darkness
from training.strokes.phrases import Phrases

SYSTEM_FONTS = Path("/usr/share/fonts")
FROM_DEBIAN = (
    *("Breip.ttf", "ComicNeue-LightItalic.otf", "DancingScript-Regular.otf", "dkg.ttf"),
    *("Ecolier-court.ttf", "KleeOne-Regular.ttf", "Kristi.ttf", "BecauseWeBuild-Regular.otf"),
)
CAPITALS_ONLY = ("BecauseWeBuild-Regular.otf",)
LETTER_PIXELS = 17  # the height of an "x"
CANVAS_PIXELS = 80


class Fonts:
    def __init__(self, folder: Path, rng: np.random.Generator):
        self._rng, self._phrases = rng, Phrases(rng)
        paths = [next(SYSTEM_FONTS.rglob(name)) for name in FROM_DEBIAN]
        paths += sorted((folder / "fonts").rglob("*_400Regular.ttf"))
        self._fonts = [_Font(path) for path in paths]

    def line(self, most_words: int = 3) -> tuple[str, Darkness]:
        rng, phrases = self._rng, self._phrases
        font, language = self._fonts[rng.integers(len(self._fonts))], phrases.language()
        words = [
            phrases.word(language, font.capitals_only).join(phrases.punctuation())
            for _ in range(rng.integers(1, most_words + 1))
        ]
        words = [word for word in words if font.characters.issuperset(word)]
        if not words:
            return self.line(most_words)
        picture = font.set(words, rng)
        # Coarse random shifts bend each letter differently, as no font does.
        cell = rng.uniform(9, 20)
        grid = (2, int(len(picture) / cell) + 2, int(picture.shape[1] / cell) + 2)
        shifts = rng.normal(0, cell * rng.uniform(0.05, 0.14), grid)
        warped = np.zeros_like(picture)
        _warp(picture, shifts, cell, warped)
        return " ".join(words), warped


class _Font:
    def __init__(self, path: Path):
        _, top, _, bottom = ImageFont.truetype(path, 100).getbbox("x")
        self.capitals_only = path.name in CAPITALS_ONLY
        size = 100 * LETTER_PIXELS / (bottom - top) * (1.3 if self.capitals_only else 1)
        font = ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)
        missing = _glyph(font, "\U000e0fff")
        glyphs = {character: _glyph(font, character) for character in ALPHABET}
        self._glyphs = {
            character: (glyph, font.getlength(character))
            for character, glyph in glyphs.items()
            if glyph.any() and not np.array_equal(glyph, missing)
        }
        self.characters = set(self._glyphs)

    def set(self, words: list[str], rng: np.random.Generator) -> Darkness:
        picture = np.zeros((CANVAS_PIXELS, 60 * (sum(map(len, words)) + 4)), np.float32)
        x, gap = 0.0, LETTER_PIXELS * rng.uniform(0.7, 1.8)
        tracking = max(rng.normal(0, 0.1), -0.03) * LETTER_PIXELS
        for word in words:
            for glyph, advance in (self._glyphs[character] for character in word):
                place = picture[:, round(x) : round(x) + CANVAS_PIXELS]
                np.maximum(place, glyph, out=place)
                x += advance + tracking
            x += gap + 2 * tracking
        return np.ascontiguousarray(picture[:, : round(x) + 30])


def _glyph(font: ImageFont.FreeTypeFont, character: str) -> Darkness:
    image = Image.new("L", (CANVAS_PIXELS, CANVAS_PIXELS))
    ImageDraw.Draw(image).text((14, 52), character, 255, font, anchor="ls")
    return np.asarray(image, np.float32) / 255


@compiled
def _warp(picture: Darkness, shifts: np.ndarray, cell: float, warped: Darkness) -> None:
    height, width = picture.shape
    for row in range(height):
        for column in range(width):
            x = column + _between(shifts[0], column / cell, row / cell)
            y = row + _between(shifts[1], column / cell, row / cell)
            if 0 <= x < width - 1 and 0 <= y < height - 1:
                warped[row, column] = _between(picture, x, y)


@compiled
def _between(grid: np.ndarray, x: float, y: float) -> float:
    column, row = int(x), int(y)
    right, low = x - column, y - row
    above = grid[row, column] * (1 - right) + grid[row, column + 1] * right
    below = grid[row + 1, column] * (1 - right) + grid[row + 1, column + 1] * right
    return float(above * (1 - low) + below * low)
