"""From a file, which may be compressed, to lines of text."""

import io
import lzma
import re
import sys
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path
from typing import IO, Any

import numpy as np

from rrgmatch.instances.readings import Reading, Request

MAX_BYTES = 2**29
COMMENTS = ("#", "%", "//")
WESTERN = Reading("the code page cp1252 (Western European)")
OTHER_PAGE = Reading("another", "give --encoding (encoding=)")

_PACKINGS = {"gzip": b"\x1f\x8b", "bz2": b"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": b"\xfd7zXZ\0"}
_SPREADSHEET_ERRORS = ("#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_NO_CONTROL = bytes([*range(0x09, 0x0E), *range(0x20, 0x7F), *range(0x80, 0xC2), *range(0xC3, 256)])
_CP1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "backslashreplace") for b in range(128, 256)}


class Lines:
    """The lines of UTF-8 text, numbered from 1. To save time, each is decoded only on request."""

    def __init__(self, data: bytes) -> None:
        feeds = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
        self.data, self.last, self._ends = data, len(feeds) + 1, np.r_[-1, feeds, len(data)]

    def __getitem__(self, number: int) -> str:
        return self.data[self._ends[number - 1] + 1 : self._ends[number]].decode()

    def content(
        self, start: int = 1, stop: int = 0, step: int = 1, comments: tuple[str, ...] = COMMENTS
    ) -> Iterator[int]:
        """Yield the numbers of the lines in a range that are neither empty rows nor comments."""
        numbers = range(start, stop or self.last + 1, step)
        return (number for number in numbers if is_content(self[number], comments))

    def cite(self, number: int) -> str:
        """Return a line with its number, for a message."""
        return f"line {number}: {quote(self[number])}"


def read_lines(path: Any, request: Request) -> Lines:
    """Return the lines of a file, or of standard input for "-", unpacked and decoded."""
    with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
        data = _unpacked(_read(file, "the file"))
    if (encoding := request.encoding or _wide_encoding(data)) or not data.isascii():
        text = _decode(data, encoding, request)
        for invisible in "\ufeff\u200b\u200e\u200f\u2060":
            text = text.replace(invisible, "")
        for ending in "\x85\u2028\u2029":
            text = text.replace(ending, "\n")
        data = unicodedata.normalize("NFC", text).encode()
    data = data.rstrip(b"\x1a")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # First check whether any byte could belong to a control character: that is ten times as fast.
    if data.translate(None, _NO_CONTROL) and (control := _CONTROL.search(text := data.decode())):
        cause = f"control character {control[0]!r}: this is not plain text. Unpack an archive, "
        cause += "save a spreadsheet as CSV, or give --encoding"
        raise line_error(text.count("\n", 0, control.start()) + 1, cause)
    return Lines(data)


def is_content(line: str, comments: tuple[str, ...] = COMMENTS) -> bool:
    """Return whether a line is neither an empty row nor a comment."""
    line = line.strip()
    if line.startswith(comments):
        return line.startswith(_SPREADSHEET_ERRORS)
    return bool(line.lstrip(',;" \t'))


def line_error(number: int, cause: str) -> ValueError:
    """Return the error for one line, counted from 1."""
    return ValueError(f"line {number}: {cause}")


def quote(text: str) -> str:
    """Return the user's text for a message: short, and safe on a terminal."""
    text = text.strip()
    return repr(text if len(text) <= 60 else text[:57] + "...")


def _read(file: IO[bytes], what: str) -> bytes:
    """Read in pieces, since neither a pipe nor an archive can be trusted to say how long it is."""
    data = io.BytesIO()
    while data.write(file.read(2**20)):
        if data.tell() > MAX_BYTES:
            raise ValueError(f"{what} is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data.getvalue()


def _unpacked(data: bytes) -> bytes:
    """Return the content of an archive, if the first bytes show one."""
    try:
        for module in (module for module, start in _PACKINGS.items() if re.match(start, data)):
            return _read(import_module(module).open(io.BytesIO(data)), "once unpacked, the file")
        if not data.startswith(b"PK\x03\x04"):
            return data
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = [name for name in archive.namelist() if not re.search("/$|^__MACOSX/", name)]
        if {"[Content_Types].xml", "mimetype"} & set(names):
            raise ValueError("this is a spreadsheet or document, not plain text: save it as CSV")
        if len(names) != 1:
            raise ValueError(f"the archive holds {len(names)} files, not one: unpack it")
        return _read(archive.open(names[0]), "once unpacked, the file")
    except (EOFError, OSError, RuntimeError, lzma.LZMAError, zipfile.error, zlib.error) as error:
        raise ValueError(f"not plain text, and cannot be unpacked: {error}") from None


def _decode(data: bytes, encoding: str | None, request: Request) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        number = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
        if encoding:
            raise line_error(number, f"not valid {encoding}: {error.reason}") from None
    request.decide(f"line {number}, which is not UTF-8,", {WESTERN: 1, OTHER_PAGE: 1}, WESTERN)
    # Read only the invalid bytes as cp1252. Any valid UTF-8 in the same file then stays as it is.
    return data.decode("utf-8", "surrogateescape").translate(_CP1252)


def _wide_encoding(data: bytes) -> str | None:
    """Recognise UTF-16 or UTF-32 by its byte-order mark, or UTF-16 by its many zero bytes."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")):
        return "utf-32" if b"\0\0" in (data[:2], data[2:4]) else "utf-16"
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if 16 * max(even, odd) > len(data[:4096]) and 4 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
