"""The tablet's own folder, where the files of all documents lie side by side."""

from __future__ import annotations

from pathlib import Path

from semink.errors import InputError
from semink.formats.limits import MOST_DEPTH
from semink.formats.paper import first_file
from semink.formats.remarkable.bundle import CONTENT, PLAIN_NAME, UUID, Bundle

_PART_ENDINGS = (
    *("", ".metadata", ".pagedata", ".local", ".pdf", ".epub", ".epubindex", ".bookm"),
    *(".thumbnails", ".highlights", ".textconversion", ".cache", ".tombstone"),
)


def is_content(path: Path) -> bool:
    return path.suffix.lower() == CONTENT


def owner_of(path: Path) -> Path | None:
    """The .content file of the document that this file or folder is a part of."""
    if path.suffix.lower() not in _PART_ENDINGS or path.name in ("", ".."):
        return None
    return first_file([path.with_suffix(CONTENT), path.with_suffix(CONTENT.upper())])


def without_parts(entries: list[Path]) -> list[Path]:
    """A folder's entries, less the parts of documents and the documents that were deleted."""
    stems = {entry.stem for entry in entries if is_content(entry)}
    if not stems:
        return entries

    def is_part(entry: Path) -> bool:
        # An id with no .content is left over from a document, or is still being copied.
        known = entry.stem in stems or UUID.fullmatch(entry.stem) is not None
        return known and entry.suffix.lower() in _PART_ENDINGS

    return [e for e in entries if (is_shown(e) if is_content(e) else not is_part(e))]


def is_shown(content: Path) -> bool:
    """Whether the tablet lists this as a document: it is no folder, and not in the trash."""
    item = content
    for _ in range(MOST_DEPTH):
        try:
            metadata = Bundle(item).record(".metadata")
        except InputError:
            break  # reading the document reports it
        parent = metadata.get("parent")
        if metadata.get("deleted") is True or parent == "trash":
            return False
        if item == content and metadata.get("type", "DocumentType") != "DocumentType":
            return False
        if not isinstance(parent, str) or not PLAIN_NAME.fullmatch(parent):
            break
        item = content.with_name(parent + CONTENT)
    return True
