import inspect

import pytest
import rdflib
from rdflib.compare import isomorphic

from docs.make_commands import contexts
from semink import UsageError, Workspace
from semink.bundled import SAMPLE_PIMO


@pytest.mark.parametrize("method", ["sync", "recognize"])
def test_an_unknown_vocabulary_is_a_usage_error(tmp_path, method):
    with pytest.raises(UsageError, match="one of general, both, personal"):
        getattr(Workspace(tmp_path), method)(SAMPLE_PIMO / "paper.pdf", vocabulary="mine")


# What only shapes a terminal's output, and what a program does with the result itself.
OF_THE_TERMINAL = {"json", "workspace", "format", "all", "yes", "plot", "file", "why"}
WITHOUT_METHOD = {"demo", "serve", "cookbook", "model"}


def test_each_command_is_a_method_with_its_flags_as_keywords():
    missing = set()
    for context in contexts():
        name = context.command_path.split()[1]
        if name not in WITHOUT_METHOD:
            method = getattr(Workspace, {"import": "import_paths"}.get(name, name))
            takes = set(inspect.signature(method).parameters)
            takes |= (
                set(inspect.signature(Workspace.sync).parameters) if "options" in takes else set()
            )
            flags = (p.opts[0] for p in context.command.params if p.opts[0].startswith("--"))
            keywords = {flag[2:].replace("-", "_") for flag in flags} - OF_THE_TERMINAL
            missing |= {(name, keyword) for keyword in keywords - takes}
    assert missing == {("correct", "undo")}  # that is `correct(iri, None)`


@pytest.fixture
def workspace(tmp_path):
    made = Workspace(tmp_path)
    made.import_paths(SAMPLE_PIMO / "pimo.ttl")
    return made


def test_the_walk_as_a_networkx_graph(workspace):
    network = workspace.to_networkx("Turin congress", depth=1)
    distances = {each["label"]: each["distance"] for _, each in network.nodes(data=True)}
    assert (distances["Turin congress"], distances["Giovanni Plana"]) == (0, 1)
    assert "Percy Ludgate" not in distances
    edges = {(a.split("/")[-1], r, b.split("/")[-1]) for a, b, r in network.edges(data="relation")}
    assert ("turin-congress", "pimo:attendee", "plana") in edges
    assert ("memoir", "pimo:isRelated", "turin-congress") in edges


def test_an_rdflib_graph_goes_in_and_comes_out_the_same(workspace):
    turtle = '<urn:x:a> <urn:x:p> "b"@de, "c", 3, [ <urn:x:q> "d\\n" ] .'
    given = rdflib.Graph().parse(data=turtle, format="turtle")
    assert workspace.import_rdflib(given, "my notes") == 5
    asked = "CONSTRUCT { ?s ?p ?o } { ?s ?p ?o VALUES ?p { <urn:x:p> <urn:x:q> } }"
    assert isomorphic(workspace.to_rdflib(asked), given)
    assert (None, None, rdflib.Literal("Giovanni Plana")) in workspace.to_rdflib()
    workspace.import_rdflib(rdflib.Graph(), "my notes")
    assert len(workspace.to_rdflib(asked)) == 0
    with pytest.raises(UsageError, match="CONSTRUCT"):
        workspace.to_rdflib("ASK {}")


def test_proofreading_writes_its_outputs(workspace, tmp_path):
    done = workspace.proofread(
        SAMPLE_PIMO / "draft.pdf", source=SAMPLE_PIMO / "draft.tex", output=tmp_path / "out.txt"
    )
    assert "astronomer" in done.patch.diff
    assert (tmp_path / "out.txt").read_text().strip() == done.proof.text.strip()
