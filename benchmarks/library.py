"""Speed at library size: a generated graph of a million triples and 2,000 documents.

    python -m benchmarks.library [--scale 1] [--runs 5] [--keep DIR] [--only graph|growth]

Every figure is the median of whole processes. The graph, the papers and their ink are synthetic.
The dictionary's walk reaches some 8,000 things and 60 papers of 4,000 words, at either size.
"""

from __future__ import annotations

import argparse
import random
import tempfile
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path

from wordfreq import top_n_list

from benchmarks.made_papers import LINES_A_PAGE, Typed, write_paper
from benchmarks.processes import cost_of, show
from semink.pimo.namespaces import NAO, PIMO, RDF

GROUPS = 100  # at full size. Each is a project with its people, topics, notes and papers.
PEOPLE, TOPICS, NOTES, PAPERS = 50, 50, 2_370, 20  # a group's, which come to 10,000 triples
PAGES, HIGHLIGHTS = 8, 10  # a paper's
ABOUT = "urn:x:g5-topic0"
QUERY = "SELECT ?name { ?note pimo:hasTag <urn:x:g5-topic0> ; nao:prefLabel ?name }"


@cache
def _english() -> tuple[list[str], list[float]]:
    words = [word for word in top_n_list("en", 30_000) if word.isascii() and word.isalpha()]
    return words, list(accumulate(1 / rank for rank in range(1, len(words) + 1)))


def _phrase(chance: random.Random, length: int) -> str:
    words, weights = _english()
    return " ".join(chance.choices(words, cum_weights=weights, k=length))


def _paper(path: Path, pages: int = PAGES) -> Path:
    chance = random.Random(path.name)
    lines = [_phrase(chance, 11) for _ in range(pages * LINES_A_PAGE)]
    typed = [Typed(4 * n, _phrase(chance, 4) if n % 3 == 0 else None) for n in range(HIGHLIGHTS)]
    return write_paper(path, lines, typed)


def _group(number: int, groups: int, papers: Path | None) -> Iterator[str]:
    """Groups form a ring, so a neighbourhood is the same whatever their number."""
    chance = random.Random(number)

    def thing(kind: str, index: int, *links: str) -> Iterator[str]:
        node = f"<urn:x:g{number}-{kind.lower()}{index}>"
        yield f"{node} {RDF.type} {PIMO[kind]} .\n"
        yield f'{node} {NAO.prefLabel} "{_phrase(chance, 6 if kind == "Note" else 2)}" .\n'
        yield from (f"{node} {link} .\n" for link in links)

    def any_of(kind: str, count: int) -> str:
        return f"<urn:x:g{number}-{kind}{chance.randrange(count)}>"

    member = f"{PIMO.partOf} <urn:x:g{number}-project0>"
    yield from thing("Project", 0, f"{PIMO.isRelated} <urn:x:g{(number + 1) % groups}-project0>")
    for kind, count in (("Person", PEOPLE), ("Topic", TOPICS)):
        for index in range(count):
            yield from thing(kind, index, member)
    for kind, count in (("Note", NOTES), ("Document", PAPERS)):
        for index in range(count):
            links = [f"{PIMO.hasTag} {any_of('topic', TOPICS)}"]
            links.append(f"{PIMO.isRelated} {any_of('person', PEOPLE)}")
            if kind == "Document" and papers:
                file = papers / f"half{number % 2}" / f"{number}-{index}.pdf"
                links.append(f"{PIMO.groundingOccurrence} <{file.as_uri()}>")
                if not file.exists():
                    _paper(file)
            yield from thing(kind, index, *links)


def _library(folder: Path, groups: int) -> Path:
    workspace = folder / "workspace"
    if not (folder / "built").exists():
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / "graph.nt").open("w") as file:
            for number in range(groups):
                file.writelines(_group(number, groups, folder / "papers"))
        for step in (("sync", folder / "papers"), ("import", folder / "graph.nt")):
            show(f"{groups} groups: first {step[0]}", cost_of(*step, "--workspace", workspace))
        (folder / "built").touch()
    return workspace


def graph(folder: Path, scale: float, runs: int) -> None:
    groups, walks = round(GROUPS * scale), []
    for name, size in (("tenth", max(groups // 10, 10)), ("full", max(groups, 10))):
        place = folder / f"groups-{size}"
        where = ("--workspace", _library(place, size))
        walks.append(cost_of("dictionary", "--about", ABOUT, "--format", "json", *where, runs=runs))
        show(f"depth-4 dictionary, {name}: {size * 10_000:,} triples", walks[-1])
    show(
        "  full against tenth (target 1.5; full 1 s)", f"{walks[1].seconds / walks[0].seconds:7.2f}"
    )
    commands: dict[str, Sequence[object]] = {
        f"sync of {size * PAPERS // 2} unchanged files (2 s)": (
            "sync",
            place / "papers/half0",
            "--json",
        ),
        "search (0.7 s)": ("search", "harvest", "--json"),
        "selective query (0.5 s)": ("query", QUERY, "--format", "json"),
    }
    for work, command in commands.items():
        show(f"{work}, first time", cost_of(*command, *where))
        show(work, cost_of(*command, *where, runs=runs))


def growth(folder: Path, scale: float, runs: int) -> None:
    """Ten times the usual size may take 12 times the time, and 1 GB."""
    workspace = folder / "growth"
    for times in (1, 10):
        paper = _paper(folder / f"long{times}.pdf", pages=20 * times)
        lines = [line for n in range(times) for line in _group(n, times, None)]
        (folder / "entries.nt").write_text("".join(lines))
        for work, command in (
            (f"sync of {20 * times} pages", ("sync", paper)),
            (f"import of {len(lines):,} triples", ("import", folder / "entries.nt")),
        ):
            show(work, cost_of(*command, "--workspace", workspace, runs=runs, fresh=workspace))


def main() -> None:
    parts = {part.__name__: part for part in (graph, growth)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--keep", type=Path, help="build the library here, and use it again")
    parser.add_argument("--only", choices=parts)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name, part in parts.items():
            if options.only in (None, name):
                part((options.keep or Path(scratch)).resolve(), options.scale, options.runs)


if __name__ == "__main__":
    main()
