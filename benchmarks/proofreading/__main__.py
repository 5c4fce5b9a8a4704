"""python -m benchmarks.proofreading [PART ...] [--pages N] [--half H]"""

from __future__ import annotations

import argparse
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.proofreading.loose_pages import LooseComposer
from benchmarks.proofreading.material import Material, load
from benchmarks.proofreading.print_pages import PrintComposer
from benchmarks.proofreading.real_pages import report_real_pages
from benchmarks.proofreading.scoring import Verdict, judge_print, judge_written
from benchmarks.proofreading.written_pages import WrittenComposer
from semink.analysis.corrections.finding import find_corrections
from semink.analysis.sorted_ink import find_lines
from semink.formats.reading import read_document
from semink.formats.samples import read_samples
from semink.handwriting.recognizer import Recognizer
from semink.ink.stroke import Stroke
from semink.proofread.printed.document import proofread_document
from semink.proofread.written.document import tidy_document
from training.data import DATA

PARTS = ("real", "loose", "print", "handwriting", "uncorrected")


def on_print(material: Material, seed: int, reader: Recognizer) -> tuple[list[Verdict], int]:
    document, meant = PrintComposer(material, seed).compose()
    return judge_print(meant, proofread_document(document, reader))


def on_loose_draft(material: Material, seed: int, reader: Recognizer) -> tuple[list[Verdict], int]:
    """Here an edit counts as found if it is made or offered."""
    document, meant = LooseComposer(material, seed).compose()
    proof = proofread_document(document, reader)
    made, wrong = judge_print(meant, proof)
    either, _ = judge_print(meant, replace(proof, edits=proof.edits + proof.offered))
    return [replace(a, found=b.found) for a, b in zip(made, either, strict=True)], wrong


def in_handwriting(material: Material, seed: int, reader: Recognizer) -> tuple[list[Verdict], int]:
    composer = WrittenComposer(material, seed)
    document = composer.compose()
    return judge_written(composer, document, tidy_document(document, reader))


def report(title: str, columns: str, pages: Iterable[tuple[list[Verdict], int]]) -> None:
    kinds: dict[str, list[Verdict]] = defaultdict(list)
    strays = 0
    for verdicts, unmeant in pages:
        strays += unmeant
        for verdict in verdicts:
            kinds[verdict.kind.split(",")[0]].append(verdict)
    print(f"\n{title}\n{'':22} marks  {columns}")
    for kind, verdicts in sorted(kinds.items()):
        _print_row(kind, verdicts)
    _print_row("all", [verdict for verdicts in kinds.values() for verdict in verdicts])
    print(f"edits of a wrong action or place, or that nobody meant: {strays}")


def _print_row(kind: str, verdicts: Sequence[Verdict]) -> None:
    found, right = sum(v.found for v in verdicts), sum(v.right for v in verdicts)
    print(f"{kind:22}{len(verdicts):6}{found / len(verdicts):8.1%}{right / len(verdicts):8.1%}")


def report_uncorrected(reader: Recognizer) -> None:
    samples = read_samples(DATA / "handwriting" / "iam-test.jsonl.xz")
    lines = (find_lines([Stroke(points) for points in sample.strokes]) for sample in samples)
    changed = sum(bool(find_corrections(found).corrections) for found in lines)
    print(f"\nLines of iam-test that tidy changes: {changed} of {len(samples)}")
    for path in sorted((DATA / "annotated").glob("*.pdf")):
        proof = proofread_document(read_document(path), reader)
        print(f"{len(proof.edits)} edits, {len(proof.unresolved)} unresolved: {path.name}")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; default: all")
    parser.add_argument("--pages", type=int, default=200)
    parser.add_argument("--half", choices=["tuning", "reporting"], default="reporting")
    parser.add_argument("--cache", type=Path, default=Path(tempfile.gettempdir()) / "semink-unipen")
    options = parser.parse_args()
    parts, seeds, reader = options.parts or PARTS, range(options.pages), Recognizer()
    if unknown := set(parts).difference(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    if "real" in parts:
        report_real_pages()
    material = load(options.half, options.cache)
    if "loose" in parts:
        pages = (on_loose_draft(material, seed, reader) for seed in seeds)
        report("Loosely marked drafts", " found    made", pages)
    if "print" in parts:
        pages = (on_print(material, seed, reader) for seed in seeds)
        report("Composed printed pages", " place    text", pages)
    if "handwriting" in parts:
        pages = (in_handwriting(material, seed, reader) for seed in seeds)
        report("Composed handwritten pages", "action strokes", pages)
    if "uncorrected" in parts:
        report_uncorrected(reader)


if __name__ == "__main__":
    main()
