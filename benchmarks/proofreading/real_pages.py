"""A thesis chapter as its supervisor marked it.

Three pages come with labels. more_edits.tsv has model-labelled edits for others, of which two were
labelled before any tuning and set aside.
"""

from __future__ import annotations

import csv
import json
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks.processes import output_of, show
from benchmarks.scoring.edits import score_edits
from benchmarks.scoring.measures import Record, Share
from training.data import DATA

CHAPTER = DATA / "proofs" / "thesis-chapter.pdf"


def labelled_parts() -> dict[str, list[Record]]:
    parts = defaultdict(list)
    parts["labelled"] = json.loads(CHAPTER.with_suffix(".labels.json").read_bytes())["edits"]
    with Path(__file__).with_name("more_edits.tsv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, dialect="excel-tab"):
            parts[row["part"]].append({**row, "page": int(row["page"])})
    return parts


def report_real_pages() -> None:
    with tempfile.TemporaryDirectory() as workspace:
        edits = json.loads(output_of("proofread", CHAPTER, "--json", "--workspace", workspace))[
            "edits"
        ]
    for part, labels in labelled_parts().items():
        missed, wrong, given = score_edits(labels, edits, {label["page"] for label in labels})
        made = Share(len(labels) - len(missed), len(labels))
        show(f"Real pages, {part}", f"{made}% of {len(labels)} made; {len(wrong)} of {given} wrong")
