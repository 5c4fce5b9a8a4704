"""Other people's pages, by file and by group: python -m benchmarks.pages

Every third file of each group is set aside. Nothing is tuned on those, and they are reported apart.
"""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from benchmarks.processes import show, synced
from benchmarks.scoring.measures import Record
from benchmarks.scoring.pages import PageScores, group_of, score_file
from training.data import DATA


def labelled_files(folder: Path) -> list[Record]:
    return [json.loads(path.read_bytes()) for path in sorted(folder.glob("*.labels.json"))]


def set_aside(truths: Sequence[Record]) -> set[str]:
    groups = defaultdict(list)
    for truth in truths:
        groups[group_of(truth)].append(truth["file"])
    return {name for names in groups.values() for name in names[2::3]}


def print_table(truths: Sequence[Record], documents: dict[str, Record]) -> None:
    """A file that was refused counts as read with no words."""
    aside, rows, sums = set_aside(truths), {}, defaultdict(PageScores)
    for truth in truths:
        name, group = truth["file"], group_of(truth)
        rows[name] = score_file(truth, documents.get(name, {}).get("annotations", []))
        part = "set aside" if name in aside else "developed on"
        for total in (group, f"{group}, {part}", "all", f"all, {part}"):
            sums[total] = sums[total].plus(rows[name])
    print(f"{'':32}{'words':>7}", *(f"{name:>6}" for name in PageScores._fields))
    for name, scores in [*rows.items(), *sorted(sums.items())]:
        print(f"{name:32}{scores.found.whole:7}", *(f"{share!s:>6}" for share in scores))


def print_silence(data: Path) -> None:
    """An inked page must give an annotation or a warning, and a clean one neither."""
    documents = synced(data / "pool")
    labels = json.loads((data / "pool" / "pool.labels.json").read_bytes())
    inked = [documents.get(label["file"], {}) for label in labels if label["inked"]]
    clean = [documents[label["file"]] for label in labels if not label["inked"]]
    clean += synced(data / "layout").values()
    silent = [each for each in inked if not each.get("annotations") and not each.get("warnings")]
    show("Inked pages with no annotation and no warning", f"{len(silent)} of {len(inked)}")
    for key in ("annotations", "warnings"):
        names = [Path(each["path"]).name for each in clean if each[key]]
        show(f"Clean files with {key}", f"{len(names)} of {len(clean)} {' '.join(names)}")


def main() -> None:
    print_table(labelled_files(DATA / "pages"), synced(DATA / "pages"))
    print_silence(DATA)


if __name__ == "__main__":
    main()
