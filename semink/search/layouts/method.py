"""Apart from the ranking, so that the command line can name the methods without loading numpy."""

from enum import StrEnum


class Method(StrEnum):
    BOTH = "both"
    GRID = "grid"
    SEMANTIC = "semantic"
