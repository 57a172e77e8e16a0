"""Z39.50's messages as bytes. `resources/z3950.asn` says what they hold."""

from collections.abc import Callable
from functools import cache
from io import BytesIO
from threading import Lock
from typing import Any

from kunyedesk.bundled import resource
from kunyedesk.messages import Message, UserError

Fields = dict[str, Any]
Take = Callable[[int], bytes]

_CONSTRUCTED = 0x20
_INDEFINITE = 0x80
_END = b"\0\0"
_DEEPEST = 40
_COMPILING = Lock()  # searches start together, and the parser of ASN.1 is not made for threads


def encoded(kind: str, fields: Fields) -> bytes:
    return bytes(_codec().encode("Message", (kind, fields)))


def next_message(take: Take) -> tuple[str, Fields]:
    """The kind and the fields of the next message. `take` gives exactly so many bytes, or raises."""
    first = take(1)
    if first[0] & 0xE0 != 0xA0:  # every message is constructed and has a context tag
        raise not_z3950()
    data = _element(first, take, 0)
    try:
        kind, fields = _codec().decode("Message", data)
    except Exception:  # on malformed input, asn1tools raises built-in errors of many kinds beside its own
        raise not_z3950() from None
    return kind, fields


def not_z3950() -> UserError:
    return UserError(Message("Its answer is not Z39.50. Check the port; an SRU address begins with http or https."))


def _element(tag: bytes, take: Take, depth: int) -> bytes:
    """One element, with its length stated. Where that is indefinite, only a walk through the parts finds the end."""
    if depth > _DEEPEST:
        raise not_z3950()
    if tag[0] & 0x1F == 0x1F:
        tag += take(1)
        while tag[-1] & 0x80 and len(tag) < 5:
            tag += take(1)
    (size,) = take(1)
    if size == _INDEFINITE:
        if not tag[0] & _CONSTRUCTED:
            raise not_z3950()
        content = bytearray()
        while (part := _element(take(1), take, depth + 1)) != _END:
            content += part
    else:
        content = bytearray(take(int.from_bytes(take(size & 0x7F)) if size & 0x80 else size))
        if tag[0] & _CONSTRUCTED:
            content = _parts(content, depth + 1)
    length = bytes([len(content)]) if len(content) < 0x80 else b"\x84" + len(content).to_bytes(4)
    return tag + length + content


def _parts(content: bytearray, depth: int) -> bytearray:
    """Parts of indefinite length may lie within an element of a stated one."""
    stream, parts = BytesIO(content), bytearray()

    def take(size: int) -> bytes:
        if size > len(content) - stream.tell():
            raise not_z3950()
        return stream.read(size)

    while first := stream.read(1):
        parts += _element(first, take, depth)
    return parts


def _codec() -> Any:
    with _COMPILING:
        return _compiled()


@cache
def _compiled() -> Any:
    import asn1tools

    return asn1tools.compile_string(resource("z3950.asn").read_text(encoding="utf-8"), "ber")
