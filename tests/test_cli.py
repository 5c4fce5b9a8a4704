import json

from semink.bundled import SAMPLE_PIMO

ANY_PERSON = "ASK { [] a pimo:Person }"


def test_the_workspace_may_be_named_before_or_after_the_command(semink, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    semink("--workspace", first, "import", SAMPLE_PIMO / "pimo.ttl")
    for folder, expected in [(first, True), (second, False)]:
        answer = semink("query", ANY_PERSON, "--json", "--workspace", folder).stdout
        assert json.loads(answer)["boolean"] is expected


def test_json_is_short_for_format_json(semink):
    graph = ("dictionary", "--graph", SAMPLE_PIMO / "pimo.ttl", "--top", 3)
    assert len(json.loads(semink(*graph, "--json").stdout)) == 3
    assert semink(*graph, "--json").stdout == semink(*graph, "--format", "json").stdout
