"""How many of a Supernote's own words semink finds: python -m benchmarks.supernote"""

from __future__ import annotations

from pathlib import Path

from benchmarks.processes import show
from benchmarks.scoring.measures import Share, recall, words_in
from semink.analysis.pages import analyze_page
from semink.formats.reading import read_document
from semink.handwriting.recognizer import Recognizer
from training.data import DATA


def device_words_found(data: Path, with_transcript: bool) -> Share:
    """On the English pages that the device has read, with no wordlist."""
    found = Share()
    for path in sorted((data / "supernote").glob("*.note")):
        if b"<FILE_RECOGN_LANGUAGE:en_" not in path.read_bytes():
            continue
        for page in (page for page in read_document(path).pages if page.transcript):
            wanted = words_in(*(word.text for word in page.transcript))
            page.transcript = page.transcript if with_transcript else []
            notes = analyze_page(page, Recognizer()).annotations
            found += recall(wanted, words_in(*(note.text for note in notes)))
    return found


if __name__ == "__main__":
    for name, used in [("With the device's reading", True), ("From strokes alone", False)]:
        share = device_words_found(DATA, used)
        show(name, f"{share}% of {share.whole} words")
