"""From a file's bytes to clean text: size limits, gzip, encodings and line ends."""

import codecs
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tspmeta._model.errors import InputError
from tspmeta._model.machine import require_memory

_LARGEST_FILE = 2 << 30
_LARGEST_GZIP_RATIO = 200  # Real instances shrink 3 to 30 times, and bombs about 1000.
_GZIP_RATIO_APPLIES_FROM = 32 << 20
_MEMORY_PER_BYTE = 10  # The peak while parsing: bytes, text, lines and numbers.
_CHUNK = 4 << 20

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
}
# Western text has few accented letters in a row, and no symbols inside its words. Text in another
# code page shows one or the other when it is read as Western.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[\ufffd]|[A-Za-zÀ-ÿ][£¥³¹¼½¾¿¯\u02c6\u02dc]|[£¥³¹¼½¾¯][A-Za-zÀ-ÿ]"
)
_LOOK_ALIKES = {"\r\n": "\n", "\r": "\n", "\ufeff": "", "\u200b": "", "\u2212": "-"}


class Text(NamedTuple):
    """A file's text, and why its letters may be wrong if they may."""

    content: str
    doubt: str | None = None


@contextmanager
def errors_naming(path: object) -> Iterator[Path]:
    """Yield `path` as a Path, and begin any InputError raised meanwhile with it."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not a {type(path).__name__}.")
    try:
        yield Path(path)
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None
    except MemoryError:
        raise InputError(f"{os.fspath(path)}: too large for the available memory.") from None


def read_text(path: Path, encoding: str | None = None) -> Text:
    """Return the text of a file, which may be gzipped, with every line ending in a line feed."""
    try:
        with path.open("rb") as file:
            _check_size(os.fstat(file.fileno()).st_size)
            data = _read_limited(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}.") from None
    if data.startswith(b"\x1f\x8b"):
        data = _gunzip(data)
    for magic, what in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise InputError(f"this is {what}.")
    content, doubt = _decode(data, encoding)
    for old, new in _LOOK_ALIKES.items():
        content = content.replace(old, new)
    content = content.rstrip("\x1a\0")  # DOS's end-of-file mark, and padding.
    if "\0" in content:
        line = line_at(content, content.index("\0"))
        raise InputError(f"line {line} holds binary data, not text.")
    if not content or content.isspace():
        raise InputError("the file is empty.")
    return Text(content, doubt)


def line_at(text: str, offset: int) -> int:
    """Return the 1-based number of the line that holds `offset`."""
    return text.count("\n", 0, offset) + 1


def _check_size(size: int) -> None:
    if size > _LARGEST_FILE:
        raise InputError(f"the file is larger than the limit of {_LARGEST_FILE >> 30} GiB.")
    require_memory(size * _MEMORY_PER_BYTE, "reading it")


def _read_limited(stream: io.BufferedIOBase, packed_size: int | None = None) -> bytes:
    data = bytearray()
    while chunk := stream.read(_CHUNK):
        data += chunk
        if packed_size and len(data) > max(
            _GZIP_RATIO_APPLIES_FROM, packed_size * _LARGEST_GZIP_RATIO
        ):
            raise InputError(
                f"it expands more than {_LARGEST_GZIP_RATIO} times, like a gzip bomb. "
                "If you trust it, unpack it first."
            )
        _check_size(len(data))
    return bytes(data)


def _gunzip(data: bytes) -> bytes:
    import gzip
    import zlib

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return _read_limited(stream, len(data))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error}).") from None


def _decode(data: bytes, encoding: str | None) -> Text:
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark))
    encoding = encoding or next(marked, None) or _unmarked_utf16(data[:2000])
    try:
        return Text(data.decode(encoding or "utf-8"))
    except LookupError:
        raise InputError(f"there is no text encoding called {encoding!r}.") from None
    except UnicodeError as error:
        if encoding:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"line {line} is not valid {encoding}.") from None
    content = data.decode("cp1252", "replace")
    if odd := _NOT_WESTERN.search(content):
        return Text(
            content,
            f"line {line_at(content, odd.start())} is neither UTF-8 nor Western European text. "
            "Name its code page with --encoding (encoding= in Python), such as cp1250, cp1251 "
            "or shift_jis.",
        )
    return Text(content)


def _unmarked_utf16(head: bytes) -> str | None:
    """Recognise UTF-16 by the zero byte that pads each digit and separator."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
