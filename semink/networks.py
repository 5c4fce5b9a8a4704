"""How a trained network is opened."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any


@cache
def open_model(path: Path) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    # One line or page is too small to share out; documents are read side by side instead.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 4  # failures are raised, and need not be printed as well
    return onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
