"""Which encoding a record's bytes are in. It is decided for each record, whatever its leader says."""

import codecs
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import filterfalse
from unicodedata import normalize

from kunyedesk.jobs import Job, portions
from kunyedesk.marc.formats import guess, marc8
from kunyedesk.marc.formats.base import Fault, Marked, Stored, Unencodable
from kunyedesk.messages import Label, Message, UserError

ENCODINGS: Mapping[str, Label] = {
    "utf-8": Label("UTF-8", "UTF-8"),
    "marc-8": Label("MARC-8", "MARC-8"),
    "cp1254": Label("Windows-1254 (Turkish)", "Windows-1254 (Türkçe)"),
    "iso-8859-9": Label("ISO 8859-9 (Turkish)", "ISO 8859-9 (Türkçe)"),
    "cp857": Label("DOS 857 (Turkish)", "DOS 857 (Türkçe)"),
    "cp1252": Label("Windows-1252 (Western)", "Windows-1252 (Batı Avrupa)"),
    "iso-8859-1": Label("ISO 8859-1 (Western)", "ISO 8859-1 (Batı Avrupa)"),
    "cp1250": Label("Windows-1250 (Central European)", "Windows-1250 (Orta Avrupa)"),
    "cp1251": Label("Windows-1251 (Cyrillic)", "Windows-1251 (Kiril)"),
    "cp1253": Label("Windows-1253 (Greek)", "Windows-1253 (Yunanca)"),
    "cp1256": Label("Windows-1256 (Arabic)", "Windows-1256 (Arapça)"),
}

_ESCAPE = b"\x1b"  # switches MARC-8 to another script, whose bytes would pass for ASCII
_STEP = 2_000
_SAMPLE = 500  # so many records, from all over a file, speak for it
_UNREAD = re.compile("[\udc00-\udcff]")  # a byte that is no character, as `surrogateescape` gives it


def encoding_named(name: str) -> str:
    """The key in ENCODINGS of any usual name.

    >>> [encoding_named(name) for name in ("Windows-1254", "MARC8", "latin5", "UTF8")]
    ['cp1254', 'marc-8', 'iso-8859-9', 'utf-8']
    """
    plain = re.sub("[^a-z0-9]", "", name.lower())
    if plain in ("marc8", "ansel"):
        return "marc-8"
    known = {codecs.lookup(key).name: key for key in ENCODINGS if key != "marc-8"}
    for spelling in (name, plain, re.sub("^win(dows)?", "cp", plain), plain.replace("iso8859", "iso8859-")):
        with suppress(LookupError, ValueError):
            return known[codecs.lookup(spelling).name]
    raise UserError(Message("The encoding “{name}” is not one of these: {known}", name=name, known=list(ENCODINGS)))


def decide(items: Sequence[Stored], named: str | None) -> Job[None]:
    """Give records their encodings, or the means to find them."""
    jury = _Jury()
    for share, some in portions(items, _STEP):
        for item in some:
            known = item.encoding
            if named:
                item.encoding = named if known or not _is_plain(item.raw) else ""
            elif known:
                jury.known[known] += 1
            else:
                jury.raws.append(item.raw)
                item.leave_encoding_to(jury)
        yield share


class _Jury:
    """Decides a record's encoding. One whose few letters fit several goes with the rest of its file."""

    def __init__(self) -> None:
        self.known: Counter[str] = Counter()
        self.raws: list[bytes] = []

    def __call__(self, raw: bytes) -> str:
        if _is_plain(raw):
            return ""
        fitting = guess.encodings_of(raw)
        return fitting[0] if len(fitting) == 1 else max(fitting, key=self._certain.__getitem__)

    @cached_property
    def _certain(self) -> Counter[str]:
        telling = list(filterfalse(bytes.isascii, self.raws))
        votes, step = self.known.copy(), len(telling) // _SAMPLE + 1
        for fitting in map(guess.encodings_of, telling[::step]):
            if len(fitting) == 1:
                votes[fitting[0]] += step
        return votes


def _is_plain(raw: bytes) -> bool:
    return raw.isascii() and _ESCAPE not in raw


def detect(raw: bytes) -> str:
    """The likeliest encoding; empty for plain ASCII."""
    return "" if _is_plain(raw) else guess.encodings_of(raw)[0]


def is_readable(raw: bytes, name: str = "") -> bool:
    """A quick test that every byte is part of a character, in the encoding named or else the likeliest."""
    name = name or detect(raw)
    if name == "marc-8":
        return marc8.is_latin(raw) or not _UNREAD.search(marc8.decode(raw))
    try:
        raw.decode(name or "ascii")
    except UnicodeDecodeError:
        return False
    return True


def decode(parts: list[bytes], faults: list[Fault], name: str = "", tags: Sequence[str] = ()) -> list[str]:
    """The fields or lines of one record as text. Bytes that cannot be read become U+FFFD, with a lossy fault."""
    name = name or detect(b"\n".join(parts)) or "utf-8"
    if name != "marc-8":
        with suppress(UnicodeDecodeError):
            return [part.decode(name) for part in parts]
    elif marc8.is_simple(b"".join(parts)):
        return marc8.decode_simple(parts)
    texts = [marc8.decode(part) if name == "marc-8" else part.decode(name, "surrogateescape") for part in parts]
    for index, text in enumerate(texts):
        if found := _UNREAD.search(text):
            texts[index] = _UNREAD.sub("\ufffd", text)
            message = Message(
                "Field {tag} has the byte {byte} after “{before}”, which is not {encoding}; \ufffd marks its place.",
                tag=tags[index] if tags else texts[index].lstrip("= ")[:3],
                byte=f"0x{ord(found[0]) & 0xFF:02X}",
                before=re.sub("[\x00-\x1f]", " ", text[: found.start()].replace("\x1f", "$")[-20:]),
                encoding=ENCODINGS.get(name, name),
            )
            faults.append(Marked(message, lossy=True))
    return texts


def encode(text: str, name: str, tag: str, *, references: bool = False) -> bytes:
    """The text of a field. Unencodable names the first character that the encoding lacks."""
    try:
        if name == "marc-8":
            return marc8.encode(text, references=references)
        return (text if name == "utf-8" else normalize("NFC", text)).encode(name)
    except UnicodeEncodeError as error:
        message = Message(
            "Field {tag} has {character}, which {encoding} lacks. Save the file in UTF-8.",
            tag=tag,
            character=character_name(error.object[error.start]),
            encoding=ENCODINGS[name],
        )
        raise Unencodable(message) from None


def character_name(character: str) -> str:
    code = f"U+{ord(character):04X}"
    return f"“{character}” ({code})" if character.isprintable() else code
