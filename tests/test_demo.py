import re
import subprocess
import sys
import zipfile

from tests.conftest import ROOT


def test_the_demo_shows_the_main_job_and_leaves_the_workspace_alone(semink, tmp_path):
    shown = semink("demo", "--workspace", tmp_path / "mine").stdout
    assert "synthetic" in shown
    assert re.search(r'"\w+" came from: the paper > ', shown), "the graph made no difference"
    assert "(which it cites) >" in shown
    assert re.search(r"Notes on the Analytical Engine +Ada Lovelace +Author", shown)
    assert re.search(r"replace +the +astrologer +astronomer", shown)
    assert list(tmp_path.iterdir()) == []


def test_the_wheel_holds_all_that_the_demo_needs(tmp_path):
    build = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, "."]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
        assert {"semink/web/static/index.html", "semink/py.typed"} <= set(wheel.namelist())
    # `-m` looks in the working folder first, so this runs the unpacked wheel.
    command = [sys.executable, "-m", "semink", "demo"]
    shown = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stdout
    assert str(tmp_path / "semink" / "_bundled" / "sample_pimo") in shown
    assert "Ada Lovelace" in shown
