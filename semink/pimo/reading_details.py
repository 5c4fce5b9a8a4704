"""What is known of a reading besides its text, as the JSON of one literal."""

from __future__ import annotations

import json

from semink.handwriting.reading import Reading, ReadWord

DECIMALS = 4


def reading_details(reading: Reading) -> str:
    details = {
        "confidence": round(float(reading.confidence), DECIMALS),
        "legibility": round(float(reading.legibility), DECIMALS),
        "language": reading.language,
        "alternatives": reading.alternatives,
        "words": [
            vars(word) | {"confidence": round(float(word.confidence), DECIMALS)}
            for word in reading.words
        ],
    }
    if reading.from_pixels:
        details["from_pixels"] = True
    return json.dumps(details, separators=(",", ":"))


def reading_from(text: str | None, details: str | None) -> Reading | None:
    if text is None:
        return None
    said = json.loads(details or "")
    return Reading(
        text,
        said["confidence"],
        tuple(said["alternatives"]),
        tuple(ReadWord(**word) for word in said["words"]),
        said["legibility"],
        said.get("language"),
        said.get("from_pixels", False),
    )
