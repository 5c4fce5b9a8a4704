import os

import numpy as np
import pytest

from semink.handwriting import array_cache


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    """Gives the first number of the kept array, which is `number` if it had to be made."""
    monkeypatch.setattr(array_cache, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    return lambda stamp, number: array_cache.cached_arrays(
        "a", stamp, lambda: {"x": np.full(999, number)}
    )["x"][0]


def test_arrays_are_kept_until_the_stamp_changes(fetch):
    assert [fetch("one", 1), fetch("one", 2), fetch("two", 3)] == [1, 1, 3]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:4000] + b"x" + data[4001:],
    ],
)
@pytest.mark.parametrize("name", ["x.npy", "contents.json"])
def test_damaged_arrays_are_made_again(fetch, tmp_path, damage, name):
    fetch("one", 1)
    file = tmp_path / "cache" / "a" / name
    later = file.stat().st_mtime + 2  # than the coarsest clock can tell
    file.write_bytes(damage(file.read_bytes()))
    os.utime(file, (later, later))
    assert fetch("one", 2) == 2


def test_a_cache_that_cannot_be_written_costs_only_time(fetch, tmp_path):
    (tmp_path / "cache").write_text("a file in its way")
    assert [fetch("one", 1), fetch("one", 2)] == [1, 2]
