import gzip
import json
import lzma

import numpy as np
import pytest

from semink.errors import InputError
from semink.formats.samples import read_samples
from tests.formats.devices import made
from tests.formats.devices.made import anoto, read

ROWS = '{"id": "a", "text": "é", "strokes": [[[0, 0, 5], [9, 9, 6]], []]}\n\n{"strokes": []}\n'


def test_anoto_ink_lies_over_print_in_units_of_its_grid(tmp_path):
    (tmp_path / "print.pdf").write_bytes(made.pdf("one"))
    document = read(tmp_path, anoto(("254 508", "127 127")), pdf=tmp_path / "print.pdf")
    assert (document.format, document.pages[0].text.strip()) == ("anoto", "one")
    assert made.points_of(document.pages[0]) == [[[216, 108], [432, 108]]]


def test_anoto_ink_far_out_on_the_pattern_comes_onto_a_page(tmp_path):
    document = read(tmp_path, anoto(("9000000 9000020", "5 25"), ("1 2", "3")))
    (page,) = document.pages
    assert page.made_up
    assert 0 < page.strokes[0].box.x0 < page.width < 600
    assert document.warnings == ["stroke 2 is left out: it has 2 X and 1 Y values"]


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: gzip.compress(text.encode()),
        lambda text: lzma.compress(text.encode(), preset=0),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_samples_however_they_are_saved(tmp_path, save):
    assert len(read(tmp_path, save(ROWS)).pages) == 2
    first, second = read_samples(tmp_path / "ink")
    assert (first.id, first.text, second.id, second.line) == ("a", "é", 2, 3)
    assert [stroke.tolist() for stroke in first.strokes] == [[[0, 0], [9, 9]]]


def test_one_large_object_over_many_lines_is_a_sample(tmp_path):
    points = np.arange(20_000).reshape(-1, 2)
    (tmp_path / "ink").write_text(json.dumps({"strokes": [points.tolist()]}, indent=2))
    (sample,) = read_samples(tmp_path / "ink")
    assert np.array_equal(sample.strokes[0], points)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ('{"strokes": [[[1, 2]', "not valid JSON"),
        ("7", "a JSON object is needed"),
        ('{"id": "x"}', '"strokes" is needed'),
        ('{"strokes": [[1, 2]]}', "stroke 1 is not a list"),
        ('{"strokes": [[[1, 2]], [[NaN, 2]]]}', "stroke 2 has a point that is no finite"),
        ('{"strokes": [], "about": 5}', '"about" must be a string'),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=range(7),
)
def test_a_bad_row_is_named_by_its_line(tmp_path, row, cause):
    (tmp_path / "ink").write_text(f"{ROWS}{row}\n{ROWS}", encoding="utf-8")
    with pytest.raises(InputError, match=f"line 4: {cause}"):
        read_samples(tmp_path / "ink")
