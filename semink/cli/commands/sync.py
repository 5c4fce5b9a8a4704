from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.listing import counted, short_id, shortened
from semink.cli.options import (
    AboutOption,
    DepthOption,
    ImageModelOption,
    JsonOption,
    LanguageOption,
    OriginalOption,
    PdfOption,
    StaticOption,
    VocabularyOption,
    WeightOption,
    WorkspaceOption,
)
from semink.errors import InputError
from semink.handwriting.reading import Vocabulary

if TYPE_CHECKING:
    from semink.pimo.annotation_records import AnnotationSummary
    from semink.workspace.filing.reports import SyncedDocument
    from semink.workspace.sync import SyncReport

app = typer.Typer()

MOST_TABLES = 3  # documents; past this, each gets one line
MOST_LINES = 40  # documents; past this, the summary is all
MOST_WARNINGS = 10


@app.command()
def sync(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files and folders.")],
    about: AboutOption = None,
    vocabulary: VocabularyOption = Vocabulary.BOTH,
    static: StaticOption = False,
    depth: DepthOption = 4,
    weight: WeightOption = 1.0,
    language: LanguageOption = None,
    image_model: ImageModelOption = None,
    pdf: PdfOption = None,
    original: OriginalOption = None,
    reread: Annotated[
        bool, typer.Option("--reread", help="Read all notes again, with today's graph and model.")
    ] = False,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", min=1, metavar="N", help="The most processes. Default: one a core."),
    ] = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Read the marks and notes of documents, and file them in the graph.

    Only new and changed files are read. A moved file stays the same document, new marks are
    added, erased ones go, and your corrections stay. --about also tags the documents with that
    thing. Zotero's data folder brings its items and annotations. A file that cannot be read is
    named, the others go on, and the exit code is 3.
    """
    from semink.workspace.store import WorkspaceStore
    from semink.workspace.sync import sync as run
    from semink.workspace.sync import usable_cores

    with interruption_explained(), console.progress("Reading") as progress:
        report = run(
            WorkspaceStore(workspace),
            paths,
            about=about,
            vocabulary=vocabulary,
            static=static,
            depth=depth,
            weight=weight,
            language=language,
            image_model=image_model,
            pdf=pdf,
            original=original,
            reread=reread,
            jobs=jobs or usable_cores(),
            progress=progress,
            brief=not as_json,
        )
    show_report(report, as_json)
    if report.failures:
        raise typer.Exit(InputError.exit_code)


@contextmanager
def interruption_explained() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        console.inform("Interrupted. Nothing stored is lost; run the command again to go on.")
        raise


def show_report(report: SyncReport, as_json: bool) -> None:
    if as_json:
        console.print_json({"documents": [*map(_as_json, report.documents)]})
    else:
        _show_documents(report)
    _show_warnings(report)
    for failure in report.failures:
        console.complain(str(failure))
    states = Counter(document.state for document in report.documents)
    states["failed"] = len(report.failures)
    counts = ", ".join(f"{count} {state}" for state, count in states.items() if count)
    console.inform(f"Files: {counts}." if counts else "Found no documents to sync there.")
    if len(report.documents) > MOST_TABLES and not as_json:
        _show_summary(report)


def _show_warnings(report: SyncReport) -> None:
    """Those of files that were read just now come first."""
    ordered = sorted(report.documents, key=lambda each: each.state == "unchanged")
    lines = [f"{each.path}: {warning}" for each in ordered for warning in each.warnings]
    for warning in report.warnings:
        console.warn(warning)
    # What a sync says of a correction is said only once, so it is never left out.
    rest = [line for line in lines[MOST_WARNINGS:] if "urn:semink:annotation:" in line]
    for line in [*lines[:MOST_WARNINGS], *rest]:
        console.warn(line)
    if (unsaid := len(lines) - MOST_WARNINGS - len(rest)) > 0:
        console.inform(f"{counted(unsaid, 'more warning')}: `semink status --all` lists them.")


def _show_summary(report: SyncReport) -> None:
    from semink.workspace.notes import DOUBTFUL_BELOW

    changed = [each for each in report.documents if each.state != "unchanged"]
    if not changed:
        return
    notes = {note.iri: note for each in changed for note in each.annotations}.values()
    written = [note for note in notes if note.handwritten]
    doubtful = sum(
        note.confidence is not None and note.confidence < DOUBTFUL_BELOW for note in written
    )
    holders = "They" if len(changed) == len(report.documents) else "The changed ones"
    console.inform(
        f"{holders} hold {counted(len(notes), 'annotation')}, {len(written):,} handwritten."
    )
    steps = {
        "semink review": doubtful and f"check the {counted(doubtful, 'reading')} in doubt",
        "semink notes --document FILE": notes and "list a document's notes",
        "semink search WORDS": "search the notes and the documents",
        "semink serve": "read them in the browser",
    }
    console.inform("Next:")
    for command, purpose in steps.items():
        if purpose:
            console.inform(f"  {command:<30}{purpose}")


def _as_json(document: SyncedDocument) -> object:
    return {
        "path": str(document.path),
        "iri": document.iri,
        "title": document.title,
        "warnings": document.warnings,
        "annotations": [vars(note) for note in document.annotations],
    }


def _show_documents(report: SyncReport) -> None:
    is_short = len(report.documents) <= MOST_TABLES
    shown = [each for each in report.documents if is_short or each.state != "unchanged"]
    for document in shown if len(shown) <= MOST_LINES else ():
        count = len(document.annotations)
        heading = f"{document.path} ({document.state}): {counted(count, 'annotation')}"
        if count and len(shown) <= MOST_TABLES:
            columns = ("id", "page", "mark", "note", "sure", "passage")
            console.print_table(columns, map(_row, document.annotations), heading)
            console.say()
        else:
            console.say(heading)


def _row(note: AnnotationSummary) -> tuple[object, ...]:
    text = note.text or ("(ink, not read)" if note.handwritten else None)
    sure = f"{note.confidence:.0%}" if note.handwritten and note.confidence is not None else None
    return short_id(note.iri), note.page, note.mark, text, sure, shortened(note.quote or "")
