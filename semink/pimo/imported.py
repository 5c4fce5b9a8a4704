"""What every importer gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from semink.errors import InputError
from semink.pimo.terms import Statement


@dataclass(frozen=True)
class Imported:
    statements: Sequence[Statement]
    problems: Sequence[InputError] = ()  # entries that were left out, each with its line
