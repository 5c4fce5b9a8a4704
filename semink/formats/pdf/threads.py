"""Annotation objects that refer to each other: replies and groups."""

from __future__ import annotations

from dataclasses import replace

from semink.formats.document import Markup, Reply

LONGEST_THREAD = 100  # replies to replies; a longer chain is a loop


def threaded(
    markups: dict[int, Markup], parents: dict[int, int], grouped: set[int]
) -> dict[int, Markup]:
    """Replies go under the markup that began their thread; a replacement becomes one markup."""
    threads = dict(markups)
    for index in parents:
        root = _root(index, parents, markups)
        if root is None:
            continue
        first, member = threads[root], markups[index]
        if index not in grouped and member.kind == "comment":
            reply = Reply(member.comment or "", member.author, member.created)
            threads[root] = replace(first, replies=first.replies + (reply,) * bool(reply.text))
        elif {first.kind, member.kind} == {"caret", "strike"}:
            caret, strike = (first, member) if first.kind == "caret" else (member, first)
            comment = caret.comment or strike.comment
            threads[root] = replace(strike, comment=comment, replies=first.replies, replaces=True)
        else:
            continue
        del threads[index]
    return threads


def _root(index: int, parents: dict[int, int], markups: dict[int, Markup]) -> int | None:
    root = index
    for _ in range(LONGEST_THREAD):
        if parents.get(root) not in markups:
            return None if root == index else root
        root = parents[root]
    return None
