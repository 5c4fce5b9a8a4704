from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli.console import inform, print_json, progress, say, warn
from semink.cli.options import AboutOption, JsonOption, WorkspaceOption
from semink.search.layouts.method import Method

if TYPE_CHECKING:
    from semink.workspace.find import Findings

app = typer.Typer()


@app.command()
def find(
    boxes: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Typed rectangles, as `layout --json` prints them."),
    ] = None,
    sketch: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A sketch of the page, in any ink format.")
    ] = None,
    like: Annotated[str | None, typer.Option(metavar="PAGE", help="An example.")] = None,
    near: Annotated[
        list[str] | None, typer.Option(metavar="PAGE", help="A result that came close. Repeatable.")
    ] = None,
    wrong: Annotated[
        list[str] | None, typer.Option(metavar="PAGE", help="A result that is not it. Repeatable.")
    ] = None,
    text: Annotated[
        str | None, typer.Option(metavar="WORDS", help="Only documents that `search` finds.")
    ] = None,
    about: AboutOption = None,
    method: Annotated[Method, typer.Option(help="The description to compare.")] = Method.BOTH,
    all_pages: Annotated[bool, typer.Option("--all-pages", help="Look past first pages.")] = False,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="How many results to show.")] = 10,
    sheet: Annotated[
        Path | None, typer.Option(metavar="OUT.png", help="Draw the results beside their layouts.")
    ] = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Find documents by how a page looks.

    Give one of --boxes, --sketch and --like. In a sketch, a wavy line is text; a rectangle with a
    diagonal is an image, with a triangle a graphic, with a cross a table; a straight line is a
    rule. PAGE is a file or a document's IRI, followed by #page=N unless it is the first page.
    """
    from semink.workspace.find import find
    from semink.workspace.store import WorkspaceStore

    with progress("Analysing pages") as advance:
        findings = find(
            WorkspaceStore(workspace),
            boxes=boxes,
            sketch=sketch,
            like=like,
            near=near or (),
            wrong=wrong or (),
            text=text,
            about=about,
            method=method,
            all_pages=all_pages,
            top=top,
            sheet=sheet,
            progress=advance,
        )
    _show_query(findings, in_detail=sketch is not None)
    if as_json:
        _print_as_json(findings)
    elif findings.results:
        _print_as_list(findings)
    elif findings.searched:
        inform("No page looks like that.")
    elif text is not None or about is not None:
        inform("No document is left by --text and --about.")
    else:
        inform("There is no page to search. File documents first, with: semink sync PATH")
    if sheet:
        inform(f"Wrote {sheet}")


def _show_query(findings: Findings, in_detail: bool) -> None:
    from semink.layout.description import details

    inform(f"Looking for: {findings.description}")
    for line in details(findings.query) if in_detail else []:
        inform(f"  {line}")
    for warning in findings.warnings:
        warn(warning)


def _print_as_json(findings: Findings) -> None:
    results = [
        {
            "path": str(found.path),
            "score": found.score,
            "page": found.page,
            "iri": found.iri,
            "title": found.title,
            "blocks": [block.as_json() for block in found.blocks],
        }
        for found in findings.results
    ]
    print_json({"results": results, "query": [block.as_json() for block in findings.query]})


def _print_as_list(findings: Findings) -> None:
    """Each page is named in the form that --like, --near and --wrong take."""
    from semink.layout.description import summary

    for found in findings.results:
        say(f"{found.score:.2f}  {found.path}{f'#page={found.page}' if found.page > 1 else ''}")
        say(f"      {summary(found.blocks)}")
