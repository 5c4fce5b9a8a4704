from typing import Annotated

import typer

from semink.cli.console import say, warn
from semink.cli.options import WorkspaceOption

app = typer.Typer()

ServerArgument = Annotated[
    str, typer.Argument(help="The server's graph store, such as https://example.org/team/data.")
]
TimeoutOption = Annotated[
    float, typer.Option("--timeout", metavar="SECONDS", help="How long to wait for the server.")
]


@app.command()
def push(
    server: ServerArgument,
    sources: Annotated[
        list[str], typer.Argument(help="Synced documents, imported files, or IRIs of graphs.")
    ],
    graph: Annotated[
        str, typer.Option("--graph", metavar="IRI", help="The server's graph to replace.")
    ],
    unconfirmed: Annotated[
        bool, typer.Option("--unconfirmed", help="Also send readings that you have not confirmed.")
    ] = False,
    timeout: TimeoutOption = 60,
    workspace: WorkspaceOption = None,
) -> None:
    """Send chosen sources to a team's SPARQL server.

    Local paths and the full text of synced documents stay here. Credentials come from
    SEMINK_SPARQL_TOKEN, or from SEMINK_SPARQL_USER and SEMINK_SPARQL_PASSWORD.
    """
    from semink.workspace import sharing
    from semink.workspace.store import WorkspaceStore

    sent = sharing.push(
        WorkspaceStore(workspace),
        server,
        sources,
        graph=graph,
        unconfirmed=unconfirmed,
        timeout=timeout,
    )
    say(f"Pushed {sent.triples} triples to {sent.graph}")
    if sent.withheld_notes:
        warn(
            f"unconfirmed notes left out: {sent.withheld_notes}. "
            "Confirm them with `semink review`, or add --unconfirmed"
        )


@app.command()
def pull(
    server: ServerArgument,
    graphs: Annotated[
        list[str], typer.Option("--graph", metavar="IRI", help="A graph to fetch; may be repeated.")
    ],
    timeout: TimeoutOption = 60,
    workspace: WorkspaceOption = None,
) -> None:
    """Fetch graphs from a team's SPARQL server.

    Each replaces the copy that was pulled before. Credentials are as for push.
    """
    from semink.workspace import sharing
    from semink.workspace.store import WorkspaceStore

    for graph in graphs:
        fetched = sharing.pull(WorkspaceStore(workspace), server, graph=graph, timeout=timeout)
        say(f"Pulled {fetched.triples} triples from {fetched.graph}")
