import errno
import itertools
import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.kills import kill_often
from benchmarks.made_papers import Scribble, Typed, write_paper
from semink.pimo.namespaces import RDF, mint
from semink.pimo.terms import about
from semink.workspace.check import check
from semink.workspace.filing.writeback import set_correction
from semink.workspace.notes import notes
from semink.workspace.query import query
from semink.workspace.storage.folder import MARK_FILE, SourceFiles
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync
from tests.graph.conftest import LINES, files_of

BODIES = "SELECT ?text { ?note oa:hasBody/rdf:value ?text } ORDER BY ?text"


@pytest.fixture
def paper(store, tmp_path):
    """A synced paper whose one note is corrected to "right"."""
    path = write_paper(tmp_path / "paper.pdf", LINES * 3, [Typed(0, "wrong")])
    set_correction(store, sync(store, path).documents[0].annotations[0].iri, "right")
    return path


def bodies(store):
    return [text.value for (text,) in query(store, BODIES).rows]


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_kills_at_random_moments(tmp_path):
    assert kill_often(tmp_path, kills=3, seed=1, ink=False).total() == 3


def test_a_change_lands_whole_at_whichever_step_it_dies(tmp_path, monkeypatch):
    old, new = {"a/one": b"1", "b/gone": b"2"}, {"a/one": b"3", "c/two": b"4"}
    outcomes = set()
    for fatal in itertools.count():
        files, steps = SourceFiles(tmp_path / str(fatal)), itertools.count()
        (tmp_path / str(fatal)).mkdir()
        files.commit(old)

        def dying(act, fatal=fatal, steps=steps):
            def step(*arguments, **options):
                if next(steps) >= fatal:  # a dead process cleans nothing up
                    raise SystemExit
                return act(*arguments, **options)

            return step

        with monkeypatch.context() as patch:
            for name in ("fsync", "mkdir", "rename", "replace", "rmdir", "unlink"):
                patch.setattr(os, name, dying(getattr(os, name)))
            try:
                files.commit({**new, "b/gone": None})
                break
            except SystemExit:
                pass
        files.finish()
        left = {name: files.path(name).read_bytes() for name in files.stamps()}
        assert left in (old, new)
        outcomes.add(left == new)
    assert outcomes == {False, True}


def overwrite(path):
    """Damage that leaves size and date alone."""
    status = path.stat()
    path.write_bytes(b"\xff" * status.st_size)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


@pytest.mark.parametrize(
    ("pattern", "harm"),
    [
        ("*", os.unlink),
        ("*.sst", lambda path: os.truncate(path, 9)),
        ("*.*", overwrite),
        ("*.sst", overwrite),
    ],
)
def test_damaged_caches_are_rebuilt_unasked(store, paper, pattern, harm):
    files = [path for path in (store.folder / "cache").rglob(pattern) if path.is_file()]
    assert files
    for path in files:
        harm(path)
    assert [note.text for note in notes(store)] == bodies(store) == ["right"]
    assert sync(store, paper).documents[0].annotations[0].text == "right"


def test_files_edited_by_hand_are_the_truth(store, paper):
    (path,) = (store.folder / "sources/documents").iterdir()
    path.write_text(path.read_text().replace('"right"', '"by hand"'))
    assert bodies(store) == ["by hand"]
    (finding,) = check(store)
    assert (finding.is_fault, finding.problem) == (True, "is not the text of its note")


