from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from semink.cli import console
from semink.cli.commands.sync import show_report
from semink.cli.options import (
    AboutOption,
    DepthOption,
    ImageModelOption,
    JsonOption,
    LanguageOption,
    StaticOption,
    VocabularyOption,
    WeightOption,
    WorkspaceOption,
)
from semink.cli.stopping import until_stopped
from semink.handwriting.reading import Vocabulary

app = typer.Typer()


@app.command()
def watch(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="With the folders in it.")],
    about: AboutOption = None,
    vocabulary: VocabularyOption = Vocabulary.BOTH,
    static: StaticOption = False,
    depth: DepthOption = 4,
    weight: WeightOption = 1.0,
    language: LanguageOption = None,
    image_model: ImageModelOption = None,
    settle: Annotated[
        float,
        typer.Option("--settle", metavar="SECONDS", help="How long a file must stay unchanged."),
    ] = 2.0,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Sync a folder, then keep syncing what appears or changes in it. Stop with Ctrl-C.

    A file that is still being written waits. One that cannot be read is named, and is tried
    again when it changes. Deleting a file leaves its notes in the graph.
    """
    with until_stopped():
        from semink.workspace.store import WorkspaceStore
        from semink.workspace.watch import watch as run

        reports = run(
            WorkspaceStore(workspace),
            folder,
            about=about,
            vocabulary=vocabulary,
            static=static,
            depth=depth,
            weight=weight,
            language=language,
            image_model=image_model,
            settle=settle,
        )
        console.inform(f"Watching {folder}. Stop with Ctrl-C.")
        for report in reports:
            news = tuple(each for each in report.documents if each.state != "unchanged")
            if news or report.failures:
                show_report(replace(report, documents=news), as_json)
                sys.stdout.flush()
