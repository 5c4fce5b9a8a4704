"""A note's front matter, which semink and the user share.

A comment below it holds a digest of each value that semink wrote. Only a value that still has its
digest is replaced, and one that the user has removed does not come back.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

import yaml

from semink.pimo.exporters.sections import DIGEST_LENGTH
from semink.pimo.namespaces import key_of

_FRONT_MATTER = re.compile(r"---[ \t]*\n(.*?)^---[ \t]*\n", re.DOTALL | re.MULTILINE)
_RECORD = re.compile(r"^<!-- semink-properties((?: \w+=\w+)*) -->\n", re.MULTILINE)


def update_properties(text: str, properties: Mapping[str, object], own_title: bool) -> str:
    """`own_title` says that a note without the comment has the title that semink gave it."""
    front = _FRONT_MATTER.match(text or "---\n---\n")
    present = _parsed(front[1]) if front else None
    if front is None or present is None:  # the user has removed it, or is in the middle of an edit
        return text
    source, body = front[1], text[front.end() :]
    record = _RECORD.search(body)
    written = dict(pair.split("=") for pair in record[1].split()) if record else {}
    if own_title and not record and "title" in present:
        written["title"] = _digest(present["title"])
    for key in [*properties, *sorted(written.keys() - properties.keys())]:
        new = _dumped(key, properties[key]) if key in properties else ""
        digest = _digest((_parsed(new) or {}).get(key))
        if key not in present and key not in written:
            source += new
        elif key not in present or written.get(key) != _digest(present[key]):
            continue
        elif written[key] != digest:
            source = _replaced(source, key, new)
        written[key] = digest
        if not new:
            del written[key]
    comment = f"<!-- semink-properties{''.join(f' {k}={v}' for k, v in written.items())} -->\n"
    body = body.replace(record[0], comment, 1) if record else f"\n{comment}\n{body.lstrip(chr(10))}"
    return f"---\n{source}---\n{body}" if _parsed(source) is not None else text


def title_in(text: str) -> str:
    front = _FRONT_MATTER.match(text)
    return str(((front and _parsed(front[1])) or {}).get("title", ""))


def _parsed(source: str) -> dict[str, object] | None:
    try:
        found = yaml.load(source, yaml.BaseLoader) or {}
    except (yaml.YAMLError, RecursionError):
        return None
    return found if isinstance(found, dict) else None


def _dumped(key: str, value: object) -> str:
    return str(yaml.safe_dump({key: value}, allow_unicode=True, width=1000))


def _replaced(source: str, key: str, new: str) -> str:
    entry = re.compile(rf"^{key}:.*\n(?:(?:[ \t]|- ).*\n)*", re.MULTILINE)
    return entry.sub(lambda _: new, source, count=1)


def _digest(value: object) -> str:
    """Of the value, not its spelling: Obsidian rewrites all front matter when one is edited."""
    return key_of(repr(value))[:DIGEST_LENGTH]
