"""A table of distances whose header comes again, in any order, as the labels of its rows."""

from collections.abc import Mapping

from tspmeta._io.tables.distances import Square, not_square
from tspmeta._io.tables.headings import Heading, Sheet
from tspmeta._io.tables.rows import column_of, has_two_numbers, indent_of, is_text
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice, quoted
from tspmeta._tables.cells import TOTAL, counts_up, is_coordinate, label_key
from tspmeta._tables.headers import columns_for, is_automatic
from tspmeta._tables.rule_columns import headed_rules
from tspmeta._tables.table import TOP_ROWS, Table

MOST_LABELS = 6
"""So many columns may stand before the costs."""
_LABEL_ROLES = ("name", "address", "latitude", "longitude", "x", "y")


def labelled_square(sheet: Sheet) -> Square | None:
    """Find such a header, at or above any other."""
    for heading in sheet.headings:
        if sheet.headed and heading.line > sheet.headed.header_line:
            break
        below, keys = sheet.below(heading, len(heading.cells)), list(map(label_key, heading.cells))
        are_numbers = has_two_numbers(heading.cells[:TOP_ROWS])
        indent = min(map(indent_of, below), default=0)
        for column in range(indent, indent + MOST_LABELS):
            labels = set(map(label_key, column_of(below, column))) - {""}
            if len(labels.intersection(keys)) < max(2, len(labels) / 2):
                continue
            # R and spaces leave out the corner, so that the header starts over the rows' labels.
            lead = next(i for i, key in enumerate(keys) if key in labels)
            first = max(lead, column + 1)
            if (lead <= column and column > indent) or is_text(column_of(below, first)):
                continue
            if not are_numbers or _numbers_are_labels(sheet, heading, column):
                return _matched(sheet, heading, column, lead)
        if are_numbers and heading.is_row and len(keys) > 2:
            break
    return None


def _numbers_are_labels(sheet: Sheet, heading: Heading, column: int) -> bool:
    """Tell labels that are numbers from a first row of distances, by the corner before them."""
    corner, *titles = heading.cells[column:] or ("0",)
    below = sheet.below(heading, sum(map(is_coordinate, titles)))
    labels, is_told = set(column_of(below, column)), sheet.options.names == column
    if not labels <= set(titles) or ((is_coordinate(corner) or corner in labels) and not is_told):
        return False
    if is_told or counts_up(titles) or column_of(below, column + 1)[:1] != [corner]:
        return True
    if corner or sheet.options.layout:
        return False  # The corner is the first cell of the diagonal.
    raise InputError(
        f"{sheet.table.unit} {heading.line} could hold labels or distances, as its first cell and "
        f"the diagonal are both empty. For labels, give {advice(names=column)}; for distances, "
        f"{advice(layout='matrix')}."
    )


def _matched(sheet: Sheet, heading: Heading, column: int, lead: int) -> Square | None:
    """Match the labels in `column` with the heading's cells from `lead` on."""
    cells, table = heading.cells, sheet.body(Heading(0, (), heading.start))
    start = 0  # The columns may have further rows of labels, and pandas' index a row for its name.
    for label, width in zip(table.texts(column, slice(2)), table.widths, strict=False):
        start += not label or (label not in cells and width <= column + 1)
    table = table.part(slice(start, None), header_line=heading.line)
    labels = table.texts(column)
    lead += lead <= column and cells[lead + 1 :] == tuple(labels)
    # A chart may have no row for its first city, and no column for its last.
    is_chart = lead > column + 1 and table.widths[[0, -1]].tolist() == [lead, len(cells)]
    if is_chart and cells[lead:] == tuple(labels[:-1]):
        return Square(table, range(lead - 1, len(cells)), (cells[lead - 1], *labels))
    titles, first = cells[lead:], max(lead, column + 1)
    if is_automatic(titles) and titles[0] == "0" and len(labels) > len(titles):
        return None  # Points, as pandas writes an array.
    table = table.part(slice(None), header=("",) * (first - lead) + cells)
    names = _names(table, labels[: len(titles)], titles)
    body = table.part(slice(len(names)))
    if not sheet.options.rows and not isinstance(sheet.options.rules, Mapping):
        _check_columns(body, range(column + 1, first), range(first, first + len(titles)), names)
    if names == list(titles):
        return Square(body, range(first, first + len(titles)), titles)
    if len(rows := {name: row for row, name in enumerate(names)}) < len(names):
        raise InputError(
            f"{table.unit} {heading.line}: labels repeat, and the rows are in another order."
        )
    places = {title: i for i, title in enumerate(titles, first) if title in rows}
    return Square(
        body.part([rows[title] for title in places]), list(places.values()), tuple(places)
    )


def _check_columns(body: Table, before: range, columns: range, names: list[str]) -> None:
    """Tell of a column that has no row, unless it holds text or is titled as labels are."""
    known = set(names)
    ruled = headed_rules(body, {i for i in columns if body.header[i] in known}).values()
    known.update(body.header[own.column] for rivals in ruled for own in rivals)
    if any(body.header[i] not in known and not is_text(body.texts(i)) for i in columns):
        raise not_square(body, len(columns))
    for column in before:
        title, cells = body.header[column], body.texts(column)
        is_label = title in ("", body.header[column - 1]) or title in known
        is_label |= any(columns_for(role, [title]) for role in _LABEL_ROLES)
        if not (is_label or is_text(cells) or counts_up(cells)):
            warn(
                f"column {quoted(title)} has no row, and was taken for labels. Confirm that with "
                f"{body.ending(len(body))}."
            )


def _names(table: Table, labels: list[str], titles: tuple[str, ...]) -> list[str]:
    """Return the title that each row's label means, up to the end of the table."""
    spellings = {label_key(title): title for title in titles} | {title: title for title in titles}
    names = [spellings.get(label) or spellings.get(label_key(label), "") for label in labels]
    end = [*names, ""].index("")
    if end < len(labels) and end not in table.gaps():
        where = f"heads no column in {table.unit} {table.header_line}"
        raise table.fault(end, f"{table.where(end)}: the row label {quoted(labels[end])} {where}.")
    if end > 2 and TOTAL.fullmatch(names[end - 1]):
        raise table.fault(end - 1, f"{table.where(end - 1)} holds totals, not a city.")
    if slips := [row for row in range(end) if labels[row] != names[row]]:
        warn(
            f"{table.where(slips[0])}: {quoted(labels[slips[0]])} was taken for the column "
            f"{quoted(names[slips[0]])}, which differs in case or punctuation. Spell them alike."
        )
    return names[:end]
