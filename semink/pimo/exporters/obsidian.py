"""A document's annotations as a Markdown note for Obsidian."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from urllib.parse import quote

from semink.formats.document import Page
from semink.formats.svg import write_svg
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.exporters.document_export import DocumentExport
from semink.pimo.exporters.wiki_links import Names, escaped, inline
from semink.pimo.meaning.kinds import colour_name
from semink.pimo.namespaces import key_of
from semink.pimo.terms import file_iri

INK_FOLDER = "ink"
SURE_CONFIDENCE = 0.5  # below this, a reading is shown with a picture of its ink
INK_MARGIN = 3.0  # points

_EDITS = {"insert": "insertion", "replace": "replacement"}


@dataclass(frozen=True)
class Surroundings:
    """What only the document's file can tell of its annotations, by their IRIs."""

    chapters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # in their order
    areas: Mapping[str, str] = field(default_factory=dict)  # names of pictures in INK_FOLDER


@dataclass(frozen=True)
class VaultNote:
    properties: Mapping[str, object]
    sections: Mapping[str, str]
    pictures: Mapping[str, bytes]  # of ink, by file name in INK_FOLDER


def vault_note(exported: DocumentExport, names: Names, around: Surroundings) -> VaultNote:
    def links(things: Sequence[str]) -> list[str]:
        return [names.link(iri, exported.labels[iri]) for iri in things]

    iri, pictures = exported.document.iri, {}
    authors, topics, cited = map(links, (exported.authors, exported.topics, exported.cited))
    sections = {key_of(iri): _heading(exported, authors, topics, cited)}
    places = {note: place for place, note in enumerate(around.chapters)}
    for note in sorted(exported.notes, key=lambda note: places.get(note.iri, -1)):
        titles = around.chapters.get(note.iri, ())
        for depth, title in enumerate(titles, 1):
            sections.setdefault(key_of(iri, *titles[:depth]), f"#{'#' * depth} {inline(title)}")
        ink = f"{key_of(note.iri)}.svg" if _needs_picture(note) else None
        shown = {"Framed area": around.areas.get(note.iri), "Handwriting": ink}
        sections[key_of(note.iri)] = _annotation(exported, note, shown, links(note.links))
        if ink:
            pictures[ink] = _drawing(note.found.writing)
    year = exported.year
    properties = {
        "title": exported.title,
        "semink": iri,
        "citekey": exported.citation_key,
        "authors": authors,
        "year": int(year) if year and year.isdecimal() else year,
        "venue": exported.venue,
        "doi": exported.doi,
        "arxiv": exported.arxiv,
    }
    return VaultNote({key: v for key, v in properties.items() if v}, sections, pictures)


def _heading(
    exported: DocumentExport, authors: Sequence[str], topics: Sequence[str], cited: Sequence[str]
) -> str:
    path = exported.document.path
    facts = {
        "Authors": ", ".join(authors),
        "Published": inline(", ".join(filter(None, [exported.venue, exported.year]))),
        "DOI": exported.doi and f"[{inline(exported.doi)}](https://doi.org/{quote(exported.doi)})",
        "Topics": ", ".join(topics),
        "File": f"[{inline(path.name)}]({file_iri(path).value})",
    }
    listed = "".join(f"- {name}: {value}\n" for name, value in facts.items() if value)
    works = "".join(f"  - {link}\n" for link in cited)
    return f"# {inline(exported.title)}\n\n{listed}" + (works and f"- Cites:\n{works}")


def _annotation(
    exported: DocumentExport,
    note: StoredAnnotation,
    pictures: Mapping[str, str | None],
    links: Sequence[str],
) -> str:
    found = note.found
    address = f"{file_iri(exported.document.path).value}#page={found.page}"
    is_uncertain = pictures["Handwriting"] and note.text
    details = [
        f"[p. {inline(note.page_label or str(found.page))}]({address})",
        found.mark,
        _EDITS.get(found.edit or ""),
        "starred" if found.starred and found.mark != "star" else None,
        "uncertain reading" if is_uncertain else None,
        ", ".join(links),
        colour_name(found.color),
        found.author and inline(found.author),
        found.created.date().isoformat() if found.created else None,
    ]
    replies = [f"- {inline(each.author or 'Reply')}: {inline(each.text)}" for each in found.replies]
    parts = [
        _quote(note),
        _text(note, exported.tasks.get(note.iri, ())),
        *(f"![{what}]({INK_FOLDER}/{name})" for what, name in pictures.items() if name),
        "\n".join(replies),
        " \u00b7 ".join(filter(None, details)),
    ]
    return "\n\n".join(part for part in parts if part)


def _quote(note: StoredAnnotation) -> str | None:
    if not (passage := note.found.quote):
        return None
    if note.found.edit == "insert":  # one word is too little to find the place by
        return f"> {inline(f'{passage.prefix}{passage.exact} ‸{passage.suffix}')}"
    return f"> {inline(passage.exact)}"


def _text(note: StoredAnnotation, tasks: Sequence[str]) -> str:
    lines = [escaped(line) for line in (note.text or "").splitlines()]
    if note.found.edit and lines:
        lines[0] = f"{'Insert' if note.found.edit == 'insert' else 'Replace with'}: {lines[0]}"
    boxes = [f"- [ ] {inline(task)}" for task in tasks]
    return "\n\n".join(filter(None, ["\n".join(lines), "\n".join(boxes)]))


def _needs_picture(note: StoredAnnotation) -> bool:
    return bool(note.found.writing) and (note.confidence or 0) < SURE_CONFIDENCE


def _drawing(strokes: Sequence[Stroke]) -> bytes:
    box = Box.union([stroke.box for stroke in strokes]).grown(INK_MARGIN)
    moved = [replace(stroke, points=stroke.points - (box.x0, box.y0)) for stroke in strokes]
    return write_svg([Page(1, box.width, box.height, moved)])
