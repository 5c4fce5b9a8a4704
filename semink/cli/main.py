"""The `semink` program: gathers the commands and turns errors into messages."""

from __future__ import annotations

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from typing import Annotated

import typer

from semink.cli import commands
from semink.cli.console import complain
from semink.cli.options import WorkspaceOption
from semink.errors import SeminkError


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"semink {version('semink')}")
        raise typer.Exit


def _top_options(
    workspace: WorkspaceOption = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Read pen annotations, and file them in your personal RDF graph. Start with: semink demo"""
    if workspace:  # named before the command, which looks for it here
        os.environ["SEMINK_WORKSPACE"] = str(workspace)


def build_app() -> typer.Typer:
    app = typer.Typer(
        name="semink",
        callback=_top_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # plain help starts in half the time
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for module in pkgutil.iter_modules(commands.__path__):
        app.add_typer(importlib.import_module(f"{commands.__name__}.{module.name}").app)
    return app


def main() -> None:
    # The arrays here are small: a pool of BLAS threads only slows the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000, 50, 100)  # commands make many small objects and few cycles
    atexit.register(gc.freeze)  # spares a last search for cycles at exit
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # an ASCII terminal cannot show "ö"
    try:
        build_app()(prog_name="semink")
    except SeminkError as error:
        complain(str(error))
        sys.exit(error.exit_code)
    except OSError as error:  # such as a full disk behind stdout
        complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        sys.exit(SeminkError.exit_code)
