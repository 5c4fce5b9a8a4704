"""The SPARQL 1.1 protocol for queries, and what the page's editor needs besides."""

from __future__ import annotations

from functools import partial
from urllib.parse import parse_qs

from anyio import to_thread
from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import RedirectResponse

from semink.errors import UsageError
from semink.web.context import Context, Served, as_json
from semink.web.negotiation import best_type
from semink.workspace.cookbook import recipes
from semink.workspace.query import QueryResult
from semink.workspace.timed_query import timed_query

# The first of each is given when the client has no preference.
TABLE_TYPES = {
    "application/sparql-results+json": "json",
    "application/sparql-results+xml": "xml",
    "text/csv": "csv",
    "text/tab-separated-values": "tsv",
    "application/json": "json",
    "application/xml": "xml",
}
GRAPH_TYPES = {
    "text/turtle": "turtle",
    "application/n-triples": "ntriples",
    "application/rdf+xml": "xml",
    "application/ld+json": "jsonld",
    "application/json": "jsonld",
    "application/xml": "xml",
}

_QUERY = "application/sparql-query"
_FORM = "application/x-www-form-urlencoded"
_NO_UPDATES = (
    "updates are refused: this endpoint only reads. To add statements, use `semink import`"
)

Parameters = dict[str, list[str]]

router = APIRouter()


@router.api_route("/sparql", methods=["GET", "POST"])
async def endpoint(request: Request, served: Served) -> Response:
    accept = request.headers.get("accept", "")
    parameters = await _parameters(request)
    if request.method == "GET" and not parameters and "text/html" in accept:
        return RedirectResponse("/query", 303)
    result = await _run(served, parameters)
    offers = GRAPH_TYPES if result.kind == "graph" else TABLE_TYPES
    chosen = best_type(accept, list(offers))
    if chosen is None:
        raise HTTPException(406, f"this query's results come as {', '.join(offers)}")
    data = await to_thread.run_sync(result.serialize, offers[chosen])
    return Response(data, media_type=chosen, headers={"Vary": "Accept"})


@router.post("/api/spreadsheet")
async def spreadsheet(request: Request, served: Served) -> Response:
    """The endpoint's CSV is exact; this one is safe to open in a spreadsheet."""
    result = await _run(served, await _parameters(request))
    return Response(await to_thread.run_sync(result.spreadsheet), media_type="text/csv")


@router.get("/api/cookbook")
def cookbook() -> Response:
    return as_json(recipes())


async def _run(served: Context, parameters: Parameters) -> QueryResult:
    if "update" in parameters:
        raise UsageError(_NO_UPDATES)
    queries = parameters.get("query", [])
    if len(queries) != 1:
        raise UsageError(f"a request needs exactly one query, and this has {len(queries)}")
    work = partial(
        timed_query,
        served.store,
        queries[0],
        seconds=served.query_seconds,
        default_graphs=parameters.get("default-graph-uri", ()),
        named_graphs=parameters.get("named-graph-uri", ()),
    )
    return await to_thread.run_sync(work, limiter=served.queries)


async def _parameters(request: Request) -> Parameters:
    try:
        parameters = _form(request.scope["query_string"])
        if request.method == "POST":
            for name, values in (await _posted(request)).items():
                parameters.setdefault(name, []).extend(values)
    except UnicodeError as error:
        raise UsageError("the request is not valid UTF-8") from error
    return parameters


async def _posted(request: Request) -> Parameters:
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if kind == "application/sparql-update":
        raise UsageError(_NO_UPDATES)
    if kind not in (_QUERY, _FORM):
        raise HTTPException(415, f"a query is posted as {_QUERY} or {_FORM}")
    body = await request.body()
    return _form(body) if kind == _FORM else {"query": [body.decode("utf-8-sig")]}


def _form(encoded: bytes) -> Parameters:
    return parse_qs(encoded.decode(), errors="strict")
