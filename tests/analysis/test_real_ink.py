from PIL import Image

from benchmarks.papers import measure_paper
from semink.bundled import SAMPLE_PIMO


def test_a_real_paper_is_read_and_tied(data):
    score = measure_paper(data / "annotated" / "tracing.labels.json")
    assert score["word_accuracy"] >= 80
    assert score["tied"] >= 85
    assert score["stray_notes"] <= 1


def test_show_draws_the_marked_page(semink, tmp_path):
    out = tmp_path / "page.png"
    assert semink("show", SAMPLE_PIMO / "paper.pdf", "--out", out).stdout.strip() == str(out)
    colors = {color for _, color in Image.open(out).getcolors(1 << 20)}
    assert (0x00, 0x50, 0xD0) in colors  # the first annotation's


def test_show_refuses_a_missing_page_and_another_format(semink, tmp_path):
    paper = SAMPLE_PIMO / "paper.pdf"
    assert (
        "no page 9"
        in semink("show", paper, "--out", tmp_path / "a.png", "--page", 9, code=2).stderr
    )
    assert ".png" in semink("show", paper, "--out", tmp_path / "a.pdf", code=2).stderr
    assert not list(tmp_path.glob("a.*"))
