"""Every `semink` command and Python example in the manual is run."""

import io
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from docs.make_commands import PAGE, contexts, reference
from tests.conftest import ROOT
from tests.manual.stand_ins import make_stand_ins

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These run until stopped, or would download. Their own tests run them; here they are parsed.
ONLY_PARSED = re.compile(r"semink (serve|watch|model fetch|demo --serve)")


def blocks(page, *kinds):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    return [text for kind, text in found if kind in kinds]


def commands(page, *kinds):
    lines = "".join(blocks(page, *kinds)).replace("\\\n", " ").splitlines()
    return [line.removeprefix("$ ") for line in lines if re.match(r"(\$ )?semink ", line)]


@pytest.fixture
def run(semink, tmp_path, monkeypatch):
    make_stand_ins(tmp_path)
    monkeypatch.chdir(tmp_path)

    def run_line(line):
        words = shlex.split(line.replace("~/", ""), comments=True)
        if ONLY_PARSED.match(line):
            name = max(
                (c.command_path for c in contexts() if line.startswith(c.command_path)), key=len
            )
            command = next(c.command for c in contexts() if c.command_path == name)
            command.make_context(name, words[len(name.split()) :])
        elif {"|", ">", "&&"} & set(words):
            path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
            subprocess.run(
                ["bash", "-eo", "pipefail", "-c", line],
                check=True,
                env={**os.environ, "PATH": path},
            )
        else:
            monkeypatch.setattr(sys, "stdin", io.StringIO("\nq\n"))
            semink(*words[1:])

    return run_line


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p, "console")], ids=lambda p: p.name)
def test_commands_on_the_sample(page, run):
    for line in commands(page, "console"):
        run(line)


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p, "sh")], ids=lambda p: p.name)
def test_commands_on_a_users_own_files(page, run, semink, sparql_server):
    semink("import", "sample_pimo/pimo.ttl", "mine.ttl", "library.bib")
    (paper,) = json.loads(semink("sync", "paper.pdf", "--json").stdout)["documents"]
    note = paper["annotations"][0]["iri"]
    semink("correct", note, "Author")
    for line in commands(page, "sh"):
        for colleague in re.findall(r"--graph (\S+)", line) if " pull " in line else []:
            semink("push", sparql_server, "library.bib", "--graph", colleague)
        run(re.sub(r"https?://\S+", sparql_server, re.sub(r"(?<=correct )\w{8}", note, line)))


def test_the_api_example(run, capfd):
    (example,) = blocks(ROOT / "docs" / "api.md", "python")
    exec(example, {})
    assert "Author | Ada Lovelace" in capfd.readouterr().out


def test_the_reference_is_todays_help():
    assert PAGE.read_text("utf-8") == reference(), "run `make docs`"


@pytest.mark.parametrize("name", [context.command_path for context in contexts()])
def test_each_command_is_explained_outside_the_reference(name):
    manual = "".join(page.read_text("utf-8") for page in PAGES if page != PAGE)
    assert name in manual


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_tutorial_ends_with_notes_in_the_vault(run):
    for line in commands(ROOT / "docs" / "tutorial.md", "sh"):
        run(line)
    (note,) = Path("Vault/Papers").glob("*.md")
    assert "\n> Ada Lovelace\n\nAuthor\n" in note.read_text("utf-8")
