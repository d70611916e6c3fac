"""Find out a text's encoding."""

import codecs
import re
from typing import NamedTuple

from tspmeta._system.errors import InputError
from tspmeta._system.wording import advice, quoted

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Western text has few accented letters in a row, and no symbols inside its words. Text in another
# code page shows one or the other when it is read as Western.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[\ufffd]|[A-Za-zÀ-ÿ][£¥³¹¼½¾¿¯\u02c6\u02dc]|[£¥³¹¼½¾¯][A-Za-zÀ-ÿ]"
)
# What Central European, Baltic and Turkish letters turn into, where Western text rarely has it.
_UNLIKELY = re.compile(
    r"[ðþýÐÞÝšžŠŽœŒŸºª]\w|\w[ðþýšžœŸæ]\b|[ìù]\w|[øØ][aeiouáí]|[aeiou]ø|[aeiou]ò\b|È[a-z]|ñ(?![aeiouáéíóú])|õ(?!e)"
)
_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([-\w.]{1,40})["']""")
_STRAY = re.compile("[\udc80-\udcff]")


class Text(NamedTuple):
    """A file's text, and why its letters may be wrong if they may.

    Attributes:
        is_garbled: Whether they are surely wrong.
    """

    content: str
    doubt: str | None = None
    is_garbled: bool = False


def line_at(text: str, offset: int) -> int:
    """Return the 1-based number of the line that holds `offset`."""
    return text.count("\n", 0, offset) + 1


def evident_encoding(head: bytes) -> str | None:
    """Return the encoding that a file's first bytes show or declare."""
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if head.startswith(mark))
    declared = _DECLARED.match(head)
    # A declaration of UTF-16 that can be read byte by byte is untrue.
    name = declared[1].decode() if declared and b"utf" not in declared[1].lower() else None
    return next(marked, None) or name or _unmarked_utf16(head[:2000])


def decode(data: bytes, encoding: str | None) -> Text:
    """Decode by the given or the evident encoding, or else as UTF-8 or Western text."""
    evident = evident_encoding(data[:2000])
    try:
        return Text(data.decode(encoding or evident or "utf-8"))
    except LookupError:
        raise InputError(
            f"there is no text encoding called {quoted(encoding or evident)}."
        ) from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
    stated = encoding or evident
    if stated is None or codecs.lookup(stated).name == "utf-8":
        content = data.decode("utf-8", "surrogateescape")
        strays = _STRAY.findall(content)
        # Two bytes of a code page make a letter of UTF-8 now and then, but not half of them.
        if evident == "utf-8" or len(data) - len(content) >= len(strays):
            mended = {
                ord(own): bytes([ord(own) & 0xFF]).decode("cp1252", "replace")
                for own in set(strays)
            }
            doubt = (
                f"line {line} has a stray byte in UTF-8 text, which was read as "
                f"{mended[ord(strays[0])]!r}. "
                f"Confirm that with {advice(encoding='utf-8')}, or name another."
            )
            return Text(content.translate(mended), None if encoding else doubt)
    if stated:
        raise InputError(f"line {line} is not valid {stated}.")
    return _as_western(data.decode("cp1252", "replace"))


def _as_western(content: str) -> Text:
    if odd := _NOT_WESTERN.search(content):
        doubt = f"line {line_at(content, odd.start())} is neither UTF-8 nor Western European text."
        return Text(
            content, f"{doubt} {_code_pages('cp1250', 'cp1251', 'shift_jis')}", is_garbled=True
        )
    if odd := _UNLIKELY.search(content):
        doubt = f"line {line_at(content, odd.start())} was read as Western text, with {odd[0]!r}."
        return Text(content, f"{doubt} {_code_pages('cp1252', 'cp1250')}")
    return Text(content)


def _code_pages(*names: str) -> str:
    return f"Name its code page, as with {' or '.join(advice(encoding=own) for own in names)}."


def _unmarked_utf16(head: bytes) -> str | None:
    """Recognise UTF-16 by the zero byte that pads each digit and separator."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
