"""A document's annotations as a Markdown note for Obsidian."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from urllib.parse import quote

import yaml

from semink.formats.document import Page
from semink.formats.svg import write_svg
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.exporters.document_export import DocumentExport
from semink.pimo.namespaces import key_of
from semink.pimo.terms import file_iri

INK_FOLDER = "ink"
SURE_CONFIDENCE = 0.5  # below this, a reading is shown with a picture of its ink
LONGEST_NAME_BYTES = 150
INK_MARGIN = 3.0  # points

_MARKUP = re.compile(r"[\\`*\[\]<>|$~^]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)|=(?==)|%(?=%)")
_BLOCK_START = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[-+=]|#+(?:\s|$)))")
_UNFIT_FOR_NAMES = re.compile(r'[\x00-\x1f\x7f\\/:*?"<>|#^\[\]]|%%')
_DEVICE_NAMES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)")


@dataclass(frozen=True)
class VaultNote:
    name: str
    front_matter: str
    sections: Mapping[str, str]
    pictures: Mapping[str, bytes]  # by file name in INK_FOLDER


def vault_note(exported: DocumentExport) -> VaultNote:
    sections, pictures = {key_of(exported.document.iri): _heading(exported)}, {}
    for note in exported.notes:
        picture = f"{key_of(note.iri)}.svg" if _needs_picture(note) else None
        sections[key_of(note.iri)] = _annotation(exported, note, picture)
        if picture:
            pictures[picture] = _drawing(note.found.writing)
    properties = {"title": exported.title, "semink": exported.document.iri}
    front_matter = yaml.safe_dump(properties, allow_unicode=True, sort_keys=False, width=1000)
    name = note_name(exported.title) or "Untitled"
    return VaultNote(name, f"---\n{front_matter}---\n\n", sections, pictures)


def note_name(label: str) -> str:
    """The label as a name that every file system and a wiki link can hold."""
    name = " ".join(_UNFIT_FOR_NAMES.sub(" ", label).split())
    name = name.encode(errors="replace")[:LONGEST_NAME_BYTES].decode(errors="ignore").strip(". ")
    return f"{name} note" if _DEVICE_NAMES.fullmatch(name) else name


def _heading(exported: DocumentExport) -> str:
    path = exported.document.path
    facts = {
        "Authors": _wiki_links(exported.authors),
        "Published": _inline(", ".join(filter(None, [exported.venue, exported.year]))),
        "DOI": exported.doi and f"[{_inline(exported.doi)}](https://doi.org/{quote(exported.doi)})",
        "Topics": _wiki_links(exported.topics),
        "File": f"[{_inline(path.name)}]({file_iri(path).value})",
    }
    listed = "".join(f"- {name}: {value}\n" for name, value in facts.items() if value)
    return f"# {_inline(exported.title)}\n\n{listed}"


def _annotation(exported: DocumentExport, note: StoredAnnotation, picture: str | None) -> str:
    found = note.found
    address = f"{file_iri(exported.document.path).value}#page={found.page}"
    details = [
        f"[p. {_inline(note.page_label or str(found.page))}]({address})",
        found.mark,
        "starred" if found.starred and found.mark != "star" else None,
        "uncertain reading" if picture and note.text else None,
        _wiki_links(exported.links(note)),
    ]
    replies = [
        f"- {_inline(each.author or 'Reply')}: {_inline(each.text)}" for each in found.replies
    ]
    parts = [
        found.quote and f"> {_inline(found.quote.exact)}",
        # "#word" stays live in a note, where it is meant as a tag.
        "\n".join(_escaped(line) for line in (note.text or "").splitlines()),
        picture and f"![Handwriting]({INK_FOLDER}/{picture})",
        "\n".join(replies),
        " \u00b7 ".join(filter(None, details)),
    ]
    return "\n\n".join(part for part in parts if part)


def _needs_picture(note: StoredAnnotation) -> bool:
    return bool(note.found.writing) and (note.confidence or 0) < SURE_CONFIDENCE


def _drawing(strokes: Sequence[Stroke]) -> bytes:
    box = Box.union([stroke.box for stroke in strokes]).grown(INK_MARGIN)
    moved = [replace(stroke, points=stroke.points - (box.x0, box.y0)) for stroke in strokes]
    return write_svg([Page(1, box.width, box.height, moved)])


def _wiki_links(labels: Sequence[str]) -> str:
    return ", ".join(f"[[{name}]]" for name in map(note_name, labels) if name)


def _inline(text: str) -> str:
    return re.sub(r"(?<!\S)#", r"\\#", _escaped(" ".join(text.split())))


def _escaped(line: str) -> str:
    return _BLOCK_START.sub(r"\1\\", _MARKUP.sub(r"\\\g<0>", line.strip()))
