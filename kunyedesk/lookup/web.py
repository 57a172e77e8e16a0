"""HTTP GET over connections that can be cancelled, through the system's proxies."""

from base64 import b64encode
from contextlib import ExitStack
from functools import partial
from http.client import HTTPConnection, HTTPException, HTTPResponse, IncompleteRead, RemoteDisconnected
from io import BufferedReader
from string import punctuation
from typing import Any, NamedTuple
from urllib.parse import quote, urljoin, urlsplit
from urllib.request import AbstractHTTPHandler, OpenerDirector, ProxyHandler, Request

from kunyedesk import __version__
from kunyedesk.lookup.connection import Allowance, Connection, closed_early
from kunyedesk.lookup.replies import quoted
from kunyedesk.messages import Message, UserError

_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 5
_PORTS = {"http": 80, "https": 443}


class Response(NamedTuple):
    status: int
    body: bytes
    location: str


def get(url: str, user: str, password: str, allowance: Allowance) -> Response:
    """Follows redirects. The login is for the server that was named, and goes to no other."""
    login = {"Authorization": "Basic " + b64encode(f"{user}:{password}".encode()).decode()} if user or password else {}
    try:
        for _ in range(_MOST_REDIRECTS + 1):
            response = _get_once(url, login, allowance)
            if response.status not in _REDIRECTS or not response.location:
                return response
            following = urljoin(url, response.location)
            if urlsplit(following).scheme not in _PORTS or not urlsplit(following).hostname:
                raise UserError(
                    Message("It redirects to “{address}”, which is no web address.", address=quoted(following))
                )
            url, login = following, login if is_same_server(url, following) else {}
    except (IncompleteRead, RemoteDisconnected):
        raise closed_early() from None
    except (HTTPException, ValueError):
        raise not_sru() from None
    except OSError as error:  # a connection tells its own failures, so this is a proxy's refusal of a tunnel
        cause = quoted(str(getattr(error, "reason", error)))
        raise UserError(Message("The proxy does not let the request through ({cause}).", cause=cause)) from None
    raise UserError(Message("It redirects again and again."))


def not_sru() -> UserError:
    return UserError(Message("Its answer is not SRU. Check the address."))


def is_same_server(url: str, following: str) -> bool:
    """A move from HTTP to HTTPS counts as staying.

    >>> [is_same_server("http://a/x", url) for url in ("https://a/y", "http://a:81/x", "http://b/x")]
    [True, False, False]
    >>> is_same_server("https://a/x", "http://a/x")
    False
    """
    old, new = urlsplit(url), urlsplit(following)
    before, after = ((parts.scheme, parts.port or _PORTS[parts.scheme]) for parts in (old, new))
    return old.hostname == new.hostname and (before == after or (before, after) == (("http", 80), ("https", 443)))


def _get_once(url: str, login: dict[str, str], allowance: Allowance) -> Response:
    parts = urlsplit(url)
    url = quote(parts._replace(netloc=parts.netloc.encode("idna").decode()).geturl(), safe=punctuation)
    with ExitStack() as sockets:
        opener = OpenerDirector()
        opener.addheaders = [("User-Agent", f"KunyeDesk/{__version__}")]
        opener.add_handler(ProxyHandler())
        opener.add_handler(_Handler(allowance, sockets))
        response: HTTPResponse = opener.open(Request(url, headers=login))
        allowance.expect(response.length or 0)
        body = b"".join(iter(partial(response.read, 65536), b""))
        if response.length:
            raise closed_early()
        return Response(response.status, body, response.headers.get("Location", ""))


class _Socket(Connection):
    """urllib closes a socket before the reply is read, and counts on it to stay open for the reader."""

    def makefile(self, _mode: str) -> BufferedReader:
        return BufferedReader(self)

    def close(self) -> None:
        pass


class _Http(HTTPConnection):
    _tunnel_host: str | None
    _tunnel: Any

    def __init__(self, scheme: str, allowance: Allowance, sockets: ExitStack, host: str, timeout: object) -> None:
        self.default_port = _PORTS[scheme]
        super().__init__(host)
        self._is_secure = scheme == "https"
        self._allowance = allowance
        self._sockets = sockets

    def connect(self) -> None:
        self.sock = sock = _Socket(self.host, self.port, self._allowance)
        self._sockets.callback(Connection.close, sock)
        if self._tunnel_host:
            self._tunnel()
        if self._is_secure:
            sock.secure(self._tunnel_host or self.host)


class _Handler(AbstractHTTPHandler):
    def __init__(self, allowance: Allowance, sockets: ExitStack) -> None:
        super().__init__()
        self._allowance = allowance
        self._sockets = sockets

    def http_open(self, request: Request) -> HTTPResponse:
        return self.do_open(partial(_Http, request.type, self._allowance, self._sockets), request)

    https_open = http_open
    http_request = https_request = AbstractHTTPHandler.do_request_
