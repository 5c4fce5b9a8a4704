from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.listing import shortened
from semink.cli.options import AboutOption, DepthOption, JsonOption, StaticOption, WorkspaceOption
from semink.errors import SeminkError

if TYPE_CHECKING:
    from semink.pimo.wordlists import Entry
    from semink.workspace.telling_words import TellingWord
    from semink.workspace.wordlists import Origin

app = typer.Typer()

TABLE_ROWS = 50  # unless --top is given


class Format(StrEnum):
    TABLE = "table"
    TEXT = "text"
    CSV = "csv"
    JSON = "json"
    HUNSPELL = "hunspell"
    DIC = "dic"


@app.command()
def dictionary(
    about: AboutOption = None,
    depth: DepthOption = 4,
    static: StaticOption = False,
    top: Annotated[
        int | None,
        typer.Option("--top", min=0, metavar="N", help="How many words. 50,000; 50 in a table."),
    ] = None,
    graph: Annotated[
        Path | None,
        typer.Option("--graph", metavar="FILE", help="Use this RDF file, without importing it."),
    ] = None,
    why: Annotated[
        str | None,
        typer.Option("--why", metavar="WORD", help="Show the path that brought this word in."),
    ] = None,
    format: Annotated[
        Format, typer.Option("--format", help="hunspell and dic both give a Hunspell .dic file.")
    ] = Format.TABLE,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Print the wordlist that the graph gives, best first.

    With --about it holds the words near that thing; nearer and more frequent words weigh more.
    Without, it holds the most frequent words of the whole graph. The table shows the words that
    set it apart from general English, and where each comes from.
    """
    from semink.pimo.wordlists import TOP
    from semink.workspace import wordlists
    from semink.workspace.store import WorkspaceStore
    from semink.workspace.telling_words import telling_words

    format = Format.JSON if as_json else format
    store, about = WorkspaceStore(workspace), None if static else about
    if why is not None:
        origin = wordlists.why(store, why, about=about, depth=depth, graph=graph)
        if origin is None:
            place = f"within {depth} steps of {about}" if about else "in the graph"
            raise SeminkError(f'"{why}" is not in the wordlist: no text {place} has it')
        _explain(origin, format)
        return
    most = top if top is not None else TABLE_ROWS if format is Format.TABLE else TOP
    if format is Format.TABLE:
        words = telling_words(store, about=about, depth=depth, top=most, graph=graph)
        _print_table(words)
        count = len(words)
    else:
        entries = wordlists.dictionary(store, about=about, depth=depth, top=most, graph=graph)
        _print(entries, format)
        count = len(entries)
    if top is None and count == most == TABLE_ROWS:
        console.inform(f"These are the {TABLE_ROWS} most telling words; --top N shows more.")
    elif not count and most:
        console.inform("No words yet: `semink import` and `semink sync` bring them in.")


def _print_table(words: Sequence[TellingWord]) -> None:
    rows = (
        (
            word,
            f"{weight:.3g}",
            count,
            steps,
            shortened(each.source),
            shortened(" > ".join(each.way)),
        )
        for each in words
        for word, weight, count, steps in [each.entry]
    )
    console.print_table(("word", "weight", "count", "distance", "from", "by way of"), rows)


def _print(entries: Sequence[Entry], format: Format) -> None:
    columns = ("word", "weight", "count", "distance")
    rows = [(word, float(f"{weight:.6g}"), count, steps) for word, weight, count, steps in entries]
    if format is Format.JSON:
        console.print_json([dict(zip(columns, row, strict=True)) for row in rows])
    elif format is Format.CSV:  # a word starts with a letter or digit, and holds no comma or quote
        cells = [["" if cell is None else str(cell) for cell in row] for row in rows]
        console.say("\n".join(map(",".join, [columns, *cells])))
    elif lines := [str(len(rows))] * (format is not Format.TEXT) + [row[0] for row in rows]:
        console.say("\n".join(lines))


def _explain(origin: Origin, format: Format) -> None:
    if format is Format.JSON:
        from dataclasses import asdict

        console.print_json(asdict(origin))
        return
    console.say(origin.start)
    for hop in origin.hops:
        arrow = f"--{hop.relation}-->" if hop.forward else f"<--{hop.relation}--"
        console.say(f"  {arrow} {hop.label}" + f"  <{hop.iri}>" * (hop.iri != hop.label))
    steps = "" if origin.distance is None else f", at distance {origin.distance}"
    console.say(f'"{origin.word}"{steps}: {origin.context}')
