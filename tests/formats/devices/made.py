"""Small synthetic files of each device format."""

import base64
import io
import json
import struct
import zipfile

import numpy as np
import rmscene
from reportlab.pdfgen.canvas import Canvas
from rmscene import CrdtId, LwwValue, scene_items
from rmscene.crdt_sequence import CrdtSequenceItem

from semink.formats.reading import read_document

ID = "00000000-1111-2222-3333-444444444444"
FINELINER, HIGHLIGHTER, ERASER, AREA_ERASER = 17, 18, 6, 8
LINE = [(100, 200), (300, 200)]


def read(folder, content, name="ink", **options):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_document(path, **options)


def points_of(page):
    return [stroke.points.round(6).tolist() for stroke in page.strokes]


def pdf(*pages, size=(600, 800)):
    """Each page's lines are set in 20 points from x = 100, on baselines at y = 100, 130, ..."""
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=size, invariant=True)
    for page in pages:
        canvas.setFont("Courier", 20)
        for row, line in enumerate(page.split("\n")):
            canvas.drawString(100, size[1] - 100 - 30 * row, line)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def early_page(*layers, version=5):
    """A layer is a list of (tool, points)."""
    data = f"reMarkable .lines file, version={version}".ljust(43).encode()
    data += struct.pack("<I", len(layers))
    for layer in layers:
        data += struct.pack("<I", len(layer))
        for tool, points in layer:
            data += struct.pack("<IIIf", tool, 0, 0, 2) + bytes(4 * (version == 5))
            data += struct.pack("<I", len(points))
            width = 40 if tool == ERASER else 4
            data += b"".join(struct.pack("<6f", x, y, 0, 0, width, 1) for x, y in points)
    return data


def line(points, tool=FINELINER):
    points = [scene_items.Point(x, y, 0, 0, 16, 0) for x, y in points]
    return scene_items.Line(scene_items.PenColor.BLACK, scene_items.Pen(tool), points, 1, 0)


def glyphs(text, start, *rectangles, color=3):
    rectangles = [scene_items.Rectangle(*each) for each in rectangles]
    return scene_items.GlyphRange(start, len(text), text, scene_items.PenColor(color), rectangles)


def scene_page(*items, text="", visible=True):
    blocks = list(rmscene.simple_text_document(text))
    blocks[-2].group.visible = LwwValue(CrdtId(0, 0), visible)
    for number, item in enumerate(items):
        is_line = isinstance(item, scene_items.Line)
        kind = rmscene.SceneLineItemBlock if is_line else rmscene.SceneGlyphItemBlock
        entry = CrdtSequenceItem(CrdtId(1, 900 + number), CrdtId(0, 0), CrdtId(0, 0), 0, item)
        blocks.append(kind(CrdtId(0, 11), entry))
    file = io.BytesIO()
    rmscene.write_blocks(file, blocks)
    return file.getvalue()


def bundle(content, pages=None, pdf=None, stem=ID, **metadata):
    members = {f"{stem}.content": json.dumps(content), f"{stem}.metadata": json.dumps(metadata)}
    members |= {f"{stem}/{name}.rm": data for name, data in (pages or {}).items()}
    return members | ({f"{stem}.pdf": pdf} if pdf else {})


def unpack(members, folder):
    for name, content in members.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def xournal(*pages):
    body = "".join(f'<page width="600" height="800">{page}</page>' for page in pages)
    return f'<?xml version="1.0"?>\n<xournal version="0.4.8">{body}</xournal>'


def inkml(body):
    return f'<ink xmlns="http://www.w3.org/2003/InkML">{body}</ink>'


def anoto(*strokes):
    body = "".join(f"<XMLStroke><X>{x}</X><Y>{y}</Y></XMLStroke>" for x, y in strokes)
    return f"<Notes><StartTime>12:00</StartTime>{body}</Notes>"


def supernote_stroke(points, pen=1, shade=0, width=200, status=0):
    """Points are in millimetres from the top left of a screen of 120 by 160."""
    head = np.zeros(52, "<u4")
    head[[0, 1, 2, 32, 33]] = pen, shade, width, 16_000, 12_000
    stored = np.array([(100 * y, 12_000 - 100 * x) for x, y in points], "<i4")
    arrays = struct.pack("<2I", 0, len(points)) + stored.tobytes() + bytes(4 * 5)
    return head.tobytes() + arrays + struct.pack("<i", status)


def supernote(pages, kind="note", reading=None):
    """`pages` gives the strokes by page number, and `reading` the device's words on each."""
    data = bytearray(f"{kind}SN_FILE_VER_20230015".encode())

    def add(block):
        data.extend(struct.pack("<I", len(block)) + block)
        return len(data) - len(block) - 4

    footer = f"<FILE_FEATURE:{add(b'<FILE_ID:F1>')}>"
    for number, strokes in pages.items():
        counted = b"".join(struct.pack("<I", len(each)) + each for each in strokes)
        ink = add(struct.pack("<I", len(strokes)) + counted)
        words = json.dumps({"elements": [{"type": "Text", "words": reading}]}).encode()
        text = add(base64.b64encode(words)) if reading else 0
        footer += f"<PAGE{number}:{add(f'<TOTALPATH:{ink}><RECOGNTEXT:{text}>'.encode())}>"
    address = add(footer.encode())
    return bytes(data) + struct.pack("<I", address)
