"""The Rust splitter and its numbers, beside Python's csv module and float."""

import csv
import io

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from tspmeta._io.tables.delimited import _indexed, split_rows
from tspmeta._native import tables as native

CELLS = st.text('a1. ,;"\né', max_size=12)


@given(st.lists(st.lists(CELLS, max_size=5), max_size=5), st.sampled_from(",;\t"))
def test_rows_are_split_as_they_were_written(rows, delimiter):
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(
        [*rows, ["end"]]
    )
    expected = []
    for cells in ([cell.strip() for cell in row] for row in [*rows, ["end"]]):
        while cells and not cells[-1]:
            cells.pop()
        expected += [tuple(cells)] * bool(cells)
    found = list(split_rows(text.getvalue(), delimiter))
    assert [cells for _, cells in found] == expected
    assert found[-1][0] == text.getvalue().count("\n")
    body = _indexed(text.getvalue(), delimiter)
    assert list(zip(body.lines, body.widths, strict=True)) == [
        (line, len(cells)) for line, cells in found
    ]
    assert body.texts(1) == ["".join(cells[1:2]) for cells in expected]


@given(st.text("0123456789.e+-", min_size=1, max_size=20), st.sampled_from(".,"))
def test_a_plain_number_is_read_as_python_reads_it(cell, mark):
    values, odd, _ = _indexed(cell.replace(".", mark), ";").block([0], mark)
    try:
        expected = float(cell)
    except ValueError:
        expected = np.nan
    if cell.lstrip("+-").isdigit() and len(cell.lstrip("+-")) > 15:
        expected = np.nan
    assert np.array_equal(values, [[expected]], equal_nan=True)
    assert len(odd) == 1 + np.isnan(expected)


def test_a_large_file_is_read_as_a_small_one(read):
    rows = "".join(f"é{i},{i}.5,{-i}\r\n" for i in range(250_000))
    problem = read("\ufeffname,x,y\r\n# remark\r\n" + rows)
    assert (len(problem), problem.names[-1], problem.points[-1].tolist()) == (
        250_000,
        "é249999",
        [249_999.5, -249_999],
    )
    assert len(read(f"name,x,y\n{rows}".encode() + b"\xe9,1,2", warns="line 250002")) == 250_001


def test_a_wide_table_is_not_read_column_by_column(read, monkeypatch):
    """A column costs a pass over the text, so one for each city would take cubic time."""
    calls, texts = [], native.texts
    monkeypatch.setattr(native, "texts", lambda *own: calls.append(own[3]) or texts(*own))
    labels = [f"Stop {i}" for i in range(200)]
    rows = [[label, *(str(abs(a - b)) for b in range(200))] for a, label in enumerate(labels)]
    assert len(read("\n".join(map(",".join, [["", *labels], *rows])))) == 200
    assert 0 < len(calls) < 20
