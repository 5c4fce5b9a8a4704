"""Layout analysis and search by layout: python -m benchmarks.layouts

The pages and their labels are DP-Bench's (Upstage). In order of name, the first, third, ... page is
for tuning, and the others are reported. Queries and scans are simulated.
"""

from __future__ import annotations

import argparse
import io
import json
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageFilter

from semink.ink.box import Box
from semink.layout.blocks import Block, BlockType
from semink.layout.scans import scan_parts
from semink.layout.segment import find_blocks
from semink.search.layouts.method import Method
from semink.search.layouts.ranking import Query, describe, descriptions_from, rank
from semink.workspace.layouts.sources import open_source
from training.data import DATA

TYPES = {"Table": BlockType.TABLE, "Figure": BlockType.IMAGE, "Chart": BlockType.GRAPHIC}
CONFUSED = {BlockType.IMAGE: BlockType.GRAPHIC, BlockType.GRAPHIC: BlockType.IMAGE}
QUERIES_PER_PAGE = 20
SCAN_PIXELS = 1750  # A4 at 150 dots an inch
Layouts = dict[Path, list[Block]]


def read_labels(folder: Path) -> Layouts:
    pages = json.loads((folder / "blocks.json").read_text())
    return {
        folder / name: [
            Block(TYPES.get(b["category"], BlockType.TEXT), Box(*b["box"])) for b in blocks
        ]
        for name, blocks in sorted(pages.items())
    }


def from_objects(path: Path) -> list[Block]:
    return open_source(path).blocks(1)


def from_render(path: Path) -> list[Block]:
    return find_blocks(scan_parts(open_source(path).picture(1, SCAN_PIXELS)))


def from_rough_scan(path: Path) -> list[Block]:
    """Askew by up to a degree, blurred, greyish, grainy, and saved as JPEG."""
    random = np.random.default_rng(list(path.name.encode()))
    page = open_source(path).picture(1, SCAN_PIXELS)
    page = page.rotate(random.uniform(-1, 1), Image.Resampling.BICUBIC, fillcolor="white")
    levels = np.asarray(page.filter(ImageFilter.GaussianBlur(0.5))) * 0.94
    levels += random.normal(0, 4, (page.height, page.width, 1))
    file = io.BytesIO()
    Image.fromarray(levels.clip(0, 255).astype(np.uint8)).save(file, "JPEG", quality=75)
    return find_blocks(scan_parts(Image.open(file)))


def _painted(blocks: list[Block]) -> np.ndarray:
    canvas = np.full((500, 500), -1)
    for block in sorted(blocks, key=lambda block: -block.box.area):
        x0, y0, x1, y1 = (round(edge * 500) for edge in block.box)
        canvas[y0:y1, x0:x1] = block.type.ordinal
    return canvas


def area_typed_rightly(labels: Layouts, found: Layouts) -> float:
    """Labelled area that no block covers counts as wrong."""
    pairs = [(_painted(labels[page]), _painted(found[page])) for page in labels]
    right = sum(((meant == got) & (meant >= 0)).sum() for meant, got in pairs)
    return float(right / sum((meant >= 0).sum() for meant, _ in pairs))


def figures_found(labels: Layouts, found: Layouts, confusing: bool = False) -> tuple[int, int]:
    """A table or a picture is found if a block of its type shares half of their joint area."""

    def answers(block: Block, label: Block) -> bool:
        shared = block.box.shared_area(label.box)
        typed = block.type is label.type or (confusing and CONFUSED.get(block.type) is label.type)
        return typed and shared >= (block.box.area + label.box.area - shared) / 2

    hits = [
        any(answers(block, label) for block in found[page])
        for page in labels
        for label in labels[page]
        if label.type is not BlockType.TEXT
    ]
    return sum(hits), len(hits)


