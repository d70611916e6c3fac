"""Benchmark files with rules: reading them, their ends, and checking a route."""

import io
import re
from pathlib import Path

import pytest
import tspmeta
from tspmeta import InputError, InputWarning, NoRouteError
from tspmeta._cli import main

ORDERED = "0 1 5 9\n-1 0 -1 7\n-1 2 0 3\n-1 -1 -1 0\n"
TIMES = "0 1 5 9\n1 0 2 7\n5 2 0 3\n9 7 3 0\n"
PLACES = "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 50 0\n"
SOP = (
    "TYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    f"EDGE_WEIGHT_SECTION\n4\n{ORDERED}EOF\n"
)
GTSP = (
    f"TYPE : GTSP\nDIMENSION : 4\nGTSP_SETS : 3\n{PLACES}"
    "GTSP_SET_SECTION\n1 1 -1\n2 4 2 -1\n3 3 -1\n"
)
OP = (
    f"TYPE : OP\nDIMENSION : 4\nCOST_LIMIT : 12\n{PLACES}"
    "NODE_SCORE_SECTION\n1 1\n2 2\n3 4\n4 8\nDEPOT_SECTION\n1\n-1\nEOF\n"
)
WINDOWS = f"4\n{TIMES}0 99\n16 18\n0 6\n0 99\n# Sum of service times: 0\n"
TSPTW = (
    f"TYPE : TSPTW\nDIMENSION : 4\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n{TIMES}"
    "TIME_WINDOW_SECTION\n1 0 99\n2 16 18\n3 0 6\n4 0 99\nDEPOT_SECTION\n1\n-1\nEOF\n"
)
PICKUPS = " 5\n1 0 0\n2 0 3 1 3\n3 4 3 0 2\n1 4 0 1 5\n5 0 6.0E+00 0 4\n-999\n"


def read(text, **options):
    return tspmeta.read(io.StringIO(text), **options)


def ends(problem):
    return problem.closed, problem.start, problem.end


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(words, **files):
        for name, content in files.items():
            Path(name).write_text(content, "utf-8")
        with pytest.raises(SystemExit) as ended:
            main(words.split())
        return ended.value.code, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("spellings", "shape", "length", "prize"),
    [
        (
            [
                SOP,
                SOP.replace("SECTION\n4\n", "SECTION\n"),
                f"4\n{ORDERED}",
                f"# R\n4\n{ORDERED}EOF",
            ],
            (False, 0, 3),
            14,
            0,
        ),
        (
            [
                GTSP,
                GTSP.lower(),
                GTSP.replace(" -1", ""),
                GTSP.replace("4 2 -1", "4\n2\n-1").replace("GTSP\n", "TSP\n"),
            ],
            (True, None, None),
            12,
            0,
        ),
        ([OP, OP[: OP.index("DEPOT")], OP.replace(": 12", "= 12.5")], (True, 0, None), 12, 7),
        (
            [
                WINDOWS,
                TSPTW,
                WINDOWS.replace(" ", "\t").replace("\n", "\r\n\r\n"),
                WINDOWS.replace("5 9\n1 0", "5\n9 1 0").replace("16 18", "15,5 18"),
            ],
            (True, 0, None),
            16,
            0,
        ),
        ([PICKUPS, PICKUPS.replace("-999\n", "")], (True, 0, None), 22, 0),
    ],
)
def test_each_format_is_known_by_its_content(spellings, shape, length, prize):
    for text in spellings:
        result = tspmeta.solve(read(text))
        assert (ends(result.problem), result.length, result.prize) == (shape, length, prize)
        assert "with rules" in repr(result.problem)


def test_a_service_time_and_another_depot_are_kept():
    assert tspmeta.solve(read("SERVICE_TIME : 1\n" + TSPTW)).totals.service == 3
    assert read(OP.replace("DEPOT_SECTION\n1", "DEPOT_SECTION\n3")).start == 2


