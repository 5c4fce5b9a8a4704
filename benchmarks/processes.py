"""Running whole processes, and what they cost."""

from __future__ import annotations

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SEMINK = (sys.executable, "-m", "semink")


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:7.2f} s {self.cpu_seconds:7.2f} s CPU {self.megabytes:5.0f} MB"


def cost_of(
    *arguments: object, runs: int = 1, fresh: Path | None = None, program: Sequence[str] = SEMINK
) -> Cost:
    """The median of `runs`. `fresh` is a workspace to empty before each."""
    costs = []
    for _ in range(runs):
        if fresh:
            shutil.rmtree(fresh, ignore_errors=True)
        command = [*program, *map(str, arguments)]
        began = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command)
        seconds = time.perf_counter() - began
        costs.append((seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def output_of(*arguments: object) -> str:
    command = [*SEMINK, *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def synced(path: Path, *options: object) -> dict[str, Any]:
    """The documents that a sync into an empty workspace reports, by the names of their files."""
    with tempfile.TemporaryDirectory() as workspace:
        command = [*SEMINK, "sync", *map(str, (path, "--json", "--workspace", workspace, *options))]
        # A file that is refused fails the command, and the others are still reported.
        output = subprocess.run(command, check=False, capture_output=True).stdout
    return {Path(each["path"]).name: each for each in json.loads(output)["documents"]}


def show(work: str, result: object) -> None:
    print(f"{work:58}{result}", flush=True)
