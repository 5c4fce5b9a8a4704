"""What a correction mark can ask for, on print or in handwriting."""

from typing import Literal

Action = Literal[
    "replace", "delete", "insert", "swap", "broken_swap", "merge", "separate", "indent", "move"
]
