"""How a trained network is opened."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from numpy.typing import NDArray


@cache
def open_model(path: Path) -> Any:
    return open_with_weights(path, {})


def open_with_weights(path: Path, initializers: Mapping[str, NDArray[Any]]) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    # One line or page is too small to share out; documents are read side by side instead.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 4  # failures are raised, and need not be printed as well
    options.enable_cpu_mem_arena = False  # it would keep the memory of the largest page for good
    values = [onnxruntime.OrtValue.ortvalue_from_numpy(array) for array in initializers.values()]
    if values:
        options.add_external_initializers(list(initializers), values)
    return onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
