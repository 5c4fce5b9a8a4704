import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli.console import inform, say, warn
from semink.cli.options import WorkspaceOption
from semink.errors import UsageError

if TYPE_CHECKING:
    from semink.workspace.store import WorkspaceStore

app = typer.Typer()


class Format(StrEnum):
    TURTLE = "turtle"
    NQUADS = "nquads"
    JSONLD = "jsonld"
    CSV = "csv"
    GRAPHML = "graphml"
    MARKDOWN = "markdown"
    PDF = "pdf"


@app.command()
def export(
    documents: Annotated[
        list[str] | None,
        typer.Argument(help="Only these documents, by path, title or IRI. pdf needs one."),
    ] = None,
    format: Annotated[
        Format | None,
        typer.Option("--format", help="Default: by the output's extension, else turtle."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="PATH", help="A file, or for markdown a folder."),
    ] = None,
    workspace: WorkspaceOption = None,
) -> None:
    """Write out the graph or your notes.

    turtle, nquads and graphml hold the whole graph; jsonld (Web Annotation) and csv hold the
    annotations. markdown keeps a folder of notes for Obsidian, and leaves your additions alone.
    pdf is a copy of a document in which any viewer's search finds the handwriting.
    """
    from semink.workspace import exporting
    from semink.workspace.store import WorkspaceStore

    format = format or Format(exporting.format_for(output))
    chosen = documents or []
    if format in (Format.MARKDOWN, Format.PDF) and output is None:
        raise UsageError(f"say where the {format} is to go with --output")
    store = WorkspaceStore(workspace)
    if output is None:
        sys.stdout.buffer.write(exporting.exported(store, format, chosen))
        sys.stdout.buffer.flush()
    elif format == Format.MARKDOWN:
        _export_markdown(store, output, chosen)
    else:
        exporting.save(store, output, exporting.exported(store, format, chosen))
        inform(f"Wrote {output}")


def _export_markdown(store: "WorkspaceStore", folder: Path, documents: list[str]) -> None:
    from semink.workspace.vault_export import export_markdown

    notes = export_markdown(store, folder, documents=documents)
    for note in notes:
        if note.changed:
            say(str(note.path))
        if note.kept:
            warn(f"{note.path}: parts that you edited are out of date, and stay so: {note.kept}")
    changed = sum(note.changed for note in notes)
    inform(f"Notes written: {changed}. Already up to date: {len(notes) - changed}.")
