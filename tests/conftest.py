import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    """A file's bytes make a poor name, and may hold a time, which parallel workers disagree on."""
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 80) else None


def skip_or_fail(reason):
    """CI has everything, so a skip there would hide a test that never ran."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def data():
    """The folder of real files, which is no part of the project."""
    folder = Path(os.environ.get("SEMINK_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        skip_or_fail(f"no real files at {folder}; set SEMINK_DATA")
    return folder.resolve()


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
