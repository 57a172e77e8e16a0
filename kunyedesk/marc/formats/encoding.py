"""Which encoding a record's bytes are in. It is decided for each record, whatever its leader says."""

from kunyedesk.marc.formats.base import Fault
from kunyedesk.messages import Message

_ESCAPE = b"\x1b"  # switches MARC-8 to another script, whose bytes would pass for ASCII


def is_readable(raw: bytes) -> bool:
    if raw.isascii():
        return _ESCAPE not in raw
    try:
        raw.decode()
    except UnicodeDecodeError:
        return False
    return True


def decode(parts: list[bytes], faults: list[Fault]) -> list[str]:
    """The fields or lines of one record as text. Bytes that cannot be read become U+FFFD, with a lossy fault."""
    if not is_readable(b"\n".join(parts)):
        message = Message("Its text is not UTF-8 (it may be MARC-8 or Windows-1254), so some letters cannot be read.")
        faults.append(Fault(message, lossy=True))
    return [part.decode(errors="replace") for part in parts]
