"""Formats that hold places or costs but are not read, and how to convert each."""

import re

from tspmeta._system.errors import InputError

_HEAD = 4096
_PANDAS = 'In Python, pandas.read_{}(path).to_csv("table.csv", index=False) converts it'
_POINTS = "Export its points as CSV, in columns headed x and y"
_FORMATS = (
    (
        rb"\AMATLAB \d\.\d MAT-file|\A# Created by Octave",
        "a MATLAB or Octave file",
        'Load it there, and save the matrix with writematrix(A, "table.csv") or csvwrite',
    ),
    (
        rb"\ARD[XAB][23]\n|\A[XB]\n\0\0\0[\2\3]|\AA\n[23]\n\d{6}\n|\A(\w+ <-\s*)?structure\(",
        "an R data file",
        'In R, load it or use readRDS, and save the table with write.csv(x, "table.csv")',
    ),
    (
        rb"\A\s*\w+\s*=\s*\[\s*[-\d\[]",
        "a MATLAB or Python script",
        "Run it, and save the table as CSV",
    ),
    (rb"\APAR1[\0-\x1f]", "a Parquet file", _PANDAS.format("parquet")),
    (rb"\AARROW1\0|\AFEA1", "an Arrow or Feather file", _PANDAS.format("feather")),
    (rb"\A\x89HDF\r\n", "an HDF5 file", "Save the array with numpy.save, or as CSV"),
    (rb"\A\x80[\2-\5][^\0]", "a pickle", "If you trust it, load it and save the table as CSV"),
    (rb"\A\0\0\x27\n", "a shapefile", "Convert it: ogr2ogr stops.geojson stops.shp"),
    (rb"\ASQLite format 3\0", "an SQLite database or a GeoPackage", "Export it as CSV or GeoJSON"),
    (rb"\ABZh\d1AY|\A\xfd7zXZ\0|\A\x28\xb5\x2f\xfd", "packed by bzip2, xz or zstd", "Unpack it"),
    (rb"\A%PDF-", "a PDF document", "Copy its table into a spreadsheet, and save that"),
    (rb"(?m)^%(FS[LT][AI]X|MO(MM|IN)\*)", "a Gerber file", _POINTS),
    (
        rb"(?m)^M48\s*$|(^X[-+]?[\d.]+Y[-+]?[\d.]+\s*\n){2}",
        "an Excellon drill file",
        "Copy the numbers after X and Y of one tool's holes into CSV columns headed x and y",
    ),
    (
        rb"(?s)\A(\xef\xbb\xbf)?\s*(<[?!][^<]*)*<(svg:)?svg[\s>]",
        "an SVG drawing",
        f"{_POINTS}; svgpathtools or vpype can list them",
    ),
    (rb"\A\s*0\r?\nSECTION\s", "a DXF drawing", _POINTS),
)


def refuse_foreign(data: bytes) -> None:
    """Raise if a file's first bytes show one of these formats."""
    for pattern, name, conversion in _FORMATS:
        if re.search(pattern, data[:_HEAD]):
            raise InputError(f"this is {name}, which tspmeta does not read. {conversion}.")
