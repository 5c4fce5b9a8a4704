"""semink reads pen annotations and files them in a personal RDF graph.

The public API is `Workspace` and the errors named here. Every other module may change.
"""

import os
from typing import TYPE_CHECKING

from semink.errors import InputError, SeminkError, UsageError, WorkspaceError

if TYPE_CHECKING:
    from semink.workspace.api import Workspace

# ONNX Runtime reports to its maker unless this is set before it loads. Child processes inherit it.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

__all__ = ["InputError", "SeminkError", "UsageError", "Workspace", "WorkspaceError"]


def __getattr__(name: str) -> object:
    # The command line imports this package too, and its help must not wait for the libraries.
    if name == "Workspace":
        from semink.workspace.api import Workspace

        return Workspace
    raise AttributeError(f"module 'semink' has no attribute {name!r}")
