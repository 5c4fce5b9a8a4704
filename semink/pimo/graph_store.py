"""A client for the SPARQL 1.1 Graph Store HTTP Protocol."""

from __future__ import annotations

import base64
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import httpx
from pyoxigraph import NamedNode, RdfFormat, Triple, parse, serialize

from semink.errors import RemoteError, UsageError
from semink.files import MEGABYTE

LARGEST_ANSWER_BYTES = 500 * MEGABYTE
LONGEST_TIMEOUT = 86_400  # seconds
QUOTED_ANSWER_LENGTH = 200  # characters of a refusal that its message repeats

TOKEN, USER, PASSWORD = "SEMINK_SPARQL_TOKEN", "SEMINK_SPARQL_USER", "SEMINK_SPARQL_PASSWORD"

_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
# Not JSON-LD or RDF/XML, which can point the parser at other addresses and files.
_FORMATS = {
    "application/n-triples": RdfFormat.N_TRIPLES,
    "text/turtle": RdfFormat.TURTLE,
    "application/x-turtle": RdfFormat.TURTLE,
}
_CREDENTIALS = f"set {TOKEN}, or {USER} and {PASSWORD}"
_REMEDIES = {
    401: f"It wants other credentials: {_CREDENTIALS}",
    403: f"It does not let you do this: {_CREDENTIALS}",
    404: "It has no such graph, or this is not the address of its graph store",
    405: "It is read-only, or this is not the address of its graph store",
}


@dataclass(frozen=True)
class GraphStore:
    url: httpx.URL
    timeout: float  # seconds
    authorization: str | None = field(default=None, repr=False)
    login: tuple[str, str] | None = field(default=None, repr=False)  # for a Digest challenge

    @classmethod
    def at(cls, address: str, timeout: float, environment: Mapping[str, str]) -> GraphStore:
        """Checks the address and takes the credentials. Nothing is sent yet."""
        try:
            url = httpx.URL(address)
        except (httpx.InvalidURL, ValueError):
            url = httpx.URL()
        if url.scheme not in ("http", "https") or not url.host:
            raise UsageError("the server's address must be an http:// or https:// URL")
        if url.userinfo:
            raise UsageError(f"a password in the address would show in logs; {_CREDENTIALS}")
        if not 0 < timeout <= LONGEST_TIMEOUT:
            raise UsageError(f"the timeout must be above 0 and at most {LONGEST_TIMEOUT} seconds")
        authorization = _authorization(environment)
        if authorization and url.scheme == "http" and url.host not in _THIS_MACHINE:
            raise UsageError("credentials go to another machine only over https://")
        is_basic = authorization and authorization.startswith("Basic")
        login = (environment[USER], environment.get(PASSWORD, "")) if is_basic else None
        return cls(url, timeout, authorization, login)

    def put(self, graph: NamedNode, triples: Iterable[Triple]) -> None:
        """Replaces the server's graph of that name."""
        # N-Triples is Turtle, which every server takes.
        self._request("PUT", graph, serialize(triples, format=RdfFormat.N_TRIPLES))

    def get(self, graph: NamedNode) -> list[Triple]:
        media_type, body = self._request("GET", graph)
        if media_type not in _FORMATS:
            sent = media_type or "something of no stated type"
            raise RemoteError(f"{self.url} sent {sent}, not RDF. Is this its graph store?")
        try:
            quads = parse(body, _FORMATS[media_type], base_iri=graph.value, rename_blank_nodes=True)
            return [quad.triple for quad in quads]
        except SyntaxError as error:
            raise RemoteError(f"{self.url} sent malformed RDF: {error.msg}") from error

    def _request(
        self, method: str, graph: NamedNode, body: bytes | None = None
    ) -> tuple[str, bytes]:
        headers = {"Accept": "application/n-triples, text/turtle;q=0.9"}
        if body is not None:
            headers["Content-Type"] = "text/turtle; charset=utf-8"
        if self.authorization:
            headers["Authorization"] = self.authorization
        try:
            with httpx.stream(
                method,
                self.url.copy_set_param("graph", graph.value),
                content=body,
                headers=headers,
                auth=httpx.DigestAuth(*self.login) if self.login else None,  # only if it is asked
                timeout=self.timeout,
                trust_env=self.url.host not in _THIS_MACHINE,  # no proxy for a local server
            ) as response:
                answer = self._body(response)
        except httpx.TimeoutException as error:
            raise RemoteError(f"{self.url} did not answer within {self.timeout:g} s") from error
        except (KeyError, NotImplementedError) as error:
            raise RemoteError(
                f"{self.url} asks for a kind of login that is not supported"
            ) from error
        except (httpx.HTTPError, UnicodeError) as error:
            raise RemoteError(f"{self.url} cannot be reached: {error}") from error
        if not response.is_success:
            raise RemoteError(self._refusal(response, answer))
        return response.headers.get("Content-Type", "").partition(";")[0].strip().lower(), answer

    def _body(self, response: httpx.Response) -> bytes:
        """The library's timeout starts anew with each byte, so a trickle needs one of its own."""
        deadline = time.monotonic() + self.timeout
        body = bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > LARGEST_ANSWER_BYTES:
                limit = LARGEST_ANSWER_BYTES // MEGABYTE
                raise RemoteError(f"{self.url} sent more than the limit of {limit} MB")
            if time.monotonic() > deadline:
                raise httpx.ReadTimeout("the answer took too long")
        return bytes(body)

    def _refusal(self, response: httpx.Response, answer: bytes) -> str:
        said = " ".join(answer[:QUOTED_ANSWER_LENGTH].decode(errors="replace").split())
        if response.has_redirect_location:  # not followed: the data is meant for this server alone
            said = f"It points to {response.headers['Location']}; give that address if you trust it"
        status = f"{response.status_code} {response.reason_phrase}"
        return f"{self.url} answered {status}. {_REMEDIES.get(response.status_code, said)}".strip()


def _authorization(environment: Mapping[str, str]) -> str | None:
    if token := environment.get(TOKEN, "").strip():
        if not (token.isascii() and token.isprintable()):
            raise UsageError(f"{TOKEN} holds characters that a token cannot have")
        return f"Bearer {token}"
    if user := environment.get(USER):
        pair = f"{user}:{environment.get(PASSWORD, '')}".encode(errors="surrogateescape")
        return f"Basic {base64.b64encode(pair).decode()}"
    return None
