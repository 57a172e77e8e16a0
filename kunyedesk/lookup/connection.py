"""Sockets that can be cancelled, and that give up on a server which is too slow or sends too much."""

import errno
import io
import os
import selectors
import socket
import ssl
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from kunyedesk.messages import Message, UserError

_Result = TypeVar("_Result")
_GLANCE = 0.03  # seconds between two looks at the cancel flag


class Cancel(threading.Event):
    """`set()`, from any thread, ends the searches that were given it, whatever they are waiting for."""


class Cancelled(Exception):
    pass


@dataclass(frozen=True)
class Limits:
    """For one search of one catalogue."""

    silence: float = 20  # seconds without a byte
    total: float = 90  # seconds in all
    size: int = 16_000_000  # bytes in all, and so much more for each record that was asked for:
    size_per_record: int = 50_000


class Allowance:
    """What a search may still spend."""

    def __init__(self, cancel: Cancel, limits: Limits, records: int) -> None:
        self._cancel = cancel
        self._limits = limits
        self._size = limits.size + records * limits.size_per_record
        self._received = 0
        self._start = time.monotonic()

    def check(self, waiting_since: float) -> None:
        if self._cancel.is_set():
            raise Cancelled
        now, limits = time.monotonic(), self._limits
        if now - waiting_since > limits.silence:
            raise UserError(Message("It did not answer within {seconds} seconds.", seconds=limits.silence))
        if now - self._start > limits.total:
            raise UserError(Message("It did not finish its answer within {seconds} seconds.", seconds=limits.total))

    def expect(self, size: int) -> None:
        if self._received + size > self._size:
            raise UserError(Message("Its answer is larger than {limit} MB.", limit=round(self._size / 1_000_000)))

    def spend(self, size: int) -> None:
        self.expect(size)
        self._received += size


def closed_early() -> UserError:
    return UserError(Message("It closed the connection before its answer was complete."))


class Connection(io.RawIOBase):
    """A socket that never blocks, read as a file. Its failures are UserErrors."""

    def __init__(self, host: str, port: int, allowance: Allowance) -> None:
        self._allowance = allowance
        self._socket: socket.socket | None = None
        addresses = self._addresses(host, port)
        for left, (family, _, _, _, address) in zip(range(len(addresses), 0, -1), addresses, strict=True):
            try:
                self._connect(family, address, patience=4 if left > 1 else None)
                return
            except OSError as error:
                if left == 1:
                    raise UserError(_not_connected(host, port, error)) from None

    def secure(self, host: str) -> None:
        """Go on in TLS, with a certificate that the system trusts."""
        assert self._socket
        context = ssl.create_default_context()
        self._socket = secured = context.wrap_socket(self._socket, server_hostname=host, do_handshake_on_connect=False)
        self._when_ready(secured.do_handshake, selectors.EVENT_READ)

    def sendall(self, data: bytes) -> None:
        sock = self._socket
        assert sock
        rest = bytearray(data)
        while rest:
            del rest[: self._when_ready(lambda: sock.send(rest), selectors.EVENT_WRITE)]

    def send_last(self, data: bytes) -> None:
        """A farewell, which is not waited for."""
        assert self._socket
        with suppress(OSError):
            self._socket.send(data)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        sock = self._socket
        assert sock
        size = self._when_ready(lambda: sock.recv_into(buffer), selectors.EVENT_READ)
        self._allowance.spend(size)
        return size

    def close(self) -> None:
        if self._socket:
            self._socket.close()
        super().close()

    def _addresses(self, host: str, port: int) -> list[Any]:
        """The system's look-up cannot be interrupted, so it is left to a thread that can be abandoned."""
        found: Future[list[Any]] = Future()

        def look_up() -> None:
            try:
                found.set_result(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
            except (OSError, ValueError):
                found.set_result([])

        since = time.monotonic()
        self._allowance.check(since)
        threading.Thread(target=look_up, daemon=True).start()
        while not wait([found], _GLANCE).done:
            self._allowance.check(since)
        if not found.result():
            raise UserError(
                Message("The name {host} was not found. Check the address and the internet connection.", host=host)
            )
        return found.result()

    def _connect(self, family: int, address: Any, patience: float | None) -> None:
        """`patience` is for an address that has another after it, as an IPv6 one may that leads nowhere."""
        self._socket = sock = socket.socket(family, socket.SOCK_STREAM)
        try:
            sock.setblocking(False)
            with suppress(BlockingIOError):
                sock.connect(address)
            self._wait(selectors.EVENT_WRITE, time.monotonic(), patience)
            if code := sock.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
                raise OSError(code, os.strerror(code))
        except BaseException:
            sock.close()
            raise

    def _when_ready(self, action: Callable[[], _Result], event: int) -> _Result:
        since = time.monotonic()
        while True:
            self._allowance.check(since)
            try:
                return action()
            except ssl.SSLWantReadError:
                self._wait(selectors.EVENT_READ, since)
            except ssl.SSLWantWriteError:
                self._wait(selectors.EVENT_WRITE, since)
            except BlockingIOError:
                self._wait(event, since)
            except ssl.SSLCertVerificationError as error:
                message = Message("Its certificate cannot be trusted ({cause}).", cause=error.verify_message)
                raise UserError(message) from None
            except ssl.SSLError as error:
                raise UserError(Message("The secure connection failed ({cause}).", cause=error.reason)) from None
            except OSError:
                raise closed_early() from None

    def _wait(self, event: int, since: float, patience: float | None = None) -> None:
        assert self._socket
        with selectors.DefaultSelector() as selector:
            selector.register(self._socket, event)
            while not selector.select(_GLANCE):
                self._allowance.check(since)
                if patience and time.monotonic() - since > patience:
                    raise TimeoutError


def _not_connected(host: str, port: int, error: OSError) -> Message:
    if error.errno == errno.ECONNREFUSED:
        return Message("{host} refuses connections on port {port}.", host=host, port=port)
    return Message(
        "{host} cannot be reached on port {port}. Check the internet connection and the firewall.", host=host, port=port
    )
