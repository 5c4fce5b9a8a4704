"""Syncs a Zotero folder again and again, with odd values in it: python -m tests.fuzz.zotero 200

Needs the real files. Any exception is a fault.
"""

import json
import random
import sqlite3
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from semink import Workspace
from tests.importers.test_zotero_folder import LINE, Zotero
from training.data import DATA

COLUMNS = {
    "itemAnnotations": ("type", "text", "comment", "color", "position", "position", "position"),
    "itemDataValues": ("value",),
    "creators": ("firstName", "lastName"),
    "itemNotes": ("note", "parentItemID"),
    "collections": ("collectionName", "parentCollectionID"),
    "tags": ("name",),
    "items": ("dateAdded",),
}
SHAPES = [[], [[]], [LINE[:3]], [[1e308] * 4], [["a"] * 4], [[0] * 4], [LINE], {"a": 1}, None, 1]
ODD = [None, "", 0, 1, -1, 1e308, b"\xff\x00", "\0", "<a", "{}", "[]", "..", "a" * 9000, "\u2028"]


def odd_position(dice):
    names = dice.sample(["rects", "paths", "nextPageRects", "width", "rotation", "fontSize"], 3)
    page = dice.choice([0, 0, 0, 1, -1, 99, "0", None])
    return json.dumps({"pageIndex": page} | {name: dice.choice(SHAPES) for name in names})


def damage(sql, dice):
    table = dice.choice([*COLUMNS, *["itemAnnotations"] * 4])
    column = dice.choice(COLUMNS[table])
    value = odd_position(dice) if column == "position" and dice.random() < 0.8 else dice.choice(ODD)
    rows = sql.execute(f"SELECT rowid FROM {table}").fetchall()
    with suppress(sqlite3.IntegrityError, IndexError):
        sql.execute(f"UPDATE {table} SET {column} = ? WHERE rowid = ?", [value, *dice.choice(rows)])


def main(folder, rounds):
    zotero, workspace = Zotero(folder / "Zotero", DATA), Workspace(folder / "workspace")
    for row in json.loads((zotero.samples / "annotations.json").read_bytes()):
        zotero.annotate(row["type"], row["position"], comment=row.get("comment"))
    dice = random.Random(0)
    for _ in range(rounds):
        for _ in range(4):
            damage(zotero.sql, dice)
        failures = workspace.sync(zotero.folder).failures
        assert not failures, failures


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]))
