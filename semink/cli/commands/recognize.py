import math
from pathlib import Path
from typing import Annotated

import typer

from semink.cli.console import inform, print_json, print_table, progress, warn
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
from semink.handwriting.reading import Vocabulary

app = typer.Typer()


@app.command()
def recognize(
    file: Annotated[Path, typer.Argument(help="Ink in any format, or JSON Lines of strokes.")],
    about: AboutOption = None,
    vocabulary: VocabularyOption = Vocabulary.BOTH,
    static: StaticOption = False,
    depth: DepthOption = 4,
    weight: WeightOption = 1.0,
    image_model: ImageModelOption = None,
    language: LanguageOption = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Read handwriting, and store nothing."""
    from semink.workspace import recognize as use_case
    from semink.workspace.store import WorkspaceStore

    with progress("Reading") as advance:
        results = use_case.recognize(
            WorkspaceStore(workspace),
            file,
            about=about,
            vocabulary=vocabulary,
            static=static,
            depth=depth,
            weight=weight,
            image_model=image_model,
            language=language,
            progress=advance,
            warn=warn,
        )
    if not results:
        inform(f"{file} holds no readable handwriting.")
    elif as_json:
        for result in results:
            reading = result.reading
            place = {"page": result.page, "box": result.box} if result.box else {}
            confidence = round(reading.confidence, 4)
            fields = {"id": result.id, "text": reading.text, "confidence": confidence}
            print_json({**fields, "alternatives": reading.alternatives, **place})
    else:
        rows = [(r.id, r.reading.text, f"{r.reading.confidence:.0%}") for r in results]
        print_table(["id", "text", "sure"], rows)


@app.command()
def rerank(
    file: Annotated[Path, typer.Argument(help="JSON Lines of texts with scores.")],
    about: AboutOption = None,
    static: StaticOption = False,
    depth: DepthOption = 4,
    weight: WeightOption = 1.0,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Reorder another recogniser's hypotheses by your graph's words.

    A line of FILE is {"id": ..., "hypotheses": [{"text": ..., "score": ...}, ...]}. Scores are
    chances or their logarithms.
    """
    from semink.workspace import rerank as use_case
    from semink.workspace.store import WorkspaceStore

    results = use_case.rerank(
        WorkspaceStore(workspace),
        file,
        about=about,
        static=static,
        depth=depth,
        weight=weight,
        warn=warn,
    )
    if not as_json:
        best = [(result.id, *result.hypotheses[0]) for result in results]
        print_table(["id", "text", "sure"], [(i, t, f"{math.exp(s):.0%}") for i, t, s in best])
        return
    for result in results:
        (text, score), *others = result.hypotheses
        print_json(
            {
                "id": result.id,
                "text": text,
                "confidence": round(math.exp(score), 4),
                "alternatives": [other.text for other in others],
                "hypotheses": [hypothesis._asdict() for hypothesis in result.hypotheses],
            }
        )
