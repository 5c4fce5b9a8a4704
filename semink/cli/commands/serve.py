from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from semink.cli import console
from semink.cli.options import WorkspaceOption
from semink.cli.stopping import until_stopped
from semink.errors import UsageError

if TYPE_CHECKING:
    from semink.workspace.store import WorkspaceStore

app = typer.Typer()

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8465  # the same each time, so that the URLs of notes last
QUERY_SECONDS = 30.0
LONGEST_QUERY_SECONDS = 86_400


@app.command()
def serve(
    port: Annotated[
        int, typer.Option("--port", min=0, max=65535, metavar="N", help="0 picks a free one.")
    ] = USUAL_PORT,
    host: Annotated[
        str,
        typer.Option(
            "--host",
            metavar="ADDRESS",
            help="0.0.0.0 lets a tablet on your network in, by a random token in the printed URL.",
        ),
    ] = LOOPBACK,
    time_limit: Annotated[
        float, typer.Option("--time-limit", metavar="SECONDS", help="For one SPARQL query.")
    ] = QUERY_SECONDS,
    browser: Annotated[
        bool, typer.Option("--browser/--no-browser", help="In a terminal, open the page.")
    ] = True,
    workspace: WorkspaceOption = None,
) -> None:
    """Open the web page: read and correct notes, write with a pen, sketch and query.

    Prints its URL, and serves until Ctrl-C. The SPARQL 1.1 protocol is at /sparql. Other commands
    work on the same workspace meanwhile, and the page shows their changes.
    """
    from semink.workspace.store import WorkspaceStore

    if not 0 < time_limit <= LONGEST_QUERY_SECONDS:
        raise UsageError(f"the time limit must be above 0 and at most a day, not {time_limit:g} s")
    run_server(
        WorkspaceStore(workspace), port=port, host=host, query_seconds=time_limit, browser=browser
    )


def run_server(
    store: WorkspaceStore,
    *,
    port: int,
    host: str = LOOPBACK,
    query_seconds: float = QUERY_SECONDS,
    browser: bool = True,
) -> None:
    import threading
    import webbrowser

    from semink.web.server import Server

    with until_stopped():
        server = Server(store, host, port, query_seconds)
        url, *others = server.urls
        print(url, flush=True)
        for other in others:
            console.inform(f"Also at {other}")
        if server.token:
            console.warn("whoever has this URL can read and change your notes; it is not encrypted")
        console.inform(f"Serving {store.folder}, with SPARQL at /sparql. Stop with Ctrl-C.")
        if browser and sys.stdout.isatty() and not server.token:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        server.run()
