import json
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sample_pimo.pen import Pen
from semink.formats.samples import read_samples
from semink.handwriting.accuracy import errors, gain_interval, rightly_read, scored_words
from semink.handwriting.recognizer import Recognizer
from semink.handwriting.stroke_reader import MODEL, WEIGHTS
from semink.ink.trace import Trace
from training.strokes.settings import Settings

TEXT = "this result needs a better proof"
INK = Pen().write(TEXT, 0, 0)


def read(strokes):
    return Recognizer().read([strokes]).text.lower()


def turned(points, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return points @ [[cos, sin], [-sin, cos]]


def dense_and_jittery(strokes):
    trace = Trace.of(strokes).resampled(0.1)
    return trace.moved_to(
        trace.points + np.random.default_rng(0).normal(0, 0.05, trace.points.shape)
    ).strokes()


@pytest.mark.parametrize(
    "change",
    [
        lambda ink: ink,
        lambda ink: [stroke * 1e4 + 1e6 for stroke in ink],
        lambda ink: [stroke * 1e-4 for stroke in ink],
        lambda ink: [turned(stroke, 20) for stroke in ink],
        lambda ink: Trace.of(ink).resampled(1.5).strokes(),
        lambda ink: [np.repeat(stroke, 3, axis=0) for stroke in ink],
        lambda ink: sorted(ink, key=lambda stroke: np.ptp(stroke[:, 1]) < 1.5),
        lambda ink: ink[::-1],
        dense_and_jittery,
    ],
    ids=[
        "plain",
        "huge",
        "tiny",
        "slanted",
        "coarse",
        "repeated",
        "late dots",
        "backwards",
        "jitter",
    ],
)
def test_only_geometry_matters(change):
    assert read(change(INK)) == TEXT


@pytest.mark.parametrize("text", ["?", "a", "B", "3"])
def test_a_lone_character(text):
    assert read(Pen().write(text, 0, 0)) == text.lower()


@pytest.mark.parametrize("lines", [[], [[]], [[np.zeros((0, 2))]]])
def test_no_ink_is_no_text(lines):
    reading = Recognizer().read(lines)
    assert (reading.text, reading.confidence, reading.legibility) == ("", 0, 0)


POINT = st.tuples(*[st.floats(-1e4, 1e4, width=32)] * 2)


@given(st.lists(st.lists(POINT, min_size=1, max_size=6), min_size=1, max_size=5))
def test_any_ink_gives_a_sound_reading(strokes):
    reading = Recognizer().read([[np.array(stroke) for stroke in strokes]])
    assert 0 <= reading.confidence <= 1
    assert 0 <= reading.legibility <= 1
    assert " ".join(word.text for word in reading.words) == reading.text
    assert reading.text not in reading.alternatives


def test_the_model_is_small_and_its_card_gives_the_training_that_it_records():
    assert MODEL.stat().st_size + WEIGHTS.stat().st_size < 15_000_000
    recorded = json.loads(re.search(rb'\{"steps".*?\}', MODEL.read_bytes())[0])
    assert set(recorded) == {*vars(Settings()), "steps_done"}
    card = (Path(__file__).parents[2] / "docs" / "model-card.md").read_text("utf-8")
    assert recorded == json.loads(re.search(r"```json\n(.*?)```", card, re.DOTALL)[1])


def test_real_lines_are_read(data):
    samples = read_samples(data / "handwriting" / "iam-test.jsonl.xz")[::12]
    truths = [scored_words(sample.text) for sample in samples]
    wrong = sum(map(errors, truths, (scored_words(read(sample.strokes)) for sample in samples)))
    assert wrong / sum(map(len, truths)) < 0.13


def test_accuracy_measures():
    assert errors(scored_words("A well-known fact."), scored_words("a well known face too")) == 2
    tokens = ["a", "well-known", "-", "face", "up-here"]
    assert rightly_read("A well-known fact down here", tokens) == [True, True, None, False, False]
    assert gain_interval([1] * 20, [10] * 20) == (10, 10)
    low, high = gain_interval([1, -1] * 10, [10] * 20)
    assert low < 0 < high
