"""Takes images/reader.png, the reader on the sample paper: `python -m docs.make_picture`.

It was taken with Debian's fonts-inter and fonts-sil-charis installed.
"""

from __future__ import annotations

import io
import tempfile
import threading
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from semink.web.server import Server
from semink.workspace.demo import read_sample
from semink.workspace.store import WorkspaceStore
from tests.web.browsing import launch

PICTURE = Path(__file__).parent / "images" / "reader.png"
WIDTH, HEIGHT = 1280, 880
SHARPNESS = 1.5  # pixels of the picture for each of the page
PATIENCE_MILLISECONDS = 120_000


def screenshot(url: str) -> bytes:
    with sync_playwright() as playwright, launch(playwright) as browser:
        size = {"width": WIDTH, "height": HEIGHT}
        page = browser.new_page(viewport=size, device_scale_factor=SHARPNESS)
        page.set_default_timeout(PATIENCE_MILLISECONDS)
        page.goto(url)
        page.locator(".origin").first.wait_for()
        page.locator(".note.open").evaluate("(note) => note.scrollIntoView()")
        page.get_by_alt_text("Page 1").evaluate("(picture) => picture.decode()")
        return page.screenshot()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        store = WorkspaceStore(folder)
        notes = (each.note for each in read_sample(store))
        chosen = next(note for note in notes if "silk loom" in (note.quote or ""))
        server = Server(store, "127.0.0.1", 0, query_seconds=1)
        threading.Thread(target=server.run).start()
        try:
            taken = screenshot(f"{server.urls[0]}notes/{chosen.iri.rpartition(':')[2]}")
        finally:
            server.stop()
    picture = Image.open(io.BytesIO(taken)).convert("RGB")
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2).save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