def test_a_full_disk(semink, store, paper, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = files_of(store)
    write_paper(paper, LINES * 3, [Typed(0, "wrong"), Typed(3, "new")])
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert (
            "No space left on device. Nothing stored is lost"
            in semink("sync", paper, code=4).stderr
        )
    assert files_of(store) == before
    semink("sync", paper)
    assert bodies(store) == ["new", "right"]


@pytest.mark.parametrize("cache", ["kept", "deleted"])
def test_a_read_only_workspace_can_be_read(semink, store, paper, monkeypatch, cache):
    """Permissions do not bind root, so the system's answers are played."""
    if cache == "deleted":
        shutil.rmtree(store.folder / "cache")
    before, make, access = snapshot(store.folder), os.mkdir, os.access

    def is_inside(path):
        return str(path).startswith(str(store.folder))

    def mkdir(path, *rest):
        if is_inside(path):
            raise OSError(errno.EROFS, os.strerror(errno.EROFS))
        make(path, *rest)

    monkeypatch.setattr(os, "mkdir", mkdir)
    monkeypatch.setattr(
        os,
        "access",
        lambda path, mode: access(path, mode) and not (mode & os.W_OK and is_inside(path)),
    )
    assert "right" in semink("query", BODIES).stdout
    assert "engine" in semink("dictionary").stdout
    write_paper(paper, LINES * 3)
    assert "make it writable" in semink("sync", paper, code=4).stderr
    assert snapshot(store.folder) == before


def test_ctrl_c_keeps_the_files_that_were_read(semink, store, tmp_path, reader):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    write_paper(tmp_path / "in/a.pdf", ["a"], [Typed(0, "first")])
    write_paper(tmp_path / "in/b.pdf", LINES, [Scribble(9)])
    reader.read = interrupt
    assert "run the command again" in semink("sync", tmp_path / "in", code=130).stderr
    assert bodies(store) == ["first"]


def test_a_correction_made_while_a_sync_reads_is_kept(store, tmp_path, reader):
    path = write_paper(tmp_path / "a.pdf", LINES, [Scribble(9)])
    iri, read = sync(store, path).documents[0].annotations[0].iri, reader.read

    def correct_meanwhile(*arguments, **options):
        other = threading.Thread(
            target=set_correction, args=(WorkspaceStore(store.folder), iri, "right")
        )
        other.start()
        other.join(60)
        assert not other.is_alive(), "the lock is held while handwriting is read"
        return read(*arguments, **options)

    reader.read = correct_meanwhile
    assert sync(store, path, reread=True).documents[0].annotations[0].text == "right"


def test_two_syncs_and_a_reader_at_once(store, tmp_path):
    """Each thread takes the lock through its own descriptor, as a process does."""
    paths = [write_paper(tmp_path / f"{n}.pdf", [f"paper {n}"], [Typed(0, n)]) for n in "abc"]
    with ThreadPoolExecutor() as pool:
        syncs = [
            pool.submit(sync, WorkspaceStore(store.folder), part) for part in (paths[:2], paths[1:])
        ]
        while not all(each.done() for each in syncs):
            assert "".join(bodies(store)) in ("", "ab", "bc", "abc")
    assert [each.result().failures for each in syncs] == [(), ()]
    assert bodies(store) == ["a", "b", "c"]


def test_a_block_that_raises_changes_nothing(store):
    with pytest.raises(ZeroDivisionError), store.writing() as change:
        change.put("tests/one", about(mint("x"), (RDF.value, "text")))
        raise ZeroDivisionError
    assert store.stamps() == {}


def test_a_newer_workspace_is_refused_untouched(semink, tmp_path):
    (tmp_path / "workspace").mkdir()
    (tmp_path / "workspace" / MARK_FILE).write_text('{"format": 99}')
    before = snapshot(tmp_path)
    errors = semink("query", "ASK {}", code=4).stderr
    assert f"{tmp_path / 'workspace'} has format 99, from a newer version" in errors
    assert snapshot(tmp_path) == before


def test_check_says_how_to_mend(semink, store, paper):
    assert semink("check").stdout.endswith("is sound.\n")
    write_paper(paper, LINES)
    assert f"Run `semink sync {paper}`" in semink("check").stdout
    paper.unlink()
    assert "Its notes stay" in semink("check").stdout
    (path,) = (store.folder / "sources/documents").iterdir()
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines).replace("oa:hasSource", "oa:hasScope"))
    assert "breaks a shape" in semink("check", code=4).stdout
    path.write_text("".join(lines[:3]) + "<<<<<<< HEAD\n")
    assert f"{path}: is damaged at line 4" in semink("check", code=4).stdout
    assert f"{path}, line 4" in semink("query", "ASK {}", code=4).stderr
