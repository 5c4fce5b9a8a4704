"""Each output by the name of its format."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from semink.errors import UsageError
from semink.formats.inkml.writer import write_inkml
from semink.formats.svg import write_svg
from semink.proofread.outputs.diff import sentence_diff
from semink.proofread.outputs.docx import write_docx
from semink.proofread.printed.proof import Proof
from semink.proofread.written.document import Tidied

PROOF_FORMATS = ("txt", "diff", "pdf", "docx")
INK_FORMATS = ("inkml", "svg", "pdf", "txt")


def export(proof: Proof, format: str) -> bytes:
    match format:
        case "txt":
            return f"{proof.text}\n".encode(errors="replace")
        case "diff":
            name = " ".join(proof.title.split())
            return sentence_diff(proof.original, proof.text, name).encode(errors="replace")
        case "docx":
            return write_docx(proof)
        case "pdf":
            from semink.proofread.outputs.pdf import write_text_pdf  # slow to import

            return write_text_pdf(proof)
    raise UsageError(f"no format {format!r}: choose from {', '.join(PROOF_FORMATS)}")


def export_ink(tidied: Tidied, format: str) -> bytes:
    pages = tidied.document.pages
    match format:
        case "txt":
            return f"{tidied.text}\n".encode(errors="replace")
        case "inkml":
            return write_inkml(pages, title=tidied.document.title)
        case "svg":
            return write_svg(pages)
        case "pdf":
            from semink.proofread.outputs.pdf import write_ink_pdf  # slow to import

            return write_ink_pdf(pages)
    raise UsageError(f"no format {format!r}: choose from {', '.join(INK_FORMATS)}")


def output_formats(
    outputs: str | Path | Iterable[str | Path],
    formats: Collection[str],
    inputs: Sequence[str | Path | None],
) -> dict[Path, str]:
    """Each output's format, by its name. Checked before any work is done."""
    chosen = {}
    files = [Path(file) for file in inputs if file]
    for path in map(Path, [outputs] if isinstance(outputs, str | Path) else outputs):
        chosen[path] = path.suffix.lower().lstrip(".")
        if chosen[path] not in formats:
            raise UsageError(f"{path}: the name must end in one of .{', .'.join(formats)}")
        if path.exists() and any(file.exists() and path.samefile(file) for file in files):
            raise UsageError(f"{path}: this is an input, and is not written over")
    return chosen
