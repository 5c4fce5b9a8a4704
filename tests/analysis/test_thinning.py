import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from semink.ink.stroke import Stroke
from semink.ink.thinning import PASSES, TOLERANCE, thinned
from semink.ink.trace import Trace


def test_a_straight_band_keeps_few_points():
    band = Stroke(np.linspace((0, 0), (300, 2), 200), 10, highlighter=True)
    assert len(thinned([band])[0].points) < 12


@given(st.integers(0, 999), st.lists(st.integers(1, 60), min_size=1, max_size=4))
def test_the_line_and_its_box_stay(seed, counts):
    rng = np.random.default_rng(seed)
    strokes = [Stroke(rng.normal(0, 0.03, (n, 2)).cumsum(0).cumsum(0)) for n in counts]
    for before, after in zip(strokes, thinned(strokes), strict=True):
        assert after.box == before.box
        assert np.array_equal(after.points, thinned([before])[0].points)
        line = Trace.of([after.points]).resampled(0.01).points
        away = np.linalg.norm(before.points[:, None] - line, axis=2).min(axis=1)
        assert away.max() <= PASSES * TOLERANCE