def remembered(
    blocks: list[Block], random: Generator, most: int = 5, noise: float = 0.04
) -> list[Block]:
    large = sorted((b for b in blocks if b.box.area > 0.02), key=lambda b: -b.box.area)[:most]
    corners = [np.reshape(block.box, (2, 2)) + random.normal(0, noise, (2, 2)) for block in large]
    return [Block(b.type, Box.around(c.clip(0, 1))) for b, c in zip(large, corners, strict=True)]


def half_remembered(blocks: list[Block], random: Generator) -> list[Block]:
    """Three blocks, twice the noise, and images and graphics swapped half the time."""
    return [
        Block(
            CONFUSED.get(block.type, block.type) if random.random() < 0.5 else block.type, block.box
        )
        for block in remembered(blocks, random, most=3, noise=0.08)
    ]


def share_in_first_five(
    labels: Layouts,
    found: Layouts,
    method: Method,
    recall: Callable[[list[Block], Generator], list[Block]] = remembered,
) -> float:
    """For pages that hold more than text."""
    pages, random = list(found), np.random.default_rng(0)
    descriptions = descriptions_from([describe(found[page]) for page in pages])
    return statistics.mean(
        page
        in [pages[hit.row] for hit in rank(Query(recall(blocks, random)), descriptions, method, 5)]
        for page, blocks in labels.items()
        if any(block.type is not BlockType.TEXT for block in blocks)
        for _ in range(QUERIES_PER_PAGE)
    )


def ranking_milliseconds(found: Layouts, count: int) -> Iterator[tuple[Method, float, float]]:
    """Median time and CPU time of five-block queries, among noisy copies of the real layouts."""
    random = np.random.default_rng(0)
    layouts = [blocks for blocks in found.values() if len(remembered(blocks, random)) == 5]
    copies = [describe(remembered(blocks, random, most=16)) for blocks in layouts * 20]
    descriptions = descriptions_from([copies[row % len(copies)] for row in range(count)])
    for method in Method:
        times = []
        for blocks in layouts[:21]:
            query = Query(remembered(blocks, random))
            start = np.array([time.perf_counter(), time.process_time()])
            rank(query, descriptions, method, 10)
            times.append((time.perf_counter(), time.process_time()) - start)
        yield method, *(1000 * np.median(times, axis=0))


def report(title: str, labels: Layouts, found: Layouts) -> None:
    print(f"{title}: {len(labels)} labelled pages among {len(found)}")
    print(f"  labelled area with the right type: {area_typed_rightly(labels, found):.1%}")
    print("  tables and pictures found: {} of {}".format(*figures_found(labels, found)), end="")
    print(f"; {figures_found(labels, found, confusing=True)[0]} if image and graphic are one type")
    for recall in (remembered, half_remembered):
        shares = (f"{m} {share_in_first_five(labels, found, m, recall):.1%}" for m in Method)
        print(f"  in the first five, {recall.__name__.replace('_', ' ')}: {', '.join(shares)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tuning", action="store_true", help="score the tuning half")
    parser.add_argument("--no-scans", action="store_true", help="skip the slow part")
    parser.add_argument("--layouts", type=int, default=50_000, help="how many to rank for speed")
    options = parser.parse_args()
    labels = read_labels(DATA / "layout" / "labelled")
    pages = [*labels, *sorted((DATA / "layout" / "assorted").rglob("*.pdf"))]
    half = dict(list(labels.items())[0 if options.tuning else 1 :: 2])
    start = time.process_time()
    found = {page: from_objects(page) for page in pages}
    print(f"analysis: {1000 * (time.process_time() - start) / len(pages):.0f} ms of CPU a page")
    report("PDF objects", half, found)
    for method, elapsed, cpu in ranking_milliseconds(found, options.layouts):
        print(
            f"ranking {options.layouts:,} layouts, {method}: {elapsed:.0f} ms, {cpu:.0f} ms of CPU"
        )
    if not options.no_scans:
        report("clean scans", half, {page: from_render(page) for page in pages})
        report("rough scans", half, {page: from_rough_scan(page) for page in pages})


if __name__ == "__main__":
    main()
