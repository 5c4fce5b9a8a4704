from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli.console import print_json, print_table, progress, say, warn
from semink.cli.options import (
    AboutOption,
    ImageModelOption,
    JsonOption,
    WeightOption,
    WorkspaceOption,
)
from semink.errors import UsageError

if TYPE_CHECKING:
    from semink.workspace.evaluate import Trial

app = typer.Typer()

COLUMNS = [
    "wordlist",
    "vocabulary",
    "size",
    "words",
    "CER",
    "top 5",
    "top 10",
    "gain (95%)",
    "surer half",
]


@app.command()
def evaluate(
    file: Annotated[
        Path | None,
        typer.Argument(help="JSON Lines of strokes with their text. Default: your reviewed notes."),
    ] = None,
    about: AboutOption = None,
    depth: Annotated[
        list[int] | None,
        typer.Option(min=0, metavar="N", help="A depth to try; may be repeated. Default: 1 to 5."),
    ] = None,
    weight: WeightOption = 1.0,
    image_model: ImageModelOption = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw a chart: .png, .svg or .pdf.")
    ] = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Measure what your graph adds to reading.

    Reads labelled ink with no wordlist, the static one, and the dynamic one at each depth. What
    derives from the tested notes is kept out of the graph meanwhile.
    """
    from semink.workspace import evaluate as use_case
    from semink.workspace.store import WorkspaceStore

    if plot and plot.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise UsageError(f"{plot}: the chart's name must end in .png, .svg or .pdf")
    with progress("Reading") as advance:
        evaluation = use_case.evaluate(
            WorkspaceStore(workspace),
            file,
            about=about,
            depth=sorted(set(depth or use_case.DEPTHS)),
            weight=weight,
            image_model=image_model,
            progress=advance,
            warn=warn,
        )
    if as_json:
        print_json(asdict(evaluation))
    else:
        title = f"{evaluation.samples:,} samples, {evaluation.words:,} words; figures in percent"
        trials = sorted(evaluation.trials, key=lambda t: (t.wordlist != "none", t.vocabulary))
        print_table(COLUMNS, map(_row, trials), title)
        say("\nwords: (hits - insertions) / words. CER: character error rate.")
        say("top 5, top 10: samples whose whole text is among that many best readings.")
        say("surer half: words right among the more confident half.")
    if plot:
        from semink.cli.plot import write_plot

        write_plot(evaluation, plot)


def _row(trial: Trial) -> list[str]:
    scores = trial.scores
    rates = scores.word_accuracy, scores.character_error_rate, scores.top_5, scores.top_10
    low, high = scores.gain_interval
    return [
        trial.wordlist if trial.depth is None else f"depth {trial.depth}",
        trial.vocabulary,
        f"{trial.size:,}",
        *(f"{rate:.1f}" for rate in rates),
        "" if trial.wordlist == "none" else f"{scores.gain:+.1f} ({low:+.1f} to {high:+.1f})",
        f"{scores.surer_half:.1f}",
    ]
