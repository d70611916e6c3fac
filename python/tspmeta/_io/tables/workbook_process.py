"""A script that turns the workbook on stdin into JSON: its sheets, or a string with the fault.

Its arguments are the folder that holds python-calamine, and the most bytes of memory to take.
"""

import io
import json
import re
import sys
import zipfile
from datetime import date, datetime, time, timedelta
from typing import Any

_EXACT = 2**53
_DAY_ZERO = datetime(1899, 12, 31)
# What marks a cell as an error in Excel's files and in OpenDocument's, and what marks it as text.
_ERRORS = (
    (rb't="e"(?=[^<>]*>)', b't="str"'),
    (rb'office:string-value=""(?=[^<>]*value-type="error")', b""),
    (rb'calcext:value-type="error"', b""),
)


def main() -> None:
    """Set the limit, and answer."""
    sys.path.append(sys.argv[1])
    import python_calamine as calamine

    if sys.platform == "linux":
        import resource

        resource.setrlimit(
            resource.RLIMIT_DATA, (int(sys.argv[2]), resource.getrlimit(resource.RLIMIT_DATA)[1])
        )
    try:
        book = calamine.CalamineWorkbook.from_filelike(
            _with_errors_as_text(sys.stdin.buffer.read())
        )
        answer: Any = {
            sheet.name: _sheet(
                book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False),
                sheet.visible == calamine.SheetVisibleEnum.Visible,
            )
            for sheet in book.sheets_metadata
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        }
    except calamine.CalamineError as error:
        answer = str(error)
    print(json.dumps(answer))


def _with_errors_as_text(data: bytes) -> io.BytesIO:
    """The library would read an error such as #N/A as an empty cell."""
    if not data.startswith(b"PK"):
        return io.BytesIO(data)
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(copy := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            part = old.read(name)
            for error, text in (
                _ERRORS if re.match("xl/worksheets/.*xml$|content.xml", name) else ()
            ):
                part = re.sub(error, text, part)
            new.writestr(name, part)
    copy.seek(0)
    return copy


def _sheet(rows: list[list[Any]], is_visible: bool) -> dict[str, Any]:
    cells = [
        [_text(value) for value in row] if any(value != "" for value in row) else [] for row in rows
    ]
    has_numbers = any(sum(cell[-1:].isdigit() for cell in row) >= 2 for row in cells)
    return {
        "rows": cells if any(cells) else [],
        "is_visible": is_visible,
        "has_numbers": has_numbers,
    }


def _text(value: object) -> str:
    """Write a cell. A workbook holds numbers as floats, and times as fractions of a day."""
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, date) and value.year <= 1900:  # A time from 24:00 on.
        value = datetime.fromisoformat(str(value)) - _DAY_ZERO
    if isinstance(value, timedelta) and value.days >= 0:
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < _EXACT
    return f"{value:.0f}" if is_whole else str(value)


if __name__ == "__main__":
    main()
