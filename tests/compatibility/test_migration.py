import errno
import itertools
import os
import shutil
import zipfile
from pathlib import Path

import pytest
import rdflib

from semink import Workspace
from semink.errors import WorkspaceError
from semink.workspace.storage.folder import FORMAT, MARK_FILE, format_of

FORMAT_1 = Path(__file__).with_name("format-1")
PAPER = "sources/documents/1290c76744ebfa84"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FORMAT_1, tmp_path / "workspace")


@pytest.fixture(scope="module")
def statements(tmp_path_factory):
    copy = shutil.copytree(FORMAT_1, tmp_path_factory.mktemp("whole") / "workspace")
    return Workspace(copy).export("nquads")


def test_the_backup_is_the_old_workspace(folder):
    Workspace(folder)
    Workspace(folder)
    (backup,) = (folder / "backups").iterdir()
    with zipfile.ZipFile(backup) as archive:
        kept = {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}
    files = [FORMAT_1 / MARK_FILE, *FORMAT_1.glob("sources/*/*")]
    assert kept == {str(file.relative_to(FORMAT_1)): file.read_bytes() for file in files}
    assert format_of(folder) == FORMAT


def test_documents_shrink_and_the_users_files_stay_as_they_are(folder):
    Workspace(folder)
    assert {file.suffix for file in folder.glob("sources/documents/*")} == {".trig"}
    assert (folder / f"{PAPER}.trig").stat().st_size < (FORMAT_1 / f"{PAPER}.nq").stat().st_size
    for file in FORMAT_1.glob("sources/[!dp]*/*"):
        assert (folder / file.relative_to(FORMAT_1)).read_bytes() == file.read_bytes()


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # rdflib's own
def test_another_parser_reads_the_same_from_both_formats(folder):
    Workspace(folder)
    old, new = (
        set(rdflib.Dataset().parse(file).quads())
        for file in (FORMAT_1 / f"{PAPER}.nq", folder / f"{PAPER}.trig")
    )
    assert old == new
    assert len(new) > 100


def test_a_migration_may_die_at_any_step(tmp_path, monkeypatch, statements):
    for fatal in itertools.count():
        folder, steps = shutil.copytree(FORMAT_1, tmp_path / str(fatal)), itertools.count()

        def dying(act, fatal=fatal, steps=steps):
            def step(*arguments, **options):
                if next(steps) >= fatal:
                    raise SystemExit
                return act(*arguments, **options)

            return step

        with monkeypatch.context() as patch:
            for name in ("mkdir", "rename", "replace", "rmdir", "unlink"):
                patch.setattr(os, name, dying(getattr(os, name)))
            try:
                Workspace(folder)
                break
            except SystemExit:
                pass
        assert Workspace(folder).export("nquads") == statements
    assert fatal > 10


def test_without_room_for_a_backup_it_is_read_and_not_changed(folder, monkeypatch, statements):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        workspace = Workspace(folder)
    assert workspace.export("nquads") == statements
    with pytest.raises(WorkspaceError, match="could not be backed up"):
        workspace.correct(workspace.notes()[0].iri, "new")
    assert format_of(folder) == 1
    assert not [*folder.rglob("*.trig")]


def test_a_damaged_file_is_kept_and_reported(folder):
    damaged = folder / f"{PAPER}.nq"
    damaged.write_bytes(before := b"<<<<<<< HEAD\n" + damaged.read_bytes())
    with pytest.raises(WorkspaceError, match=f"{damaged}, line 1"):
        Workspace(folder).notes()
    assert damaged.read_bytes() == before


def test_a_file_from_the_backup_can_be_put_back(folder, statements):
    workspace = Workspace(folder)
    (folder / f"{PAPER}.trig").write_text("damaged")
    shutil.copy(FORMAT_1 / f"{PAPER}.nq", folder / f"{PAPER}.nq")
    assert workspace.export("nquads") == statements
    note = next(note for note in workspace.notes() if note.status == "corrected")
    workspace.correct(note.iri, "new")
    assert [file.suffix for file in folder.glob(f"{PAPER}.*")] == [".trig"]
    assert "new" in [note.text for note in workspace.notes()]
