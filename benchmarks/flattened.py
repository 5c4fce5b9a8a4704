"""What flattening costs in word accuracy, and how often unmarked PDFs get invented marks.

Run: python -m benchmarks.flattened [STYLE...]
"""

from __future__ import annotations

import json
import sys
import tempfile
from pathlib import Path

from benchmarks.processes import output_of, show
from semink.extraction.paths.marks import lift_marks
from semink.handwriting.accuracy import errors, scored_words
from semink.ink.box import Box
from semink.page.pdfium import Frame, open_page, open_pdf
from tests.pdf.flatten import STYLES, flattened
from training.data import DATA


def word_accuracy(paper: Path, labels: Path) -> str:
    """Each labelled note, formulas aside, against the best reading that overlaps it."""
    with tempfile.TemporaryDirectory() as workspace:
        [document] = json.loads(output_of("sync", paper, "--json", "--workspace", workspace))[
            "documents"
        ]
    notes = [note for note in document["annotations"] if note["handwritten"] and note["text"]]
    words = wrong = 0
    for label in json.loads(labels.read_text("utf-8"))["notes"]:
        if not label["maths"]:
            meant = scored_words(label["text"])
            misses = [
                errors(meant, scored_words(note["text"]))
                for note in notes
                if note["page"] == label["page"]
                and Box(*note["box"]).shared_area(Box(*label["box"]))
            ]
            words += len(meant)
            wrong += min([len(meant), *misses])
    return f"{100 * (1 - wrong / words):.1f}% of {words} words"


def paper_of(labels: Path) -> Path:
    return labels.with_name(Path(json.loads(labels.read_text("utf-8"))["file"]).name)


def measure_reading(style_names: list[str]) -> None:
    for labels in sorted(DATA.glob("flattened/*.labels.json")):
        show(f"{labels.name}, as its app flattened it", word_accuracy(paper_of(labels), labels))
    for labels in sorted(DATA.glob("annotated/*.labels.json")):
        show(f"{labels.name}, not flattened", word_accuracy(paper_of(labels), labels))
        for style in STYLES:
            if style.__name__ in style_names or not style_names:
                with tempfile.TemporaryDirectory() as folder:
                    flat = Path(folder, "flat.pdf")
                    flat.write_bytes(flattened(paper_of(labels), style))
                    show(f"{labels.name}, {style.__name__}", word_accuracy(flat, labels))


def has_flattened_marks(path: Path) -> bool:
    with open_pdf(path, path.read_bytes()) as pdf:
        for number in range(1, len(pdf) + 1):
            with open_page(pdf, number) as page:
                marks = lift_marks(page, Frame.of(page))
            if marks.strokes or marks.tool_marks:
                return True
    return False


def main() -> None:
    paths = sorted(DATA.glob("layout/**/*.pdf"))
    show(
        "Unmarked PDFs with an invented mark",
        f"{sum(map(has_flattened_marks, paths))} of {len(paths)}",
    )
    measure_reading(sys.argv[1:])


if __name__ == "__main__":
    main()
