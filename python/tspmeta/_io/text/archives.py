"""Zip archives, unpacked only within the limits on size."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from tspmeta._io.text.files import check_size
from tspmeta._system.errors import InputError
from tspmeta._system.wording import listed

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def unzipped(data: bytes) -> bytes | None:
    """Return a KMZ file's KML, or an archive's only file; None if it is a workbook."""
    with _opened(data) as archive:
        members = [
            own
            for own in archive.infolist()
            if not own.is_dir() and not own.filename.startswith("__MACOSX")
        ]
        # zipfile unpacks no more than a member declares.
        check_size(sum(member.file_size for member in members), len(data), "zip")
        names = [member.filename for member in members]
        if _WORKBOOK_PARTS.intersection(names):
            return None
        maps = sorted(
            (own for own in members if own.filename.lower().endswith(".kml")),
            key=lambda own: own.filename.count("/"),
        )
        if not maps and len(members) != 1:
            raise InputError(
                f"this zip archive holds {listed(names) or 'nothing'}. Unpack it, and choose one "
                "file."
            )
        member = (maps or members)[0]
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("this zip archive is packed by an unusual method. Unpack it first.")
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)


@contextmanager
def _opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile has a dozen ways to say so.
        raise InputError(
            f"this zip archive or workbook is damaged, cut short or encrypted ({error}). Unpack "
            "it, or save the sheet as CSV."
        ) from None
