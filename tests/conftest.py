import os
import shutil
import socket
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent
NO_DATA = "needs real files"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    """A file's bytes make a poor name, and may hold a time, which parallel workers disagree on."""
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 80) else None


def skip_or_fail(reason):
    """CI installs every tool, so a skip there would hide a test that never ran."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def data():
    """The folder of real files, which is no part of the project, so a clone may lack it."""
    named = os.environ.get("SEMINK_DATA")
    folder = Path(named or ROOT.parent / "shared" / "data")
    if folder.is_dir():
        return folder.resolve()
    if named:
        pytest.fail(f"SEMINK_DATA names {folder}, which is not a folder")
    pytest.skip(NO_DATA)


def pytest_terminal_summary(terminalreporter):
    skipped = terminalreporter.stats.get("skipped", [])
    left_out = Counter(
        each.nodeid.split("::")[0] for each in skipped if NO_DATA in each.longrepr[2]
    )
    if left_out:
        terminalreporter.section("checks on real data that were left out")
        for file, count in sorted(left_out.items()):
            terminalreporter.line(f"{count:4} in {file}")
        terminalreporter.line("To run them, set SEMINK_DATA to the folder of real files.")


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """Keeps tests away from the user's own workspace and models."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data-home")))
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache-home")))
        patch.setenv("SEMINK_WORKSPACE", str(tmp_path_factory.mktemp("default-workspace")))
        patch.delenv("SEMINK_IMAGE_MODEL", raising=False)
        yield


@pytest.fixture
def semink(tmp_path, monkeypatch, capfd):
    """Runs a command in this process, on the workspace `tmp_path / "workspace"`."""
    from semink.cli.main import main

    monkeypatch.setenv("SEMINK_WORKSPACE", str(tmp_path / "workspace"))

    def run(*arguments, code=0):
        monkeypatch.setattr(sys, "argv", ["semink", *map(str, arguments)])
        capfd.readouterr()
        with pytest.raises(SystemExit) as stop:
            main()
        result = subprocess.CompletedProcess(sys.argv, stop.value.code or 0, *capfd.readouterr())
        assert result.returncode == code, result.stderr
        return result

    return run


@pytest.fixture(scope="module")
def sparql_server(tmp_path_factory):
    """The graph store of a real SPARQL server on loopback."""
    program = shutil.which("oxigraph", path=Path(sys.executable).parent) or shutil.which("oxigraph")
    if not program:
        skip_or_fail("the oxigraph server is not installed")
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    command = [program, "serve", "--location", tmp_path_factory.mktemp("server"), "--bind", address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert "Listening" in process.stderr.readline()
            yield f"http://{address}/store"
        finally:
            process.terminate()
