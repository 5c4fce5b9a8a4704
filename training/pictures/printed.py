"""Lines of print, so that the reader can also give a scanned page its text."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from semink.handwriting.pictures.standard import Darkness
from training.pictures.backgrounds import LATIN_MODERN
from training.pictures.fonts import SYSTEM_FONTS
from training.strokes.phrases import Phrases

# A name that is repeated is drawn more often.
FACES = (
    *["lmroman10-regular.otf", "lmroman12-regular.otf", "LiberationSerif-Regular.ttf"] * 4,
    *["LiberationSans-Regular.ttf", "Carlito-Regular.ttf", "LinLibertine_R.otf"] * 2,
    *("lmroman10-bold.otf", "lmroman10-italic.otf", "lmsans10-regular.otf", "lmmono10-regular.otf"),
    *("LiberationSerif-Bold.ttf", "LiberationSerif-Italic.ttf", "LiberationSans-Bold.ttf"),
    *("LiberationMono-Regular.ttf", "CharisSIL-Regular.ttf", "Caladea-Regular.ttf"),
)
SIZES_PIXELS = (17, 21, 26, 33)
SHORT_WORDS = ("the", "of", "a", "and", "is", "in", "to", "it", "for", "I", "A", "If", "The")


class Print:
    def __init__(self, rng: np.random.Generator):
        self._rng, self._phrases = rng, Phrases(rng)
        paths = {name: _path_of(name) for name in FACES}
        self._fonts = [
            ImageFont.truetype(paths[name], size, layout_engine=ImageFont.Layout.BASIC)
            for name in FACES
            for size in SIZES_PIXELS
        ]

    def line(self) -> tuple[str, Darkness]:
        rng, language = self._rng, self._phrases.language()
        font = self._fonts[rng.integers(len(self._fonts))]
        words = [self._word(language) for _ in range(rng.integers(2, 7))]
        gap = font.getlength(" ") * rng.uniform(0.85, 1.9)
        starts = np.cumsum([4, *(font.getlength(word) + gap for word in words)])
        image = Image.new("L", (int(starts[-1]) + 4, 2 * int(font.size)))
        bold = rng.random() < 0.15 and font.size > SIZES_PIXELS[1]  # as a scanner thickens it
        for word, x in zip(words, starts, strict=False):
            place = x, 1.3 * font.size
            ImageDraw.Draw(image).text(place, word, 255, font, "ls", stroke_width=0.5 * bold)
        return " ".join(words), np.asarray(image, np.float32) / 255

    def _word(self, language: str) -> str:
        rng, chance = self._rng, self._rng.random()
        if chance < 0.07:
            forms = ("[{}]", "({})", "{}.{}", "{}-{}", "{},", "{}%", "= {}", "{}/{}", "{{{}}}")
            return str(rng.choice(forms)).format(*rng.integers(10 ** rng.integers(1, 5, 2)))
        if chance < 0.2:
            return str(rng.choice(SHORT_WORDS))
        return self._phrases.word(language).join(self._phrases.punctuation())


def _path_of(name: str) -> Path:
    return next(path for root in (SYSTEM_FONTS, LATIN_MODERN) for path in root.rglob(name))
