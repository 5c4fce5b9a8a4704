"""Options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from semink.handwriting.reading import Vocabulary

WorkspaceOption = Annotated[
    Path | None,
    typer.Option(
        "--workspace",
        envvar="SEMINK_WORKSPACE",
        metavar="DIR",
        help="The workspace, made on first use. Default: your data folder.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
AboutOption = Annotated[
    str | None,
    typer.Option("--about", metavar="THING", help="A thing in the graph, by IRI or label."),
]
DepthOption = Annotated[
    int, typer.Option("--depth", min=0, metavar="N", help="How many steps to walk in the graph.")
]
StaticOption = Annotated[
    bool, typer.Option("--static", help="Take words from the whole graph, not from a walk.")
]
VocabularyOption = Annotated[
    Vocabulary,
    typer.Option("--vocabulary", help="Read with general English, your own words, or both."),
]
WeightOption = Annotated[
    float,
    typer.Option("--weight", metavar="X", help="The wordlist's pull: 0 is none, 1 is usual."),
]
LanguageOption = Annotated[
    str | None,
    typer.Option(
        "--language",
        metavar="CODE",
        help="The language of the notes, such as de or fr. Default: found for each note.",
    ),
]
ImageModelOption = Annotated[
    Path | None,
    typer.Option(
        "--image-model",
        envvar="SEMINK_IMAGE_MODEL",
        metavar="DIR",
        help="A folder with the second reader's inference.onnx.",
    ),
]
PdfOption = Annotated[
    Path | None, typer.Option("--pdf", metavar="FILE", help="The PDF that lies under the ink.")
]
OriginalOption = Annotated[
    Path | None,
    typer.Option("--original", metavar="FILE", help="The unmarked copy of a flattened PDF."),
]
