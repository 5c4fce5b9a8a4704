"""Fuzz the readers of device files: python -m tests.fuzz.devices TARGET -max_total_time=60

Needs atheris. Any end but a sound document or an InputError is a fault.
"""

import functools
import gzip
import io
import json
import lzma
import random
import re
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from semink.errors import InputError
from semink.formats.reading import document_files
from tests.formats.devices import made

PRINT = made.pdf("the quick ox\nran home")
EARLY = [(made.FINELINER, made.LINE), (made.ERASER, [(200, 0), (200, 400)])]
SNAPS = [made.glyphs("ox", 0, (-600, 260, 300, 60)), made.glyphs("ran", 3, (-600, 360, 99, 60))]
SCENE = made.scene_page(made.line(made.LINE), *SNAPS, text="a\nb")
LISTS = [
    {"pages": ["a", "b"], "redirectionPageMap": [0, -1], "orientation": "landscape"},
    {"cPages": {"pages": [{"id": "a", "idx": {"value": "b"}, "redir": {"value": 0}}]}},
]
HIGHLIGHT = {"text": "ox", "start": 1, "length": 2, "color": 3}
HIGHLIGHT |= {"rects": [{"x": 200, "y": 190, "width": 300, "height": 40}] * 2}
XOURNAL = made.xournal(
    """<background type="pdf" domain="attach" filename="bg.pdf" pageno="1"/><layer>
    <stroke tool="pen" color="#ff0000ff" width="1 2">1 2 90 4</stroke>
    <stroke tool="eraser" width="9">40 0 40 9</stroke><text x="1" y="2" size="9">a</text>
    <stroke tool="highlighter" fill="9">1 1 2 1 2 2 1 2 1 1</stroke>
    <teximage text="x" left="1" top="1" right="2" bottom="2"/></layer>"""
).encode()
INKML = made.inkml(
    """<definitions><context xml:id="c" brushRef="#b"><inkSource><traceFormat>
    <channel name="X" units="cm"/><channel name="Y" orientation="-ve"/></traceFormat>
    <channelProperty channel="X" name="resolution" value="100" units="1/cm"/></inkSource>
    <canvasTransform><mapping type="product"><mapping type="affine"><bind source="X" column="1"/>
    <bind target="Y"/><affine>2 1,</affine></mapping></mapping></canvasTransform>
    <timestamp timeString="2020-01-02T03:04:05"/></context>
    <brush xml:id="b"><brushProperty name="width" value="1" units="mm"/></brush>
    <traceGroup id="g"><trace>1 2,3 4,5 6</trace></traceGroup></definitions>
    <trace id="t" contextRef="#c" timeOffset="5">1 2,'3'4,"5-.5,* ?,!#F 1e2</trace>
    <trace priorRef="#t">1 2</trace><traceView traceDataRef="g" from="1:2" to="1"/>"""
).encode()
PAGED = made.inkml(
    """<annotation type="pdf">a.pdf</annotation><traceGroup><annotation type="page">2</annotation>
    <annotation type="pageWidth">90</annotation><annotation type="pageHeight">90</annotation>
    <annotation type="pdfPage">1</annotation><trace>1 2,3 4</trace></traceGroup>"""
).encode()
DEVICE_WORD = {"label": "a", "bounding-box": {"x": 1, "y": 2, "width": 3, "height": 4}}
SUPERNOTE = made.supernote(
    {1: [made.supernote_stroke([(1, y), (9, y)], shade=shade) for y, shade in ((2, 0), (30, 254))]},
    reading=[DEVICE_WORD],
)
ROWS = b'{"id": 1, "text": "a", "names": ["a"], "strokes": [[[1, 2], [3.5, 4e1]]]}\n' * 2
VALUE = re.compile(
    rb'<[^<>]*/>|(?<==")[^"]*|(?<=: )"[^"]*"|\[[^][]*\]|-?\d[\d.]*|\x00\x00[\0-\xff][A-D]'
)
EXTREMES = [
    *b'0 -1 1e308 -1e308 1e-320 1e999 99999 NaN Infinity null true [] {} [[]] "" "\\ud800"'.split(),
    *(b"", b"9" * 400, b"9999-12-31T23:59:59-23:00", "\u0663\u00b2".encode()),
    *np.array([np.nan, np.inf, 3e38, -3e38, 1e6, -1e6], "<f4").view("V4").tolist(),
]