def test_plain_tables_below_a_count_stay_plain():
    tables = [f"4\n{TIMES}", "3\n1 0 0\n2 3 0\n3 3 4\n", "3\n0 0\n3 0\n3 4\n", "4\n1 5 9\n2 7\n3\n"]
    problems = [*map(read, tables), read(f"4\n{ORDERED}", missing=-1, closed=False)]
    with pytest.warns(InputWarning):
        problems.append(read("3\n0 1 2\n1 0 3\n-1 -1 0\n"))
    with pytest.warns(InputWarning):
        problems.append(read(f"4\n{TIMES}0 0\n1 0\n2 5\n9 1\n"))
    assert not any("rules" in repr(problem) for problem in problems)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (SOP, "-1 2 0 3", "-1 -2 0 3", "line 9: in row 3 and column 2, a negative"),
        (SOP, "-1 2 0 3", "-1 -1 0 3", "line 8: in row 2 and column 3, -1 stands in both"),
        (SOP, "-1 -1 -1 0\n", "", "line 9: FULL_MATRIX of DIMENSION 4 needs 16"),
        (f"4\n{ORDERED}", "2 0 3", "2 o 3", "line 4: 'o'"),
        (GTSP, "3 3 -1", "3 3 2 -1", "line 13: city 2 is listed a second time"),
        (GTSP, "4 2 -1", "5 2 -1", "line 12: cities are numbered 1 to 4"),
        (GTSP, "3 3 -1\n", "", "line 12: GTSP_SET_SECTION ends, and city 3 is in no group"),
        (GTSP, "3 3 -1", "3 -1", "line 13: this group has no city"),
        (GTSP, "SETS : 3", "SETS : 2", "line 3: GTSP_SETS is '2'"),
        (GTSP, GTSP[GTSP.index("GTSP_SET_") :], "", "line 1: GTSP needs a GTSP_SET_SECTION"),
        (OP, "COST_LIMIT : 12", "", "line 10: scores need a COST_LIMIT"),
        (OP, ": 12", ": far", "line 3: COST_LIMIT is 'far'"),
        (OP, "\n3 4\n", "\n3 -4\n", "line 13: a score must"),
        (OP, "\n3 4\n", "\n2 4\n", "line 13: this city's number is repeated"),
        (OP, "1\n-1", "1\n2\n-1", "line 17: a route has one depot"),
        (TSPTW, "2 16 18", "2 16", "line 11: expected a city's number"),
        (WINDOWS, "16 18", "18 16", "line 7: this window closes before it opens"),
        (WINDOWS, "16 18", "16", "line 7: a window is an opening"),
        (WINDOWS, "16 18\n", "", "line 8: 4 cities need"),
        (WINDOWS, "2 0 3", "2 0 -3", "line 4: a travel time cannot be negative"),
        (WINDOWS, "2 0 3", "2 0", "line 4: a row needs 4"),
        (PICKUPS, "3 0 2\n", "3 0 4\n", "line 3: a pickup and its delivery must name each other"),
        (PICKUPS, "3 0 2\n", "3 0 9\n", "line 4: the partner must be a city from 2 to 5"),
        (PICKUPS, " 5\n1 0 0", " 7\n1 0 0", "line 6: there are 5 cities"),
    ],
)
def test_damage_is_named_with_its_line(text, old, new, message):
    assert text.count(old) == 1
    with pytest.raises(InputError, match=re.escape(message)):
        read(text.replace(old, new))


def test_each_argument_replaces_only_its_part_of_the_shape():
    assert ends(read(SOP, closed=False)) == ends(read(SOP, start=0)) == (False, 0, 3)
    assert ends(read(SOP, closed=True)) == ends(read(SOP, end=0)) == (True, 0, None)
    assert ends(read(OP, closed=False)) == (False, 0, None)
    assert ends(read(OP, end=2)) == (False, 0, 2)
    assert ends(read(OP, start=1)) == (True, 1, None)
    assert tspmeta.solve(read(OP, start=3)).tour.tolist() == [3]


def test_the_command_keeps_the_ends_and_can_allow_lateness(command):
    assert "1 3 2 4" in command("solve f", f=SOP)[1]
    assert "1 2 3" in command("solve f --open", f=OP)[1]
    late = WINDOWS.replace("0 6", "0 1")
    status, text = command("solve f", f=late)
    assert (status != 0, "city 3 cannot be served" in text) == (True, True)
    assert command("solve f --allow-late")[0] == 0
    with pytest.raises(NoRouteError, match="city 2 cannot"):
        tspmeta.solve(read(late))
    assert tspmeta.solve(read(late).with_rules(allow_late=True)).lateness == 4


@pytest.mark.parametrize(
    ("text", "tour", "said"),
    [
        (OP, "3 1", "valid, length 10, prize 5, skipped 2 of 4"),
        (OP, "DIMENSION: 4\nNODE_SEQUENCE_SECTION\n1\n3\n-1\nEOF", "valid, length 10, prize 5"),
        (OP, "1 4", "is 100 long, and the budget is 12"),
        (OP, "2 3", "must pass city 1"),
        (OP, "1 5", "holds 5 at position 2, but cities are numbered 1 to 4"),
        (GTSP, "0 2 3", "valid, length 102"),
        (GTSP, "1 2 3 4", "visits both city 2 and city 4"),
        (SOP, "1 2 3 4", "visits city 2 before city 3"),
        (SOP, "1 3 4", "has 3 cities, but the problem has 4"),
        (WINDOWS, "4 2 1 3", "valid, length 16, lateness 0"),
        (WINDOWS, "1 2 3 4", "is late by 12 at city 3"),
    ],
)
def test_check_ranks_a_route_or_names_the_broken_rule(command, text, tour, said):
    status, output = command("check f t", f=text, t=tour)
    assert said in output
    assert (status == 0) == said.startswith("valid")


@pytest.mark.parametrize(
    ("file", "length"), [("sop/ESC07.sop", 2125), ("tsptw/n20w20.001.txt", 378)]
)
def test_public_files_have_their_published_optima(data_dir, file, length):
    if not (path := data_dir / "rules" / file).exists():
        pytest.skip("The data folder has no problems with rules.")
    assert tspmeta.solve(path, "exact").length == length
