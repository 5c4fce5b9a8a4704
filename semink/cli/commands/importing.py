from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.commands.sync import interruption_explained
from semink.cli.listing import counted
from semink.cli.options import WorkspaceOption
from semink.errors import InputError

if TYPE_CHECKING:
    from semink.workspace.filing.imports import ImportedSource
    from semink.workspace.importing import ImportReport

app = typer.Typer()


@app.command("import")
def import_(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files and folders.")],
    lenient: Annotated[
        bool, typer.Option("--lenient", help="Leave out bad RDF statements, and keep the rest.")
    ] = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Bring what you know into the graph.

    Takes RDF (Turtle, RDF/XML, N-Triples, N-Quads, TriG, JSON-LD), BibTeX, BibLaTeX, CSL JSON,
    RIS, Zotero's RDF, vCard, iCalendar, Markdown notes and plain text. PDFs, named here or pointed
    to, are filed for their text; `semink sync` reads their marks. Importing a path again replaces
    what it gave.
    A file that cannot be read is named, the others go on, and the exit code is 3.
    """
    from semink.workspace.importing import import_paths
    from semink.workspace.store import WorkspaceStore
    from semink.workspace.sync import usable_cores

    with interruption_explained(), console.progress("Reading documents") as progress:
        report = import_paths(
            WorkspaceStore(workspace),
            paths,
            lenient=lenient,
            jobs=usable_cores(),
            progress=progress,
        )
    _show(report)
    if report.failures:
        raise typer.Exit(InputError.exit_code)


def _show(report: ImportReport) -> None:
    from semink.pimo.rdf_files import RdfSyntaxError

    for source in report.sources:
        console.say(f"{source.path}: {counted(source.statements, 'statement')}")
        _warn_of(source)
    if report.documents:
        console.say(f"Filed the text of {counted(len(report.documents), 'document')}.")
    for error in report.unreadable:
        console.warn(f"{error}; its text is left out")
    for error in report.failures:
        offer = " --lenient imports its good statements." * isinstance(error, RdfSyntaxError)
        console.complain(f"{str(error).rstrip('.')}. Nothing of it is imported.{offer}")
    if not (report.sources or report.documents or report.failures):
        console.inform("Found nothing to import there.")


def _warn_of(source: ImportedSource) -> None:
    for problem in source.problems:
        console.warn(str(problem))
    if source.missing:
        files = counted(len(source.missing), "file")
        console.warn(f"{source.path} points to {files} not found here, such as {source.missing[0]}")
    if source.withheld:
        sources = counted(source.withheld, "source")
        console.warn(
            f"{source.path}: this workspace keeps its own version of {sources}; "
            "`semink forget` makes room for the file's"
        )
