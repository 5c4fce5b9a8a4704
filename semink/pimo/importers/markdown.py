"""One Markdown note as Obsidian and Foam understand it: front matter, links, tags and text."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from urllib.parse import unquote

import yaml
from markdown_it import MarkdownIt
from markdown_it.common.utils import normalizeReference
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from semink.errors import InputError
from semink.pimo.exporters.sections import without_sections

LONGEST_FRONT_MATTER = 100_000  # characters

WIKI_LINK = re.compile(r"!?\[\[([^\[\]\n]{1,500})\]\]")

_FRONT_MATTER = re.compile(r"---[ \t]*\n(.*?)^(?:---|\.\.\.)[ \t]*$", re.DOTALL | re.MULTILINE)
_PLACEHOLDER = re.compile(r"\{\{[^{}\n]*\}\}|<%[^%\n]*%>")  # in templates, and not YAML
_BARE_LINKS = re.compile(r"^([^:\n]+:[ \t]+|[ \t]*- )(\[\[[^\"\n]*\]\])[ \t]*$", re.MULTILINE)
_TAG = re.compile(r"(?<!\S)#([\w/-]+)")
_SCHEME = re.compile(r"[A-Za-z][\w+.-]*:|#|//")


@dataclass
class Note:
    path: Path
    properties: Mapping[str, list[str]] = field(default_factory=dict)  # keys in lower case
    heading: str = ""  # a first-level heading that opens the note
    text: str = ""
    wiki_links: list[str] = field(default_factory=list)
    file_links: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    problem: InputError | None = None

    def values(self, *keys: str) -> list[str]:
        return [value for key in keys for value in self.properties.get(key, ())]


def parse_note(text: str, path: Path) -> Note:
    note = Note(path)
    if front := _FRONT_MATTER.match(text):
        text = text[front.end() :]
        try:
            note.properties = _properties(front[1], path)
        except InputError as error:
            note.problem = error
    # What semink exported is in the graph already, and may be a misreading.
    tokens = _parser().parse(without_sections(text))
    paragraphs = [_read_inline(token, note) for token in tokens if token.type == "inline"]
    if tokens and tokens[0].tag == "h1":
        note.heading = paragraphs[0]
    note.text = "\n\n".join(filter(None, paragraphs))
    return note


def link_target(inside: str) -> str:
    """The note that "[[folder/Note#Heading|shown]]" names."""
    return re.split(r"\\?\||#", inside)[0].strip()


def _properties(source: str, path: Path) -> dict[str, list[str]]:
    if len(source) > LONGEST_FRONT_MATTER:
        raise InputError(path, f"front matter over {LONGEST_FRONT_MATTER} characters is skipped", 1)
    try:
        # This loader keeps every value as text: "no" is not false, and 1.10 is not 1.1.
        found = yaml.load(_BARE_LINKS.sub(r'\1"\2"', _PLACEHOLDER.sub("", source)), yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError, ValueError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        cause = f"the front matter is not YAML: {getattr(error, 'problem', 'it cannot be read')}"
        raise InputError(path, cause, mark.line + 2 if mark else 1) from error
    return {
        key.lower(): [
            item.strip()
            for item in (value if isinstance(value, list) else [value])
            if isinstance(item, str) and item.strip()
        ]
        for key, value in (found.items() if isinstance(found, dict) else ())
    }


def _read_inline(block: Token, note: Note) -> str:
    """Gathers a paragraph's links and tags into `note`, and returns its words."""
    pieces = []
    for token in block.children or ():
        if token.type == "wiki_link":
            note.wiki_links.append(_linked_file(token) or link_target(token.content))
            if token.markup != "!":
                pieces.append(token.content.rpartition("|")[2])
        elif token.type in ("link_open", "image"):  # an image may embed a note
            note.file_links += filter(None, [_linked_file(token)])
        elif token.type in ("softbreak", "hardbreak"):
            pieces.append("\n")
        elif token.type in ("text", "text_special", "code_inline"):
            pieces.append(token.content)
        if token.type == "text":
            note.tags += [tag for tag in _TAG.findall(token.content) if tag.strip("0123456789/-")]
    return "".join(pieces).strip()


def _linked_file(link: Token) -> str:
    address = str(link.attrs.get("href") or link.attrs.get("src", ""))
    return "" if _SCHEME.match(address) else unquote(address.partition("#")[0])


def _wiki_link(state: StateInline, silent: bool) -> bool:
    found = WIKI_LINK.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    if not silent:
        token = state.push("wiki_link", "", 0)
        token.content, token.markup = found[1], found[0][0]
        # Foam says at the foot of a note which file each wiki link means.
        definition = state.env.get("references", {}).get(normalizeReference(found[1]))
        token.attrs["href"] = definition["href"] if definition else ""
    state.pos = found.end()
    return True


@cache
def _parser() -> MarkdownIt:
    # Unjoined, an escaped "\#" stays apart from the word after it, and makes no tag.
    parser = MarkdownIt("commonmark").disable("text_join")
    parser.inline.ruler.before("link", "wiki_link", _wiki_link)
    return parser
