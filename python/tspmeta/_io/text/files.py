"""From a file to clean text: size limits, gzip and line ends."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from tspmeta._io.text.encodings import Text, decode, evident_encoding, line_at
from tspmeta._io.text.foreign import refuse_foreign
from tspmeta._system.errors import InputError, reworded
from tspmeta._system.machine import require_memory

File = str | os.PathLike[str] | IO[Any]
ZIP, OLD_WORKBOOK, ARRAY = _BINARY = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x93NUMPY"
_GZIP = b"\x1f\x8b"

_LARGEST_FILE = 2 << 30
_LARGEST_RATIO = 200  # Real instances shrink 3 to 30 times, and bombs about 1000.
_RATIO_APPLIES_FROM = 32 << 20
_MEMORY_PER_BYTE = 3  # The bytes, the text and one copy. Each reader checks what it adds.
_CHUNK = 4 << 20
_LOOK_ALIKES = {"\r\n": "\n", "\r": "\n", "\ufeff": "", "\u200b": "", "\u2212": "-"}


def name_of(file: object) -> str:
    """Return a path, or an open file's if it has one."""
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return str(os.fspath(name)) if isinstance(name, str | os.PathLike) else ""


@contextmanager
def errors_naming(file: Any) -> Iterator[Any]:
    """Yield an open file or a Path, and begin any InputError or InputWarning with its name."""
    is_path = isinstance(file, str | os.PathLike)
    if not is_path and not callable(getattr(file, "read", None)):
        raise InputError(
            f"Expected the path of a file or an open file, not a {type(file).__name__}."
        )
    with reworded(lambda message: f"{name_of(file) or 'The file'}: {message}"):
        try:
            yield Path(file) if is_path else file
        except MemoryError:
            raise InputError("too large for the available memory.") from None


def read_content(source: Path | IO[Any], encoding: str | None = None) -> Text | bytes:
    """Return the text of a file, which may be gzipped; or its bytes, if it is a binary format."""
    try:
        if not isinstance(source, Path):
            # A text file has been decoded already.
            encoding = "utf-8" if isinstance(source.read(0), str) else encoding
            data = _read_limited(source)
        else:
            with source.open("rb") as file:
                check_size(size := os.fstat(file.fileno()).st_size)
                if size > _CHUNK and not encoding and (content := _read_utf8(file)) is not None:
                    return _cleaned(Text(content))
                data = _read_limited(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    return content_of(_gunzip(data) if data.startswith(_GZIP) else data, encoding)


def content_of(data: bytes, encoding: str | None) -> Text | bytes:
    """Return a binary format's bytes, or else the text, with every line ending in a line feed."""
    refuse_foreign(data)
    return data if data.startswith(_BINARY) else _cleaned(decode(data, encoding))


def check_size(size: int, packed_size: int | None = None, packer: str = "gzip") -> None:
    """Refuse content that is too large, or that was packed suspiciously small."""
    if packed_size and size > max(_RATIO_APPLIES_FROM, packed_size * _LARGEST_RATIO):
        raise InputError(
            f"it expands more than {_LARGEST_RATIO} times, like a {packer} bomb. "
            "If you trust it, unpack it first."
        )
    if size > _LARGEST_FILE:
        raise InputError(f"the file is larger than the limit of {_LARGEST_FILE >> 30} GiB.")
    require_memory(size * _MEMORY_PER_BYTE, "reading it")


def _cleaned(text: Text) -> Text:
    content = text.content
    for old, new in _LOOK_ALIKES.items():
        content = content.replace(old, new) if old[0] in content else content
    content = content.rstrip("\x1a\0")  # DOS's end-of-file mark, and padding.
    if content.startswith("```") and content.rstrip().endswith("\n```"):  # Copied from Markdown.
        content = content.rstrip()[content.index("\n") : -3]
    if "\0" in content:
        line = line_at(content, content.index("\0"))
        raise InputError(f"line {line} holds binary data, not text.")
    if not content or content.isspace():
        raise InputError("the file is empty.")
    return text._replace(content=content)


def _read_utf8(file: io.BufferedReader) -> str | None:
    """Read plain UTF-8 without holding its bytes too. For anything else, go back to the start."""
    refuse_foreign(head := file.peek())
    if head.startswith((*_BINARY, _GZIP)) or evident_encoding(head) not in (None, "utf-8"):
        return None
    stream, content = io.TextIOWrapper(file, "utf-8-sig"), ""
    try:
        with suppress(UnicodeError):
            for chunk in iter(lambda: stream.read(_CHUNK), ""):
                content += chunk  # CPython grows the text in place.
            return content
    finally:
        stream.detach().seek(0)
    return None


def _read_limited(stream: IO[Any] | io.BufferedIOBase, packed_size: int | None = None) -> bytes:
    data = bytearray()
    while chunk := stream.read(_CHUNK):
        data += chunk.encode(errors="surrogateescape") if isinstance(chunk, str) else chunk
        check_size(len(data), packed_size)
    return bytes(data)


def _gunzip(data: bytes) -> bytes:
    import gzip
    import zlib

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return _read_limited(stream, len(data))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error}).") from None
