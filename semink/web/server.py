"""Listening on a socket, and the URLs that lead to it."""

from __future__ import annotations

import errno
import ipaddress
import secrets
import socket

import ifaddr
import uvicorn

from semink.errors import UsageError
from semink.web.app import guarded_app
from semink.web.guard import Access
from semink.workspace.store import WorkspaceStore

TOKEN_BYTES = 16
FAREWELL_SECONDS = 3  # for requests that are under way at Ctrl-C


class Server:
    """Accepts connections from the moment that it is made, and answers them once it runs."""

    def __init__(self, store: WorkspaceStore, host: str, port: int, query_seconds: float):
        self._socket = _listening(host, port)
        address, self.port = self._socket.getsockname()[:2]
        self._address = ipaddress.ip_address(address)
        names = {host.lower()} - {""}
        self.token = None if self._address.is_loopback else secrets.token_urlsafe(TOKEN_BYTES)
        if self.token:
            machine = socket.gethostname().lower()
            names |= {machine, f"{machine.partition('.')[0]}.local"}
        config = uvicorn.Config(
            guarded_app(store, Access(self.token, frozenset(names)), query_seconds),
            ws="none",
            lifespan="off",
            log_level="error",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=FAREWELL_SECONDS,
        )
        self._server = uvicorn.Server(config)

    @property
    def urls(self) -> list[str]:
        """One for each address that it listens on, those for other devices first."""
        addresses = [str(self._address)]
        if self._address.is_unspecified:
            own = (each.ip for adapter in ifaddr.get_adapters() for each in adapter.ips)
            addresses = [ip for ip in own if isinstance(ip, str)] or ["127.0.0.1"]
            addresses.sort(key=lambda ip: ipaddress.ip_address(ip).is_loopback)
        hosts = (f"[{each}]" if ":" in each else each for each in addresses)
        query = f"?token={self.token}" if self.token else ""
        return [f"http://{host}:{self.port}/{query}" for host in hosts]

    def run(self) -> None:
        import pypdf  # noqa: F401 (it is slow to load, and the first paper should not wait for it)

        with self._socket:
            self._server.run([self._socket])

    def stop(self) -> None:
        """For a server that runs in another thread."""
        self._server.should_exit = True


def _listening(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, dualstack_ipv6=host == "::")
    except (OSError, ValueError, TypeError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EACCES):
            raise UsageError(
                f"port {port} is taken or reserved; choose another with --port, or 0 for any"
            ) from error
        raise UsageError(
            f"cannot listen on {host}; give an address of this machine, or 0.0.0.0 for all"
        ) from error
