"""From bytes to lines of text."""

import codecs
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path

MAX_BYTES = 2**29
COMMENT_MARKS = ("#", "%", "//")

_MARKS = {  # UTF-32 first: its little-endian mark starts with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_UNDECODED = re.compile("[\udc80-\udcff]")


def read_lines(path: str | Path, encoding: str | None) -> list[str]:
    """Return the lines, trimmed. Bytes of an unknown code page are kept as lone surrogates."""
    text = _decode(_read_bytes(path), encoding).rstrip("\x1a")
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n")
    if control := _CONTROL.search(text):
        raise line_error(
            text.count("\n", 0, control.start()) + 1,
            f"control character {control.group()!r}: this is not plain text. "
            "Unpack an archive, save a spreadsheet as CSV, or give --encoding",
        )
    return list(map(str.strip, text.split("\n")))


def content_lines(lines: list[str], comments: tuple[str, ...] = COMMENT_MARKS) -> Iterator[int]:
    """Yield the numbers, from 1, of the lines that are neither empty rows nor comments."""
    for number, line in enumerate(lines, 1):
        if line.lstrip(',;" \t') and not line.startswith(comments):
            yield number


def is_undecoded(text: str) -> bool:
    """Return whether `text` holds bytes of an unknown code page."""
    return _UNDECODED.search(text) is not None


def line_error(number: int, cause: str) -> ValueError:
    """Return the error for one line, counted from 1."""
    return ValueError(f"line {number}: {cause}")


def quote(text: str) -> str:
    """Return the user's text for a message: short, and safe on a terminal."""
    return repr(_UNDECODED.sub("?", text if len(text) <= 60 else text[:57] + "..."))


def _read_bytes(path: str | Path) -> bytes:
    """Read in pieces, since a pipe does not say how long it is."""
    data = bytearray()
    with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
        while piece := file.read(2**20):
            data += piece
            if len(data) > MAX_BYTES:
                raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return bytes(data)


def _decode(data: bytes, encoding: str | None) -> str:
    encoding = encoding or _wide_encoding(data)
    if encoding is None:
        return data.decode("utf-8", "surrogateescape")
    try:
        return data.decode(encoding)
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        number = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise line_error(number, f"not valid {encoding}: {error.reason}") from None


def _wide_encoding(data: bytes) -> str | None:
    """Recognise UTF-16 or UTF-32 by its mark, or UTF-16 by the zero half of ASCII characters."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if 16 * max(even, odd) > len(data[:4096]) and 4 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
