"""A folder of Markdown notes that link to each other, and lone notes."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import InputError
from semink.pimo.imported import Imported
from semink.pimo.importers.draft import Draft, email_address, web_page
from semink.pimo.importers.markdown import WIKI_LINK, Note, link_target, parse_note
from semink.pimo.importers.minting import MINTED, Kind, label_key, mint
from semink.pimo.importers.names import parse_name, split_names
from semink.pimo.namespaces import NAO, NIE, PIMO, SEMINK
from semink.pimo.terms import file_iri
from semink.text.decoding import read_text

LARGEST_NOTE_BYTES = 20_000_000

# A note's category, type, tag or folder can say that it stands for a thing.
_PEOPLE = {"people", "person", "persons", "contact", "contacts"}
_EVENTS = {"event", "events", "meeting", "meetings", "conferences"}
_NAMED: dict[Kind, re.Pattern[str]] = {
    "organization": re.compile("compan(y|ies)|organi[sz]ations?"),
    "place": re.compile("places?|locations?|cit(y|ies)"),
    "project": re.compile("projects?"),
}
# Properties that say what they point to: the relation, and the kind of a target without a note.
_RELATIONS: list[tuple[re.Pattern[str], NamedNode, Kind | None]] = [
    (re.compile("authors?"), NAO.creator, None),
    (re.compile("people|person|attendees|guests?|hosts?"), PIMO.isRelated, None),
    (re.compile("org|organi[sz]ation|company"), PIMO.isRelated, "organization"),
    (re.compile("loc|location|place"), PIMO.hasLocation, "place"),
    (re.compile("projects?"), PIMO.partOf, "project"),
    (re.compile("topics?"), NAO.hasTopic, "topic"),
]
_DOCUMENT = re.compile(f"{MINTED}document:[0-9a-f]+")
_NOT_A_NOTE = re.compile(
    r"\.(a?png|jpe?g|gif|svg|webp|avif|bmp|tiff?|heic|mp[34]|m4[av]|wav|og[gv]|opus|flac|3gp|webm|mkv"
    r"|mov|base|canvas|excalidraw|pdf|epub|docx?|xlsx?|pptx?|csv|zip)$"
)
# The export writes these of a document, which the graph knows better than its note does.
_EXPORTED = {"authors", "year", "venue", "doi", "arxiv", "citekey", "cites", "topics"}


def read_vault(folder: Path, files: Iterable[Path]) -> Imported:
    draft = Draft(folder)
    notes = []
    for path in files:
        try:
            notes.append(parse_note(read_text(path, LARGEST_NOTE_BYTES), path))
        except InputError as error:
            draft.problems.append(error)
    return _Vault(draft, folder, notes).imported()


def read_note(text: str, path: Path) -> Imported:
    return _Vault(Draft(path), path.parent, [parse_note(text, path)]).imported()


def read_plain_text(text: str, path: Path) -> Imported:
    draft = Draft(path)
    node = draft.thing(_note_iri(path), path.stem, PIMO.Note)
    draft.add(node, NIE.plainTextContent, text)
    draft.add(node, NIE.isStoredAs, file_iri(path.resolve()))
    return draft.finish("text")


class _Vault:
    def __init__(self, draft: Draft, folder: Path, notes: Sequence[Note]):
        self._draft, self._folder, self._notes = draft, folder, notes
        self._by_path = {_path_key(note.path): self._declare(note) for note in notes}
        # Every way to name a note; where several share a name, the one nearest the top has it.
        self._by_name: dict[str, NamedNode] = {}
        for note in sorted(notes, key=lambda note: len(note.path.parts)):
            parts = _path_key(note.path).split("/")
            for start in range(len(parts)):
                self._by_name.setdefault("/".join(parts[start:]), self._node(note))
        for note in notes:
            for name in [_title(note), *_aliases(note)]:
                self._by_name.setdefault(name.casefold(), self._node(note))

    def imported(self) -> Imported:
        for note in self._notes:
            self._describe(note, self._node(note))
        return self._draft.finish("Markdown notes")

    def _node(self, note: Note) -> NamedNode:
        return self._by_path[_path_key(note.path)]

    def _folders(self, note: Note) -> list[str]:
        return [name.lower() for name in note.path.relative_to(self._folder).parts[:-1]]

    def _declare(self, note: Note) -> NamedNode:
        title = _title(note)
        folders = self._folders(note)
        said = map(_shown, note.values("type", "category", "categories", "tags"))
        words = {*(word.lower().lstrip("#") for word in said), *folders[-1:]}
        if "templates" in folders or title.lower() in words | {"index", "readme"}:
            words = set()
        thing = self._draft.agent(parse_name(title)) if words & _PEOPLE else None
        for kind, pattern in _NAMED.items():
            if not thing and any(map(pattern.fullmatch, words)):
                thing = self._draft.named(kind, title)
        classes = [PIMO.Note, PIMO.Event] if words & _EVENTS else [PIMO.Note]
        return thing or self._draft.thing(_note_iri(note.path), title, *classes)

    def _describe(self, note: Note, node: NamedNode) -> None:
        draft = self._draft
        if note.problem:
            draft.problems.append(note.problem)
        draft.add(node, NIE.plainTextContent, note.text)
        draft.add(node, NIE.isStoredAs, file_iri(note.path.resolve()))
        others = [note.path.stem, *_aliases(note)]
        title = label_key(_title(note))
        draft.add(node, NAO.altLabel, *(name for name in others if label_key(name) != title))
        if "templates" in self._folders(note):
            return  # its properties are blanks to fill in, and say nothing of the template
        listed = [tag for tags in note.values("tags", "tag") for tag in re.split(r",|\s#", tags)]
        draft.tag(node, [_shown(tag.strip()).lstrip("#") for tag in listed] + note.tags)
        for key, values in note.properties.items():
            for value in () if key in _EXPORTED and "semink" in note.properties else values:
                self._add_property(note, node, key, value)
        linked = [self._linked(note, name) or self._topic(name) for name in note.wiki_links]
        linked += [self._linked(note, to) for to in note.file_links]
        draft.add(node, PIMO.isRelated, *(other for other in linked if other != node))

    def _add_property(self, note: Note, node: NamedNode, key: str, value: str) -> None:
        draft = self._draft
        links = [link_target(inside) for inside in WIKI_LINK.findall(value)]
        for pattern, relation, kind in _RELATIONS:
            if pattern.fullmatch(key):
                names = links or ([value] if kind else [name.label for name in split_names(value)])
                for name in names:
                    draft.add(node, relation, self._linked(note, name) or self._new(kind, name))
                return
        if key in ("tags", "tag", "title", "aliases", "alias"):
            return
        if links:
            draft.add(
                node, PIMO.isRelated, *(self._linked(note, n) or self._topic(n) for n in links)
            )
        elif key == "email" and (address := email_address(value)):
            draft.email(node, address)
        elif page := web_page(value):
            draft.add(node, SEMINK.webPage, page)
        elif key in ("description", "summary", "abstract"):
            draft.add(node, NAO.description, value)
        elif key in ("keywords", "keyword"):
            draft.tag(node, value.split(","))
        elif key == "semink" and _DOCUMENT.fullmatch(value):  # the note is an export of it
            draft.add(NamedNode(value), PIMO.occurrence, node)
        elif key == "date":
            draft.add(node, SEMINK.date, value)
        else:
            draft.add(node, SEMINK.frontMatter, f"{key}: {value}")

    def _linked(self, note: Note, name: str) -> NamedNode | None:
        """By its path from this note or from the vault's root, or else by its name alone."""
        for folder in (note.path.parent, self._folder)[name.startswith("/") :]:
            if found := self._by_path.get(_path_key(folder / name.lstrip("/"))):
                return found
        return self._by_name.get(_path_key(Path(name)).lstrip("/"))

    def _new(self, kind: Kind | None, name: str) -> NamedNode | None:
        name = name.rpartition("/")[2].removesuffix(".md")
        return self._draft.named(kind, name) if kind else self._draft.agent(parse_name(name))

    def _topic(self, name: str) -> NamedNode | None:
        """A link to a note that is not yet written still says what this one is about."""
        return None if _NOT_A_NOTE.search(name.lower()) else self._new("topic", name)


def _title(note: Note) -> str:
    """Obsidian names a note by its file; Foam names the file in lower case after the heading."""
    stem = note.path.stem
    is_slug = " " not in stem and stem.islower()
    return "".join(note.values("title")[:1]) or (is_slug and note.heading) or stem


def _aliases(note: Note) -> list[str]:
    listed = [alias.strip() for value in note.values("alias") for alias in value.split(",")]
    return note.values("aliases") + listed


def _shown(value: str) -> str:
    return WIKI_LINK.sub(lambda link: link_target(link[1]), value)


def _note_iri(path: Path) -> NamedNode:
    return mint("note", label_key(path.stem), str(path.resolve()))


def _path_key(path: Path) -> str:
    plain = unicodedata.normalize("NFC", os.path.normpath(path)).replace(os.sep, "/")
    return re.sub(r"\.(md|markdown)$", "", plain.casefold())
