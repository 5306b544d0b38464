"""Any text file as UTF-8 with plain line feeds."""

import codecs
import re

from localpath.errors import LocalpathError, spell_option

# UTF-32 comes first, because its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BYTES_SAMPLED = 4096
#: A file is binary if more than one in so many of its first characters are control codes.
_CHARACTERS_PER_CONTROL_CODE = 50
_BINARY = "it is a binary file, and not in a format that localpath reads"
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
#: Western text has accented letters here and there. Another code page, read as Western, gives
#: long runs of them, or symbols inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[^\W\d][†‡ˆ‰‹›˜¢£¤¥¦§¨¬¯±³¶¸¹¼½¾ƒ„‚][^\W\d]|Ã[©¨¼¶¤]")
_UNDECODABLE = "\ufffd"
_DOS_END_OF_FILE = b"\x1a"
#: XML has no way to write these characters.
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_utf8(data: bytes, encoding: str | None = None) -> tuple[bytes, tuple[str, ...]]:
    """Return the text in UTF-8, and a note if the encoding had to be assumed."""
    notes: tuple[str, ...] = ()
    if encoding or not data.isascii() or b"\0" in data:
        text, notes = _decode(data, encoding)
        if "\0" in text.rstrip("\0"):
            raise LocalpathError(_BINARY)
        # Characters of no width would make two labels differ that look the same.
        text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\0")
        data = text.encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.rstrip(_DOS_END_OF_FILE), notes


def _decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    encoding = _encoding_from_mark(data) or encoding
    if not encoding:
        encoding = _encoding_from_content(data)
        if _looks_binary(data, encoding):
            raise LocalpathError(_BINARY)
    try:
        return data.decode(encoding or "utf-8"), ()
    except LookupError:
        raise LocalpathError(f"it declares the unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if error.end == len(data) and not data[: error.start].isascii():
            raise LocalpathError(f"line {line}: it is cut off inside a character") from None

    # Excel on a Western machine writes cp1252. Any other encoding must be named.
    option = spell_option("encoding", "NAME")
    text = data.decode("cp1252", "replace")
    if encoding or _UNDECODABLE in text or _NOT_WESTERN.search(text):
        raise LocalpathError(
            f"line {line}: the text is not {encoding or 'UTF-8'}. Save it as UTF-8 or, for a "
            f"network, name its encoding (such as cp1250, cp1251, mac-roman or gbk) with {option}."
        )
    return text, (f"it is not UTF-8, and was read as cp1252; if labels look wrong, set {option}",)


def _encoding_from_mark(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    return None


def _encoding_from_content(data: bytes) -> str | None:
    """In UTF-16, every other byte of Latin text is zero. XML names its own encoding."""
    even_zeros = data[0:_BYTES_SAMPLED:2].count(0)
    odd_zeros = data[1:_BYTES_SAMPLED:2].count(0)
    if even_zeros > 4 * odd_zeros + 1:
        return "utf-16-be"
    if odd_zeros > 4 * even_zeros + 1:
        return "utf-16-le"
    declared = _XML_ENCODING.match(data)
    return declared[1].decode() if declared else None


def _looks_binary(data: bytes, encoding: str | None) -> bool:
    if encoding is None or not encoding.startswith("utf-16"):
        encoding = "latin-1"  # One character for each byte, whatever the bytes are.
    start = data[:_BYTES_SAMPLED].decode(encoding, "replace").rstrip("\0")
    control_codes = re.findall(f"[\0-\x08\x0e-\x19{_UNDECODABLE}]", start)
    return len(control_codes) > len(start) / _CHARACTERS_PER_CONTROL_CODE


def spell_for_xml(text: str) -> str:
    """With the characters that XML cannot hold spelled out, as Python spells them."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)
