import json
import os
import shutil
import signal
import subprocess
import sys
import threading

import pytest

from semink.formats.changes import FolderChanges
from semink.workspace import watch as watching
from semink.workspace.store import WorkspaceStore
from tests.formats.devices import made


def typed(text):
    return made.xournal(f'<layer><text x="9" y="9">{text}</text></layer>')


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


def test_a_file_waits_while_it_grows_and_comes_once(folder):
    changes, file = FolderChanges(folder, settle=2), folder / "a.pdf"
    for now in range(5):
        file.write_bytes(b"%PDF-" + bytes(now))
        assert changes.settled(now) == []
    assert [changes.settled(now) for now in (5, 6, 9)] == [[], [file], []]


def test_a_change_to_any_part_brings_the_document_again(tmp_path, folder):
    background = f'<background type="pdf" filename="{tmp_path}/outside.pdf" pageno="1"/>'
    made.unpack(made.bundle({"pages": ["a"]}, stem="note"), folder)
    made.unpack({"inbox/over.xopp": made.xournal(background), "outside.pdf": "1"}, tmp_path)
    changes = FolderChanges(folder, settle=0)
    assert changes.settled(0) == [folder / "note.content", folder / "over.xopp"]
    made.unpack({"note/a.rm": made.early_page(), "unrelated.txt": "x"}, folder)
    assert changes.settled(1) == [folder / "note.content"]
    before = (tmp_path / "outside.pdf").stat()
    made.unpack({"new": "2"}, tmp_path)
    (tmp_path / "new").replace(tmp_path / "outside.pdf")
    os.utime(tmp_path / "outside.pdf", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert changes.settled(2) == [folder / "over.xopp"]


def test_a_folder_may_vanish_and_return(folder):
    changes = FolderChanges(folder, settle=1)
    made.unpack({"a.xopp": typed("a")}, folder)
    assert changes.settled(0) == []
    shutil.rmtree(folder)
    assert changes.settled(5) == []
    made.unpack({"a.xopp": typed("a")}, folder)
    assert [changes.settled(now) for now in (6, 7)] == [[], [folder / "a.xopp"]]


def test_a_fault_in_reading_one_file_costs_only_that_file(tmp_path, folder, monkeypatch):
    def faulty(store, paths, real=watching.sync, **options):
        if folder / "a.xopp" in paths:
            raise ZeroDivisionError
        return real(store, paths, **options)

    monkeypatch.setattr(watching, "sync", faulty)
    made.unpack({"a.xopp": typed("a"), "b.xopp": typed("b")}, folder)
    stop = threading.Event()
    reports = watching.watch(WorkspaceStore(tmp_path / "workspace"), folder, settle=0, stop=stop)
    assert "ZeroDivisionError" in str(next(reports).failures[0])
    stop.set()
    assert [report.documents[0].annotations[0].text for report in reports] == ["b"]


def test_wrong_requests_are_refused_at_the_start(semink, folder):
    assert "a folder to watch is needed" in semink("watch", folder / "absent", code=3).stderr
    assert "Nobody" in semink("watch", folder, "--about", "Nobody", code=2).stderr


def test_the_command_follows_a_folder_past_a_bad_file_and_stops_cleanly(tmp_path, folder):
    made.unpack({"note.xopp": typed("first")[:-9]}, folder)
    command = [sys.executable, "-m", "semink", "watch", folder, "--json", "--settle", "0.2"]
    command += ["--workspace", tmp_path / "workspace"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        guard = threading.Timer(120, process.kill)
        guard.start()
        try:
            assert json.loads(process.stdout.readline()) == {"documents": []}
            for text in ("first", "second"):
                made.unpack({".draft": typed(text)}, folder)
                (folder / ".draft").replace(folder / "note.xopp")
                (document,) = json.loads(process.stdout.readline())["documents"]
                assert [note["text"] for note in document["annotations"]] == [text]
        finally:
            process.send_signal(signal.SIGTERM)
            messages = process.communicate()[1].decode()
            guard.cancel()
    assert process.returncode == 0
    assert "not valid XML" in messages
    assert messages.endswith("Stopped.\n")
