"""The blocks of one page of any file, filed or not."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from semink.errors import UsageError
from semink.files import write_output
from semink.layout.blocks import Block
from semink.layout.description import details, summary
from semink.layout.drawing import as_png, with_blocks
from semink.workspace.layouts.sources import open_source
from semink.workspace.store import WorkspaceStore

DRAWING_PIXELS = 1400  # the longer side


@dataclass(frozen=True)
class PageLayout:
    path: Path
    page: int
    blocks: tuple[Block, ...]

    @property
    def description(self) -> str:
        """A sentence on the whole page, then a line for each block."""
        return "\n".join([summary(self.blocks), *details(self.blocks)])


def layout(
    store: WorkspaceStore,
    path: str | Path,
    *,
    page: int = 1,
    pdf: str | Path | None = None,
    draw: str | Path | None = None,
) -> PageLayout:
    """`draw` is a PNG file to write, of the page with its blocks."""
    source = open_source(Path(path), Path(pdf) if pdf else None)
    blocks = source.blocks(page)
    if draw:
        save_png(
            Path(draw),
            as_png(with_blocks(source.picture(page, DRAWING_PIXELS), blocks)),
            [Path(path)],
        )
    return PageLayout(Path(path), page, tuple(blocks))


def save_png(target: Path, png: bytes, inputs: list[Path]) -> None:
    """Scans are PNG files too, so a slip of the hand could overwrite a document."""
    if target.suffix.lower() not in (".png", ""):
        raise UsageError(f"{target}: the picture is a PNG file, so its name must end in .png")
    if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
        raise UsageError(f"{target} is one of your documents; name another file for the picture")
    write_output(target, png)
