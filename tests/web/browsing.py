"""A real Chromium, and a hand to write in it."""

import shutil

import numpy as np

# Without these, Chromium calls home.
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
FINEST_STEP = 1.5  # pixels; each point is a round trip to the browser


def chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


def launch(playwright):
    return playwright.chromium.launch(executable_path=chromium(), args=QUIET)


def draw(page, strokes, pointer="pen"):
    """Replays strokes, given in points of the sheet, as the browser's own input events."""
    matrix = "(sheet) => { const m = sheet.getScreenCTM(); return [m.a, m.e, m.f]; }"
    scale, *corner = page.locator(".surface").evaluate(matrix)
    session = page.context.new_cdp_session(page)
    for stroke in strokes:
        first, *rest = _thinned(np.asarray(stroke) * scale + corner)
        moves = [("mouseMoved", point) for point in rest]
        for kind, (x, y) in [
            ("mousePressed", first),
            *moves,
            ("mouseReleased", [first, *rest][-1]),
        ]:
            event = {"type": kind, "x": x, "y": y, "button": "left", "pointerType": pointer}
            session.send(
                "Input.dispatchMouseEvent", event | {"buttons": int(kind != "mouseReleased")}
            )
    session.detach()


def _thinned(points):
    kept = [points[0]]
    for point in points[1:]:
        if np.hypot(*(point - kept[-1])) >= FINEST_STEP:
            kept.append(point)
    return np.array(kept).tolist()


def fitted(strokes, left, top, height):
    """Ink in any unit, moved and scaled to a line of the sheet."""
    every = np.concatenate(strokes)
    scale = height / np.ptp(every[:, 1])
    return [(np.asarray(stroke) - every.min(axis=0)) * scale + (left, top) for stroke in strokes]
