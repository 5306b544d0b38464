"""Any text file as UTF-8 with plain line feeds."""

import codecs
import re

from localpath.errors import LocalpathError, spell_option

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BINARY = "it is a binary file, and not in a format that localpath reads"
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
#: Western text has accented letters here and there. Another code page, read as Western, gives
#: long runs of them, or symbols inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[^\W\d][†‡ˆ‰‹›˜¢£¤¥¦§¨¬¯±³¶¸¹¼½¾ƒ„‚][^\W\d]|Ã[©¨¼¶¤]")


def normalise(data: bytes, encoding: str | None = None) -> tuple[bytes, tuple[str, ...]]:
    """Return the text in UTF-8, and a note if the encoding had to be assumed."""
    notes: tuple[str, ...] = ()
    if encoding or not data.isascii() or b"\0" in data:
        text, notes = _decode(data, encoding)
        if "\0" in text.rstrip("\0"):
            raise LocalpathError(_BINARY)
        text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\0")
        data = text.encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.rstrip(b"\x1a"), notes


def _decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    named = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    marked = named or encoding
    named = marked or _unmarked(data)
    wide = (named or "").startswith("utf-16")
    head = data[:4096].decode(named if wide and named else "latin-1", "replace").rstrip("\0")
    if not marked and len(re.findall("[\0-\x08\x0e-\x19\ufffd]", head)) > len(head) / 50:
        raise LocalpathError(_BINARY)
    try:
        return data.decode(named or "utf-8"), ()
    except LookupError:
        raise LocalpathError(f"it declares the unknown encoding {named!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if error.end == len(data) and not data[: error.start].isascii():
            raise LocalpathError(f"line {line}: it is cut off inside a character") from None
    fix = spell_option("encoding", "NAME")
    text = data.decode("cp1252", "replace")
    if named or "\ufffd" in text or _NOT_WESTERN.search(text):
        raise LocalpathError(
            f"line {line}: the text is not {named or 'UTF-8'}. Save it as UTF-8 or, for a "
            f"network, name its encoding (such as cp1250, cp1251, mac-roman or gbk) with {fix}."
        )
    return text, (f"it is not UTF-8, and was read as cp1252; if labels look wrong, set {fix}",)


def _unmarked(data: bytes) -> str | None:
    """UTF-16 shows by its zero bytes, and XML names its own encoding."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + 1:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(data)
    return declared[1].decode() if declared else None
