"""Who may ask, and how much they may send. Every request passes here first."""

from __future__ import annotations

import ipaddress
import re
import secrets
from dataclasses import dataclass

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from semink.files import MEGABYTE

LARGEST_UPLOAD_BYTES = 200 * MEGABYTE
LARGEST_REQUEST_BYTES = 10 * MEGABYTE
UPLOADS = "/api/uploads"

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"  # the browser refuses any text as markup
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "private, no-cache",
}
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+))(?::([0-9]{1,5}))?")
_DATA = ("/api/", "/sparql", "/static/")


@dataclass(frozen=True)
class Access:
    """With no token, only names of the loopback interface are served."""

    token: str | None = None
    names: frozenset[str] = frozenset()  # of this machine, in lower case

    def serves(self, host: str) -> bool:
        """Another site can point its own name at this machine, but an address is nobody's name."""
        try:
            return ipaddress.ip_address(host).is_loopback or self.token is not None
        except ValueError:
            return host == "localhost" or host in self.names


class Guard:
    def __init__(self, app: ASGIApp, access: Access):
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        limit = LARGEST_UPLOAD_BYTES if scope["path"] == UPLOADS else LARGEST_REQUEST_BYTES
        answer = self._instead(Request(scope), limit) or self._app
        await answer(scope, _limited(receive, limit), send_with_headers)

    def _instead(self, request: Request, limit: int) -> Response | None:
        host = _HOST.fullmatch(request.headers.get("host", "").lower())
        if not host or not self._access.serves(host[1] or host[2]):
            return PlainTextResponse("unknown Host: use the URL that semink printed", 403)
        if _is_from_another_site(request, f"http://{host[0]}"):
            return PlainTextResponse("requests from other sites are refused", 403)
        # Cookies know no ports, so two servers on one machine need two names.
        if self._access.token and (answer := self._admit(request, f"semink-{host[3] or 80}")):
            return answer
        size = request.headers.get("content-length", "")
        if size.isdecimal() and int(size) > limit:
            return PlainTextResponse(_too_large(limit), 413)
        return None

    def _admit(self, request: Request, cookie: str) -> Response | None:
        in_url = request.query_params.get("token")
        if self._is_token(in_url) and _opens_page(request):
            # From here on a cookie holds it, which keeps it out of links that the user copies.
            answer = RedirectResponse(str(request.url.remove_query_params("token")), 303)
            answer.set_cookie(cookie, in_url or "", httponly=True, samesite="lax")
            return answer
        bearer = request.headers.get("authorization", "").removeprefix("Bearer ")
        if any(map(self._is_token, (in_url, bearer, request.cookies.get(cookie)))):
            return None
        message = "this server needs its token: open the whole URL that semink printed"
        return PlainTextResponse(message, 401, {"WWW-Authenticate": "Bearer"})

    def _is_token(self, given: str | None) -> bool:
        token = self._access.token or ""
        return bool(given and given.isascii() and secrets.compare_digest(given, token))


def _is_from_another_site(request: Request, own_origin: str) -> bool:
    """Another site may link to a view, such as a note's, and do nothing else."""
    if request.headers.get("origin", own_origin).lower() != own_origin:
        return True
    is_own = request.headers.get("sec-fetch-site", "none") in ("none", "same-origin")
    is_link = request.headers.get("sec-fetch-dest") == "document" and _opens_page(request)
    return not (is_own or is_link)


def _opens_page(request: Request) -> bool:
    return request.method == "GET" and not request.scope["path"].startswith(_DATA)


def _limited(receive: Receive, limit: int) -> Receive:
    """A request need not state its size."""
    received = 0

    async def counted() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise HTTPException(413, _too_large(limit))
        return message

    return counted


def _too_large(limit: int) -> str:
    return f"larger than the limit of {limit // MEGABYTE} MB"
