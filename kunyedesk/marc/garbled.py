"""Text that was once read in the wrong encoding and saved that way."""

import re

# The byte that each character stood for in the code pages that UTF-8 is mistaken for.
_BYTES = {
    character: byte
    for page in ("latin-1", "cp1252", "cp1254")
    for byte in range(0x80, 0xC0)
    for character in bytes([byte]).decode(page, "ignore")
} | {chr(byte): byte for byte in b"\xc2\xc3\xc4\xc5\xc6\xe2"}
_TRAILING = "[" + "".join(character for character, byte in _BYTES.items() if byte < 0xC0) + "]"
_SEQUENCE = re.compile(f"[ÂÃÄÅÆ]{_TRAILING}|â{_TRAILING}{{2}}")
_TELLING = re.compile(f"Ã{_TRAILING}|Ä[°±Ÿž\x9e\x9f]|Å[Ÿž\x9e\x9f]|â[€\x80]{_TRAILING}")
_WESTERN = str.maketrans("ýþðÝÞÐ", "ışğİŞĞ")
_TURKISH = re.compile("[ışğİŞĞ]")
_FOREIGN = re.compile("[áéíóúæøčěřšžňůäÁÉÍÓÚÆØČŘŠŽÄ]")  # of the languages that do have ý, þ or ð

SUSPECT = re.compile("[ÃÄÅýþðÝÞÐâ](?:(?<!â)|[€\x80])")  # a pattern that opens with a set is found far quicker


def undoubled(text: str) -> str:
    """UTF-8 that was read as a Windows code page, however often.

    >>> undoubled("Ã‡aÄŸdaÅŸ TÃ¼rk ÅŸiiri")
    'Çağdaş Türk şiiri'
    """
    while _TELLING.search(text) and (mended := _SEQUENCE.sub(_decoded, text)) != text:
        text = mended
    return text


def as_turkish(text: str, least: int = 1) -> str:
    """Windows-1254 that was read as Windows-1252, if the text has so many of its marks and no sign against it.

    >>> as_turkish("Iþýk Ýçin"), as_turkish("Guðrún")
    ('Işık İçin', 'Guðrún')
    """
    mended = text.translate(_WESTERN)
    doubtful = _TURKISH.search(text) or _FOREIGN.search(text) or len(_TURKISH.findall(mended)) < least
    return text if doubtful else mended


def has_turkish_letters(text: str) -> bool:
    """Has it a letter that this damage would not have spared?"""
    return _TURKISH.search(text) is not None


def _decoded(found: re.Match[str]) -> str:
    try:
        return bytes(map(_BYTES.__getitem__, found[0])).decode()
    except UnicodeDecodeError:
        return found[0]
