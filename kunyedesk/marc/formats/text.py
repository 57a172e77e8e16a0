"""Text files as people and Windows save them."""

import codecs
import re

from kunyedesk.messages import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 4096


def _wide_encoding(data: bytes) -> str | None:
    """Which UTF-16 or UTF-32 a text is in, if any. Without a mark, UTF-16 shows in zeros at every other byte."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 10 and max(even, odd) > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _narrow_encoding(data: bytes) -> str:
    """UTF-8, even with a few bad bytes among good sequences; otherwise Windows-1254."""
    if data.isascii():
        return "utf-8"
    text = data.decode(errors="replace")
    bad = text.count("\ufffd") - data.count("\ufffd".encode())
    return "cp1254" if bad and bad > len(text) - len(text.encode("ascii", "ignore")) - bad else "utf-8"


def decode_text(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text without its byte order mark, and its codec's name. Bytes that cannot be read become U+FFFD."""
    data = data.removeprefix(codecs.BOM_UTF8)
    encoding = encoding or _wide_encoding(data) or _narrow_encoding(data)
    return data.decode(encoding, errors="replace").removeprefix("\ufeff"), encoding


def narrowed(data: bytes) -> bytes:
    """A UTF-16 or UTF-32 file as UTF-8, in which marks can be sought as bytes. Any other stays as it is."""
    encoding = _wide_encoding(data)
    return data.decode(encoding, errors="replace").encode() if encoding else data


def line_ends(data: bytes, start: int = 0, end: int | None = None) -> int:
    return data.count(b"\n", start, end) or data.count(b"\r", start, end)


def newline_of(data: bytes) -> bytes:
    found = re.search(rb"\r\n?|\n", data[:_SAMPLE])
    return found[0] if found else b"\n"


def on_line(number: int, message: Message) -> Message:
    return Message("Line {line}: {problem}", line=number, problem=message)
