"""Choosing a media type by an Accept header, as RFC 9110 has it."""

from __future__ import annotations

import re
from collections.abc import Sequence

_QUALITY = re.compile(r";\s*q\s*=\s*([0-9]*\.?[0-9]+)")


def best_type(accept: str, offers: Sequence[str]) -> str | None:
    """Of equals, one that is named wins over one that a wildcard covers, then the first offered."""
    qualities: dict[str, float] = {}
    for item in (accept.strip() or "*/*").lower().split(","):
        stated = _QUALITY.search(item)
        qualities.setdefault(item.partition(";")[0].strip(), float(stated[1]) if stated else 1.0)

    def merit(offer: str) -> tuple[float, bool]:
        ranges = (offer, f"{offer.partition('/')[0]}/*", "*/*")
        quality = next((qualities[each] for each in ranges if each in qualities), 0.0)
        return quality, offer in qualities

    best = max(offers, key=merit)
    return best if merit(best)[0] > 0 else None
