"""Each message names its cause, and what it advises then works: in Python and in the command."""

import json
import re
import shlex

import numpy as np
import pytest
from advice import ADVICE, attempt, options_in
from samples import DEGREES, FEATURES, RECORDS, feature, geojson, gpx, osrm, workbook
from tspmeta import Problem
from tspmeta._cli import loading, solve

CHINA = "a;117.01;34.06\nb;119.54;32.05\nc;109.56;27.54\nd;111.34;30.97\n"
SQUARE = "0,3,5,9\n3,0,4,8\n5,4,0,6\n9,8,6,0\n"
TSPLIB = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
TSPLIB += "1 0 0\n2 0.3 0\n3 0.3 0.4\n4 0 0.4"
STOPS = "name,x,y\na,0,0\nb,30,0\nc,30,40\n"
LISTS = [{"at": [13.4, 52.52]}, {"at": [13.45, 52.5]}, {"at": [13.35, 52.48]}]


def km(*places):
    return Problem.from_points(places, "haversine").length(range(len(places)))


BERLIN = km((52.52, 13.4), (52.5, 13.45), (52.48, 13.35))
# The content, the cause, and the length of the cities' own order under the first advice.
CASES = [
    (
        CHINA,
        "look like degrees",
        km((34.06, 117.01), (32.05, 119.54), (27.54, 109.56), (30.97, 111.34)),
    ),
    ("X,Y\n13.4,52.52\n13.45,52.5\n13.35,52.48", "look like degrees", BERLIN),
    (json.dumps(LISTS), "longitude, then latitude", BERLIN),
    (SQUARE + "22", "left out line 5", 22),
    (SQUARE + "\n" + SQUARE.replace("3", "7"), "left out line 6", 22),
    (",a,b,c\na,0,1,2\nb,3,0,4\n", "must be square", 4),
    (",b,c,d\nc,7,0,1\nd,8,2,0\n", "column 'b' has no row", 3),
    (",a,b,c,Total\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nTotal,3,5,6,14", "totals", 7),
    (SQUARE.replace("9", "shut"), "'shut' is not a number", np.inf),
    (SQUARE.replace("4", ""), "is empty", np.inf),
    ("0,1,2,3,4\n" + "".join(map("{},{}\n".format, "1234", SQUARE.split())), "counts the col", 22),
    ("7\n" + SQUARE, "the count 7", 22),
    ("0 0\n0 0", "all costs are zero", 0),
    (osrm(durations=[[0] * 3] * 3), "all costs are zero", 0),
    (TSPLIB, "rounds each distance", 1.4),
    (STOPS + "\nMade by hand\nin May", "line 6.*no number", 120),
    ("n,lat,lon\na,52.52,13.4\nb,52.5,13.45\nc,52.48,13.35\nSum,157.5,40.2", "totals", BERLIN),
    ("id,from,to,km\n1,7,8,5\n2,8,7,4\nTotal,15,15,9", "totals, not an edge", 9),
    ("from,to,km\n7,8,5\n8,7,4\n#REF!,7,2", "there is no node", 9),
    (STOPS.replace("\na", "\n,mm,mm\na"), "'mm' is not a number", 120),
    ("3 2\n0.0 0\n30.0 0\n30.0 40", "a count of the others", 120),
    ("7 0.0 0.0\n2 30.0 0.0\n5 30.0 40.0\n9 0.0 40.0", "neither plain x and y", 140),
    ("id,p,q,w\n1,10,20,5\n2,20,10,4\n3,10,20,7", "neither plain x and y", 9),
    ("0,30,30,0\n0,0,40,40", "a place in each column", 140),
    ("a,b,5\nc,d,4\nc,b,1\na,d,2", "none of the first", None),
    ("from,to,km\na,b,5\nb,c,4\nc,b,6\nc,d,1", "no path leads", 20),
    ("from,to,colour\na,b,red\nb,a,red", "no column holds costs", 2),
    ("from,to,km\na,b,0\nb,a,0", "are zero", 2),
    ("from,to,km,minutes\na,b,1,5\nb,a,1,7", "took 'minutes'", 12),
    ("from,to,x,y\na,b,0,0\nb,c,30,0\nc,a,30,40", "could be a list of edges", 120),
    ("x\ty\n1,500\t0\n0\t0", "thousands", 3000),
    (
        json.dumps({"data": {"old": RECORDS[:2], "new": RECORDS}}),
        "left out 'data.old'",
        km(*DEGREES),
    ),
    (geojson([*FEATURES, feature(None, None)]), "left out feature 4", km(*DEGREES)),
    (geojson(crs="no such system"), "is unknown", km(*DEGREES)),
    (gpx("trkpt"), "every point of the track", km(*DEGREES)),
]


