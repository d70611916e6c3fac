"""No output replaces an input or another output, whatever it is called."""

import os
import sys
from pathlib import Path

import pytest
from tspmeta._cli import main
from tspmeta._system.wording import folded

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs links, and case to count")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    Path("stops.csv").write_text("x,y\n0,0\n3,4\n9,1\n")
    Path("streets.csv").write_text("from,to\na,b\nb,c\n")
    Path("wanted.csv").write_text("a\nc\n")
    Path("first.tour").write_text("1 3 2")
    Path("kept_apart.py").write_text("def search(search):\n    yield [0, 1, 2]\n")
    points = "".join(f"{city + 1} {city} 0\n" for city in range(51))
    head = "TYPE: TSP\nDIMENSION: 51\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    Path("eil51.tsp").write_text(head + points)
    Path("study").mkdir()
    os.link("stops.csv", "hard.csv")
    links = {"soft.csv": "stops.csv", "here": ".", "b.csv": "a.json", "code.csv": "kept_apart.py"}
    for link, target in (links | {"study/tuned.txt": "../stops.csv"}).items():
        os.symlink(target, link)

    def command(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        return ended.value.code, capsys.readouterr().err

    return command


def assert_refused(run, line):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in Path().iterdir()}

    before = contents()
    status, err = run(line)
    assert (status, "it would replace the" in err, contents()) == (2, True, before)


@pytest.mark.parametrize(
    "line",
    [
        "solve stops.csv -o study/../stops.csv",
        "solve stops.csv -o here/stops.csv",
        "solve stops.csv -o hard.csv",
        "solve stops.csv -o soft.csv",
        "solve soft.csv -o stops.csv",
        "solve stops.csv -o a.json -o b.csv",
        "solve stops.csv --initial first.tour -o here/first.tour",
        "solve streets.csv --undirected --stops @wanted.csv -o wanted.csv",
        "solve stops.csv -m kept_apart:search -o code.csv",
        "solve stops.csv -m kept_apart.py:search -o code.csv",
        "reproduce mpso --data . -o here/eil51.tsp",
        "reproduce mpso --data . -o a.svg --plot a.svg",
        "reproduce mpso --data . --out study -o study/runs.jsonl",
        "compare stops.csv --methods ils --iterations 1 -o study --best-known study/runs.csv",
        "tune ga stops.csv eil51.tsp --iterations 1 -o study",
    ],
)
def test_other_names_of_one_file(run, line):
    assert_refused(run, line)


@pytest.mark.parametrize(
    "outputs",
    [
        "-o Stops.csv",
        "-o a.csv -o A.CSV",
        "-o \xe9.svg --plot e\u0301.svg",
        "-o c.csv -o here/C.csv",
    ],
)
@pytest.mark.parametrize("ignores_case", [True, False])
def test_names_are_one_only_where_the_file_system_says_so(run, monkeypatch, outputs, ignores_case):
    def stat(path, *arguments, usual=os.stat, **keywords):
        names = {folded(own.name): own for own in Path(path).parent.iterdir()}
        return usual(names.get(folded(Path(path).name), path), *arguments, **keywords)

    if ignores_case:
        with monkeypatch.context() as patch:
            patch.setattr(os, "stat", stat)
            assert_refused(run, f"solve stops.csv {outputs}")
    else:
        assert run(f"solve stops.csv {outputs}")[0] == 0


def test_a_tour_is_improved_in_place_and_an_output_may_be_repeated(run):
    assert run("solve stops.csv --initial first.tour -o first.tour -o first.tour") == (0, "")
    assert "TOUR_SECTION" in Path("first.tour").read_text()
