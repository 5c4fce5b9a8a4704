"""Time and memory of `semink import` as a generated source grows tenfold.

python -m benchmarks.importing [--entries 2000] [--kinds bib vcf ics vault]
"""

from __future__ import annotations

import argparse
import random
import tempfile
from pathlib import Path

from benchmarks.processes import cost_of, show

SYLLABLES = [start + end for start in "bdfghklmnprstvz" for end in ("a", "en", "il", "or", "u")]
MENTIONS_A_PERSON = 3


class Inventor:
    """Seeded words, and people who recur, now and then under their initial."""

    def __init__(self, entries: int):
        self.random = random.Random(0)
        self._people = [(self.word().title(), self.word().title()) for _ in range(entries)]

    def word(self) -> str:
        return "".join(self.random.choices(SYLLABLES, k=3))

    def words(self, count: int) -> str:
        return " ".join(self.word() for _ in range(count))

    def person(self) -> str:
        given, family = self.random.choice(self._people)
        return f"{given[0]}. {family}" if self.random.random() < 0.2 else f"{given} {family}"


def entry(kind: str, number: int, invent: Inventor) -> str:
    title, text = invent.words(7), invent.words(60)
    people = [invent.person() for _ in range(MENTIONS_A_PERSON)]
    tag, group = f"tag{invent.random.randrange(500)}", invent.random.randrange(300)
    if kind == "bib":
        return (
            f'@article{{k{number}, title={{{title} G{{\\"o}}del}},\n'
            f"author={{{' and '.join(people)}}},\n"
            f"journal={{Journal {group}}}, year=2001, doi={{10.1000/{number}}},\n"
            f"keywords={{{tag}}}, abstract={{{text} 5\\%}}}}\n"
        )
    if kind == "vcf":
        return (
            f"BEGIN:VCARD\nVERSION:3.0\nFN:{people[0]}\nEMAIL:{number}@example.org\n"
            f"ORG:Institute {group}\nTEL:{number}\nCATEGORIES:{tag}\nEND:VCARD\n"
        )
    if kind == "ics":
        guests = "".join(
            f"ATTENDEE;CN={who}:mailto:{who.split()[1]}@example.org\n" for who in people
        )
        return (
            f"BEGIN:VEVENT\nUID:{number}\nSUMMARY:{title}\nDTSTART:20240701T090000Z\n"
            f"LOCATION:Room {group}\n{guests}END:VEVENT\n"
        )
    return f"---\nauthor: {people[0]}\n---\n{text} [[note {number // 2}]] #{tag}\n"


def write_source(folder: Path, kind: str, entries: int) -> Path:
    invent, path = Inventor(entries), folder / f"source.{kind}"
    texts = (entry(kind, number, invent) for number in range(entries))
    if kind == "vault":
        path.mkdir()
        for number, text in enumerate(texts):
            (path / f"note {number}.md").write_text(text)
    else:
        path.write_text("".join(texts))
    return path


def measure(kind: str, entries: int) -> float:
    """Prints a row, and returns the processor's time."""
    with tempfile.TemporaryDirectory() as folder:
        source = write_source(Path(folder), kind, entries)
        cost = cost_of("import", source, "--workspace", Path(folder, "workspace"))
    show(f"import of {entries:,} {kind} entries", cost)
    return cost.cpu_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=2000)
    parser.add_argument("--kinds", nargs="+", default=["bib", "vcf", "ics", "vault"])
    options = parser.parse_args()
    for kind in options.kinds:
        usual, tenfold = (measure(kind, options.entries * times) for times in (1, 10))
        show(f"CPU time for ten times the {kind} entries", f"{tenfold / usual:7.1f} times")


if __name__ == "__main__":
    main()
