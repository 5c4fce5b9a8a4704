"""The writer here is synthetic, and has one odd habit: each e looks like a c."""

import json

import numpy as np
import pytest

from sample_pimo.pen import Pen
from semink import Workspace
from semink.errors import WorkspaceError
from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.features import features_of
from semink.handwriting.learning import adaptation
from semink.handwriting.learning.ctc import logit_gradient
from semink.handwriting.learning.examples import examples_of
from semink.handwriting.learning.network import run
from semink.handwriting.learning.stored import learned_reader, save
from semink.handwriting.posteriors import Folding
from semink.handwriting.stroke_reader import WEIGHTS, load_weights, stock_reader
from semink.workspace import learning_advice
from tests.formats.devices.made import xournal
from tests.handwriting.test_commands import rows_of, sample, write_lines

FIRSTS = ["ask", "meet", "tell", "thank", "invite"]
NAMES = ["Berel", "Zemet", "Kesper", "Velde", "Nemeth", "Teresk"]
COMMON = ["about this", "not now", "again", "today", "all", "first"]
TEXTS = [f"{first} {name}" for first in FIRSTS for name in NAMES]


def page_with(text, seed, odd_e=True):
    strokes = Pen(seed).write(text.replace("e", "c") if odd_e else text, 50, 100, x_height=8)
    points = (" ".join(f"{value:.2f}" for value in stroke.ravel()) for stroke in strokes)
    body = "".join(f'<stroke tool="pen" color="black" width="1">{p}</stroke>' for p in points)
    return f"<layer>{body}</layer>"


def test_the_numpy_network_agrees_with_the_shipped_graph_and_its_gradient_is_right():
    (example,) = examples_of([Pen().write("a bad cat", 0, 0)], "a bed cat")
    weights, features = load_weights(WEIGHTS), features_of(example.line)
    chances, backward = run(weights, [features])
    shipped = stock_reader()(features).chances
    assert np.abs(Folding(ALPHABET)(chances[:, 0]).chances - shipped).max() < 0.1

    def loss(name, change):
        moved, _ = run(weights | {name: weights[name] + change}, [features])
        return -Folding(ALPHABET)(moved[:, 0]).score(example.text)

    gradients = backward(logit_gradient(chances[:, 0], example.text)[:, None])
    assert gradients.keys() == weights.keys()
    for name in ("points.kernel", "blocks.2.kernel", "lstm.0.memory", "head.matrix"):
        step = 0.05 * gradients[name] / np.sum(gradients[name] ** 2)
        assert loss(name, step) - loss(name, -step) == pytest.approx(0.1, rel=0.1)


def test_a_text_is_shared_out_among_its_lines_and_a_rewritten_one_teaches_nothing():
    lines = [Pen().write(text, 0, 0) for text in ("this needs", "a proof")]
    found = examples_of(lines, "This needs a proof")
    assert [example.text for example in found] == ["this needs", "a proof"]
    assert examples_of(lines, "buy milk") == examples_of(lines, "日本語") == []


def test_learning_a_hand_and_going_back(semink, tmp_path):
    notebook = tmp_path / "notes.xoj"
    notebook.write_text(xournal(*(page_with(text, seed) for seed, text in enumerate(TEXTS))))
    (document,) = json.loads(semink("sync", notebook, "--json").stdout)["documents"]
    workspace = Workspace(tmp_path / "workspace")
    for note in document["annotations"]:
        workspace.correct(note["iri"], TEXTS[note["page"] - 1])
    ink = write_lines(tmp_path / "ink.jsonl", [sample("a", "ask Vcrbcl")])

    def read():
        return rows_of(semink("recognize", ink, "--json", "--vocabulary", "general"))[0]["text"]

    stock, notes = read(), workspace.notes()
    result = json.loads(semink("learn", "--json").stdout)
    assert result["kept"]
    assert result["errors_after"] < result["errors_before"]
    assert read().count("e") == 2 > stock.count("e")
    assert workspace.notes() == notes
    assert "no better" in semink("learn").stdout
    (weights,) = (tmp_path / "workspace" / "hand").glob("*.npz")
    weights.rename(weights.with_stem("00000000"))  # as after an upgrade
    assert read() == stock
    semink("sync", notebook, "--reread")
    assert read().count("e") == 2
    semink("learn", "--reset")
    assert read() == stock


def test_weights_from_another_stock_model_are_ignored_and_damaged_ones_are_named(tmp_path):
    save(load_weights(WEIGHTS), tmp_path)
    (path,) = tmp_path.glob("*.npz")
    assert learned_reader(tmp_path)
    path.rename(tmp_path / "00000000.npz")
    assert learned_reader(tmp_path) is None
    path.write_bytes(b"junk")
    with pytest.raises(WorkspaceError, match="learn --reset"):
        learned_reader(tmp_path)


def test_with_no_corrections_it_learns_from_its_own_sure_readings(semink, tmp_path, monkeypatch):
    texts = [f"{first} {other}" for first in FIRSTS for other in COMMON]
    pages = (page_with(text, seed, odd_e=False) for seed, text in enumerate(texts))
    (tmp_path / "notes.xoj").write_text(xournal(*pages))
    monkeypatch.setattr(learning_advice, "NEW_UNCONFIRMED_NOTES", 20)
    monkeypatch.setattr(adaptation, "MOST_STEPS", 2)
    semink("sync", tmp_path / "notes.xoj")
    assert "semink learn" in semink("status").stdout
    result = json.loads(semink("learn", "--json").stdout)
    assert result["tested_on_own"]
    assert result["own_readings"] == result["taught_notes"] >= 10
    assert "semink learn" not in semink("status").stdout


def test_a_sync_drops_weights_of_an_earlier_release_that_cannot_be_made_again(semink, tmp_path):
    (tmp_path / "notes.xoj").write_text(xournal(page_with("a bad cat", 0)))
    (hand := tmp_path / "workspace" / "hand").mkdir(parents=True)
    (hand / "00000000.npz").touch()
    assert "too few" in semink("learn", code=2).stderr
    semink("sync", tmp_path / "notes.xoj")
    assert not hand.exists()