@pytest.mark.parametrize(("content", "cause", "length"), CASES, ids=[own[1] for own in CASES])
def test_the_first_advice_works(tmp_path, content, cause, length):
    _, [message, *_] = attempt(content)
    assert re.search(cause, message), message
    options = next(options_in(message))
    problem, said = attempt(content, **options)
    if length is None:  # The next doubt is another.
        assert said and cause not in said[0]
        return
    assert not said and problem.length(range(len(problem))) == pytest.approx(length)
    (tmp_path / "file").write_text(content, "utf-8")
    words = [str(tmp_path / "file"), *shlex.split(ADVICE.search(message)[1])]
    by_command = loading.load_problem(solve.parser().read(words))
    assert by_command.length(range(len(problem))) == problem.length(range(len(problem)))


def test_haversine_does_not_swap_the_axes_in_silence():
    problem, [message] = attempt(CHINA, metric="haversine")
    assert problem.points[0].tolist() == [34.06, 117.01] and "--columns 3,2" in message
    _, [message] = attempt(json.dumps(LISTS), metric="haversine")
    _, swapped, _ = options_in(message)
    assert attempt(json.dumps(LISTS), **swapped)[0].points[0].tolist() == [52.52, 13.4]


def test_a_person_can_point_at_any_table():
    page = f'He said "no\n{STOPS}\n,p,q,r\np,0,1,2\nq,1,0,4\nr,2,4,0\n\n1 2 5\n2 3 4\n3 1 7\n'
    for options, names, length in [
        ({"rows": (2, 5)}, "abc", 120),
        ({"rows": (7, 10)}, "pqr", 7),
        ({"rows": (12, None), "layout": "edges", "directed": True}, "123", 16),
    ]:
        problem, said = attempt(page, **options)
        assert (said, problem.names, problem.length(range(3))) == ([], tuple(names), length)
    problem, _ = attempt(TSPLIB, rows=(4, 7), metric="manhattan")
    assert problem.length(range(4)) == pytest.approx(1.4)


def test_chosen_rows_keep_the_header_above_them():
    rows = [
        ["Stops"],
        [],
        ["lon", "lat", "id", "who"],
        *([i, 50, 70 + i, f"w{i}"] for i in range(6)),
    ]
    for content in (workbook(S=rows), "\n".join(",".join(map(str, row)) for row in rows)):
        problem, said = attempt(content, rows=(6, 7), names="id")
        assert (said, problem.names) == ([], ("72", "73"))
        assert (problem.metric, problem.points.tolist()) == ("haversine", [[50, 2], [50, 3]])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "grid"}, "layout must be one of 'places', 'matrix' and 'edges'"),
        ({"rows": (0, 3)}, "counted from 1"),
        ({"rows": 3}, "the first and the last"),
        ({"rows": (9, 12)}, "nothing from line 9 to line 12"),
        ({"names": "nmae"}, "Did you mean 'name'"),
        ({"names": ["a", "b", "c"]}, "names must be a title or a position"),
        ({"layout": "edges", "names": 0}, "names cannot be chosen"),
    ],
)
def test_bad_options_are_refused(options, message):
    problem, said = attempt(STOPS, **options)
    assert problem is None and message in said[0]