def stored(members):
    return made.zipped(members, zipfile.ZIP_STORED)


def picture(kind):
    Image.linear_gradient("L").resize((24, 16)).save(saved := io.BytesIO(), kind)
    return saved.getvalue()


def as_member(ending):
    """The checksum of a zip file would keep changes from reaching the parser of a member."""
    members = made.bundle(LISTS[0], {"a": made.early_page(EARLY)}, PRINT)
    return lambda data: stored(members | {made.ID + ending: data})


@dataclass
class Target:
    seeds: list[bytes]
    wrap: Callable[[bytes], bytes] = bytes
    name: str = "ink"

    def read(self, folder, data):
        return made.read(folder, self.wrap(data), self.name)


TARGETS = {
    "lines": Target([made.early_page(EARLY), made.early_page(EARLY, [], version=3)]),
    "scene": Target([SCENE]),
    "scene-over-print": Target([SCENE], as_member("/a.rm")),
    "content": Target([json.dumps(each).encode() for each in LISTS], as_member(".content")),
    "highlights": Target(
        [json.dumps({"highlights": [[HIGHLIGHT] * 2]}).encode()], as_member(".highlights/a.json")
    ),
    "archives": Target(
        [
            made.zipped(made.bundle(LISTS[0], {"a": made.early_page(EARLY)}, visibleName="a")),
            stored({"content.xml": XOURNAL}),
            gzip.compress(XOURNAL),
            lzma.compress(ROWS, preset=0),
        ]
    ),
    "xournal": Target([XOURNAL]),
    "inkml": Target([INKML, PAGED]),
    "anoto": Target([made.anoto(("1 2.5", "3 4"), ("5", "6")).encode()]),
    "supernote": Target([SUPERNOTE]),
    "pictures": Target(
        [picture(kind) for kind in ("PNG", "JPEG", "TIFF", "WEBP", "BMP")], name="ink.tiff"
    ),
    "samples": Target([ROWS]),
}


def try_one(target, folder, data):
    try:
        document = target.read(folder, data)
        for page in document.pages:
            if page.load_picture:
                page.load_picture()
    except InputError:
        return
    finally:
        document_files(folder / target.name)
    assert [page.number for page in document.pages] == list(range(1, len(document.pages) + 1))
    for page in document.pages:
        assert min(page.width, page.height) > 0
        assert all(len(each.points) and np.isfinite(each.points).all() for each in page.strokes)


def mutate(data, most_bytes, seed):
    """Most changes of single bytes only break the syntax, so most here change whole values."""
    import atheris

    dice = random.Random(seed)
    values = list(VALUE.finditer(data))
    if not values or dice.random() < 0.3:
        return atheris.Mutate(data, most_bytes)
    spot = dice.choice(values)
    other = dice.choice(values)[0] if dice.random() < 0.4 else dice.choice(EXTREMES)
    return (data[: spot.start()] + other + data[spot.end() :])[:most_bytes]


def main():
    import atheris

    target = TARGETS[sys.argv[1]]
    warnings.simplefilter("error")
    with tempfile.TemporaryDirectory() as name:
        folder, corpus = Path(name), Path(name, "corpus")
        made.unpack({str(number): seed for number, seed in enumerate(target.seeds)}, corpus)
        target.read(folder, target.seeds[0])  # brings in the modules that are imported late
        for module_name, module in list(sys.modules.items()):
            if module_name.startswith(("semink.formats", "rmscene")):
                instrument(atheris, module)
        options = ["-timeout=10", "-print_final_stats=1", *sys.argv[2:]]
        run = functools.partial(try_one, target, folder)
        atheris.Setup([sys.argv[0], str(corpus), *options], run, custom_mutator=mutate)
        atheris.Fuzz()


def instrument(atheris, module):
    owned = [v for v in vars(module).values() if getattr(v, "__module__", "") == module.__name__]
    methods = [m for each in owned if isinstance(each, type) for m in vars(each).values()]
    for function in owned + methods:
        if getattr(getattr(function, "__code__", None), "co_filename", "") == module.__file__:
            atheris.instrument_func(function)


if __name__ == "__main__":
    main()
