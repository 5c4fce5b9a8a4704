"""What the user has said of doubtful edits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from semink.proofread.printed.clashes import without_clashes
from semink.proofread.printed.proof import Proof, TextEdit
from semink.proofread.printed.wording import reworded


@dataclass(frozen=True)
class Decision:
    place: str
    new: str | None  # None rejects the edit


def place_of(edit: TextEdit, proof: Proof) -> str:
    """By the words before it, so that a decision outlasts a new reading of the ink."""
    prefix = proof.quote(edit).prefix
    return f"{edit.page} {' '.join(prefix.split())} [{edit.old}]"


def with_decisions(proof: Proof, decisions: Sequence[Decision]) -> Proof:
    """Accepted edits are made, in place of any that clash with them, and rejected ones are gone."""
    answers = {decision.place: decision.new for decision in decisions}
    decided = [e for e in (*proof.edits, *proof.offered) if place_of(e, proof) in answers]
    accepted = [
        replace(edit if new == edit.new else reworded(edit, new, proof.pages[edit.page]), doubt="")
        for edit in decided
        if (new := answers[place_of(edit, proof)]) is not None
    ]
    accepted = list({place_of(edit, proof): edit for edit in accepted}.values())
    kept = [e for e in proof.edits if e not in decided and not any(map(e.overlaps, accepted))]
    edits = [
        edit
        for page in proof.pages
        for edit in without_clashes([e for e in (*accepted, *kept) if e.page == page])[0]
    ]
    settled = {(edit.page, edit.boxes[0], edit.doubt) for edit in decided}
    return replace(
        proof,
        edits=tuple(edits),
        offered=tuple(edit for edit in proof.offered if edit not in decided),
        unresolved=tuple(m for m in proof.unresolved if (m.page, m.box, m.reason) not in settled),
    )
