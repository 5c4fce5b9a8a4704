"""The optional second reader: PP-OCR on a picture of the ink. Stroke order is nothing to it."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from semink.errors import InputError
from semink.handwriting.normalize import upright
from semink.handwriting.pictures.drawing import drawn
from semink.handwriting.pictures.standard import Darkness, Pose, standardised
from semink.handwriting.posteriors import Folding, Posteriors
from semink.handwriting.symbols import plain
from semink.ink.trace import Trace
from semink.networks import open_model
from semink.text.decoding import read_text

MODEL_FILE = "inference.onnx"
SETTINGS_FILE = "inference.yml"
HEIGHT_PIXELS = 48
MARGIN_PIXELS = 4
SPREAD_PIXELS = 7.0  # of a line that comes as a picture
PEN_PIXELS = 1.7
LEAST_HEIGHT_SPREADS = 5.5  # a word with no tall letters is not blown up to the full height
WIDEST_PIXELS = 4000
WIDENING = 1.15  # the model gives one frame for eight pixels, which is few for narrow writing


class ImageReader:
    def __init__(self, folder: Path):
        model = folder / MODEL_FILE
        if not model.is_file():
            raise InputError(folder, f"holds no {MODEL_FILE}; `semink model fetch` downloads one")
        try:
            self._model = open_model(model)
            classes = self._run(np.zeros((HEIGHT_PIXELS, HEIGHT_PIXELS), np.float32)).shape[1]
        except Exception as error:  # onnxruntime's errors share no other base
            raise InputError(model, "damaged, or not a PP-OCR recognition model") from error
        characters = self.characters = [*self._alphabet(folder), " "]
        if len(characters) + 1 != classes:
            cause = f"the alphabet has {len(characters) + 1} classes and the model {classes}"
            raise InputError(folder, cause)
        self._fold = Folding([_in_ascii(character) for character in characters])

    def __call__(self, line: Trace) -> Posteriors:
        """Posteriors for a normalised line."""
        return self._fold(self.chances_of(_picture(upright(line))))

    def read_picture(self, picture: Darkness, pose: Pose) -> Posteriors:
        wider = pose._replace(stretch=pose.stretch * WIDENING)
        return self._fold(
            self.chances_of(standardised(picture, wider, HEIGHT_PIXELS, SPREAD_PIXELS))
        )

    def chances_of(self, standard: Darkness) -> NDArray[np.float32]:
        """For each frame, of the blank and of each of its `characters`."""
        return self._run(1 - 2 * standard)

    def _run(self, picture: NDArray[np.float32]) -> NDArray[np.float32]:
        batch = np.repeat(picture[None, None], 3, axis=1)
        chances: NDArray[np.float32] = self._model.run(
            None, {self._model.get_inputs()[0].name: batch}
        )[0][0]
        return chances

    def _alphabet(self, folder: Path) -> list[str]:
        settings = folder / SETTINGS_FILE
        if not settings.is_file():
            listed = self._model.get_modelmeta().custom_metadata_map.get("character")
            if not listed:
                raise InputError(folder, f"no alphabet: neither {SETTINGS_FILE} nor model metadata")
            return list(listed.removesuffix("\n").split("\n"))
        import yaml

        # Every entry is text, also "1", "y" and "~".
        loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
        try:
            parsed = yaml.load(read_text(settings), loader)
            return list(map(str, parsed.get("PostProcess", parsed)["character_dict"]))
        except (yaml.YAMLError, AttributeError, KeyError, TypeError) as error:
            raise InputError(settings, "not YAML with a character_dict") from error


@cache
def image_reader(folder: Path) -> ImageReader:
    return ImageReader(folder)


def _in_ascii(character: str) -> str:
    """The ASCII character that looks the same, such as "O" for "Ö"."""
    folded = " " if character.isspace() else plain(character)
    return (folded.upper() if character.isupper() else folded) if len(folded) == 1 else ""


def _picture(line: Trace) -> Darkness:
    line = line.moved_to(line.points * (WIDENING, 1))
    low, high = line.points.min(axis=0), line.points.max(axis=0)
    scale = (HEIGHT_PIXELS - 2 * MARGIN_PIXELS) / max(high[1] - low[1], LEAST_HEIGHT_SPREADS)
    scale = min(scale, WIDEST_PIXELS / max(high[0] - low[0], 1))
    size = np.array([int((high[0] - low[0]) * scale) + HEIGHT_PIXELS // 2, HEIGHT_PIXELS])
    points = (line.points - (low + high) / 2) * scale + size / 2
    return drawn(line.moved_to(points), int(size[0]), HEIGHT_PIXELS, PEN_PIXELS)
