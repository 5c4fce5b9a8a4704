"""The edits found on a document's print, and the text that they make."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from semink.ink.box import Box
from semink.page.quotes import Quote
from semink.proofread.edit import Edit, Unresolved
from semink.proofread.printed.running_text import PARAGRAPH_BREAK

INDENT = "\t"
CONTEXT_CHARACTERS = 40


@dataclass(frozen=True, kw_only=True)
class TextEdit(Edit):
    """In its page's text, `replacement` takes the place of the characters `start` to `end`."""

    after: str  # the printed word before it
    start: int
    end: int
    replacement: str  # `new`, with the spaces and punctuation that it needs
    confidence: float | None = None  # of the reading, where the new text is handwritten
    doubt: str = ""  # why it is only offered, and not made

    def overlaps(self, other: TextEdit) -> bool:
        return self.page == other.page and self.start < other.end and other.start < self.end


@dataclass(frozen=True)
class Comment:
    """A remark to the author."""

    page: int
    box: Box
    text: str
    passage: str
    offset: int  # of the passage's end, in its page's text


@dataclass(frozen=True)
class Run:
    """A stretch of text that stays as it is, or that one edit changes."""

    old: str
    new: str
    edit: TextEdit | None = None
    comment: Comment | None = None  # on the text before it; such a run is empty


@dataclass(frozen=True)
class Proof:
    title: str
    pages: Mapping[int, str]  # each page's running text, before any edit
    edits: tuple[TextEdit, ...]  # in reading order; no two overlap
    unresolved: tuple[Unresolved, ...]
    offered: tuple[TextEdit, ...] = ()  # best guesses, each of which is also unresolved
    comments: tuple[Comment, ...] = ()

    def only(self, indices: Collection[int]) -> Proof:
        """The same proof with just these of its edits."""
        return replace(self, edits=tuple(e for i, e in enumerate(self.edits) if i in indices))

    def quote(self, edit: TextEdit) -> Quote:
        """The old words with their context. For an insertion, the context alone tells the place."""
        text = self.pages[edit.page]
        start = edit.start + max(text[edit.start : edit.end].find(edit.old), 0)
        end = min(start + len(edit.old), edit.end)
        prefix = text[max(start - CONTEXT_CHARACTERS, 0) : start]
        return Quote(edit.old, prefix, text[end : end + CONTEXT_CHARACTERS])

    def runs(self) -> Iterator[Run]:
        for count, (number, text) in enumerate(item for item in self.pages.items() if item[1]):
            if count:
                yield Run(PARAGRAPH_BREAK, PARAGRAPH_BREAK)
            done = 0
            runs = [
                (edit.start, Run(text[edit.start : edit.end], edit.replacement, edit))
                for edit in self.edits
                if edit.page == number
            ]
            runs += [(c.offset, Run("", "", comment=c)) for c in self.comments if c.page == number]
            for start, run in sorted(runs, key=lambda placed: placed[0]):
                yield Run(text[done:start], text[done:start])
                yield run
                done = max(done, start + len(run.old))
            yield Run(text[done:], text[done:])

    @property
    def original(self) -> str:
        return "".join(run.old for run in self.runs())

    @property
    def text(self) -> str:
        return "".join(run.new for run in self.runs())
