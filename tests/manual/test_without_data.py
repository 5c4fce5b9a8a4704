"""What the test run does in a clone that has no real files."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.conftest import ROOT

TESTS = """
from conftest import skip_or_fail

def test_on_real_files(data):
    assert data.is_dir()

def test_with_a_missing_tool():
    skip_or_fail("no such tool")
"""
LEFT_OUT = "checks on real data that were left out"


@pytest.fixture
def run_in_ci(tmp_path):
    tests = tmp_path / "clone" / "tests"
    tests.mkdir(parents=True)
    shutil.copy(ROOT / "tests" / "conftest.py", tests)
    (tests / "test_it.py").write_text(TESTS)

    def run(name, **variables):
        inherited = {key: value for key, value in os.environ.items() if key != "SEMINK_DATA"}
        return subprocess.run(
            [sys.executable, "-m", "pytest", "-k", name],
            cwd=tests.parent,
            env={**inherited, "CI": "true", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", **variables},
            capture_output=True,
            text=True,
        )

    return run


def test_a_clone_passes_and_says_what_it_left_out(run_in_ci):
    result = run_in_ci("real_files")
    assert result.returncode == 0, result.stdout
    assert LEFT_OUT in result.stdout
    assert "1 in tests/test_it.py" in result.stdout


def test_with_the_files_nothing_may_be_skipped(run_in_ci, tmp_path):
    (tmp_path / "shared" / "data").mkdir(parents=True)
    result = run_in_ci("test_it")
    assert "1 failed, 1 passed" in result.stdout
    assert LEFT_OUT not in result.stdout


def test_a_mistyped_folder_is_a_failure(run_in_ci, tmp_path):
    result = run_in_ci("real_files", SEMINK_DATA=str(tmp_path / "typo"))
    assert result.returncode == 1
    assert "typo, which is not a folder" in result.stdout
