"""Saving, drawing and watching results whose routes skip cities."""

import csv
import json
import pickle
from contextlib import suppress

import pytest
import tspmeta
from rule_cases import random_case
from tspmeta import NoRouteError, Problem
from tspmeta._cli import main
from tspmeta.experiment import known_optimum

NAMES = ["depot", "bakery", "school", "clinic", "airport"]
PLACES = [(60.170, 24.941), (60.187, 24.961), (60.160, 24.880), (60.205, 24.655), (61.294, 25.041)]


@pytest.fixture(scope="module")
def night():
    plain = Problem.from_points(PLACES, "haversine", NAMES, start="depot")
    windows = {"depot": ("23:00", "02:00"), "school": ("01:00", "01:10")}
    prizes = {"clinic": 5, "airport": 2}
    return tspmeta.solve(
        plain.with_rules(windows=windows, service="10 min", speed="30 km/h", prizes=prizes)
    )


def saved(result, path):
    result.save(path)
    return path.read_text("utf-8")


def rows_of(result, folder):
    return list(csv.DictReader(saved(result, folder / "r.csv").splitlines()))


def test_any_mix_is_saved_with_its_totals_and_read_back(tmp_path):
    results = []
    for seed in range(60):
        with suppress(NoRouteError):
            results.append(tspmeta.solve(random_case(seed, 1 + seed % 7).problem()))
    assert sum(bool(result.skipped) for result in results) > 5
    for result in results:
        for path in (tmp_path / f"r.{suffix}" for suffix in ("tour", "csv", "json")):
            result.save(path)
            assert tspmeta.read_tour(path).tolist() == result.tour.tolist()
        rows = rows_of(result, tmp_path)
        assert [row.get("status") for row in rows].count("skipped") == len(result.skipped)
        last, totals = rows[len(result.tour) - 1], result.totals and result.totals._asdict()
        assert result.to_dict().get("totals") == totals
        wanted = {"prize": result.prize, "lateness": result.lateness}
        wanted |= {key: totals[key] for key in ("travel", "waiting", "service") if totals}
        for key, total in wanted.items():
            assert float(last.get(f"running_{key}", 0)) == pytest.approx(total)


def test_files_carry_the_schedule_past_midnight_and_the_skipped_stops(night, tmp_path):
    fields = json.loads(saved(night, tmp_path / "r.json"))
    assert (fields["version"], fields["skipped"], fields["prize"]) == (2, [4], 5)
    assert {visit["city"]: visit["start"] for visit in fields["schedule"]}[2] == "25:00"
    assert (fields["totals"]["departure"], fields["totals"]["service"]) == ("23:00", 1800)
    assert (
        fields["history"][-1]["prize"] == pickle.loads(pickle.dumps(night)).history[-1].prize == 5
    )

    rows = {row["name"]: row for row in rows_of(night, tmp_path)}
    assert (rows["school"]["leave"], rows["airport"]["status"]) == ("25:10", "skipped")
    assert rows["depot"]["latest_departure"] == fields["totals"]["latest_departure"]

    line, *points = json.loads(saved(night, tmp_path / "r.geojson"))["features"]
    points = {point["properties"]["name"]: point["properties"] for point in points}
    assert (points["school"]["start"], points["airport"]["skipped"]) == ("25:00", True)
    assert line["properties"]["finish"] == fields["totals"]["finish"]
    assert tspmeta.read_tour(tmp_path / "r.geojson").tolist() == night.tour.tolist()
    assert "airport" not in saved(night, tmp_path / "r.gpx")


def test_a_way_through_a_graph_has_times_at_its_stops_only(tmp_path):
    streets = [("a", "x", 1), ("x", "b", 2), ("b", "c", 50)]
    plain = Problem.from_graph(streets, ["a", "b", "c"], directed=False, start="a")
    result = tspmeta.solve(plain.with_rules(prizes={"b": 1, "c": 9}, budget=10, service=4))
    cells = [(row["node"], row["status"], row["leave"]) for row in rows_of(result, tmp_path)]
    assert cells == [
        *[("a", "visited", "0"), ("x", "", ""), ("b", "visited", "7")],
        *[("x", "", ""), ("a", "", ""), ("c", "skipped", "")],
    ]
    assert tspmeta.read_tour(tmp_path / "r.csv").tolist() == [0, 1]


def test_a_picture_marks_the_skipped_cities(night):
    ax = night.plot(pytest.importorskip("matplotlib.figure").Figure().add_subplot())
    [crosses] = [line for line in ax.lines if line.get_label() == "skipped"]
    assert crosses.get_xydata().tolist() == [list(PLACES[4][::-1])]
    assert ax.get_title().startswith("4 of 5 cities, prize 5, length")


def test_a_run_with_prizes_can_be_animated(tmp_path):
    points = [(city * 7 % 23, city * 5 % 19) for city in range(20)]
    problem = Problem.from_points(points, start=0).with_rules(prizes=[1] * 20, budget=50)
    pytest.importorskip("matplotlib")
    assert tspmeta.animate(problem, "ga", tmp_path / "r.gif", seed=1, iterations=2).skipped
    assert (tmp_path / "r.gif").read_bytes().startswith(b"GIF")


def test_the_command_reports_skipped_cities_and_claims_no_gap(tmp_path, capsys):
    places = "".join(f"{city} {city * 7 % 23} {city * 5 % 19}\n" for city in range(1, 31))
    scores = "".join(f"{city} 2\n" for city in range(1, 31))
    (file := tmp_path / "f").write_text(
        "TYPE: OP\nDIMENSION: 30\nCOST_LIMIT: 40\nEDGE_WEIGHT_TYPE: CEIL_2D\n"
        f"NODE_COORD_SECTION\n{places}NODE_SCORE_SECTION\n{scores}"
    )
    tour = str(tmp_path / "r.tour")
    for options in (["-o", tour], ["--initial", tour]):
        with pytest.raises(SystemExit) as ended:
            main(["solve", str(file), "-m", "ga", "--iterations", "1", "--bound", *options])
        out, err = capsys.readouterr()
        assert (ended.value.code, "No bound" in err, "above optimal" in out) == (0, True, False)
        assert f"prize   {2 * len(tspmeta.read_tour(tour))}\n" in out or "--initial" in options
        assert "\nskipped " in out


def test_the_catalogue_knows_no_problem_with_rules(data_dir):
    plain = tspmeta.read(data_dir / "tsp" / "burma14.tsp")
    assert known_optimum(plain) == 3323
    assert known_optimum(plain.with_rules(together=[[0, 5]])) is None


def test_a_saved_map_reads_back_with_its_skipped_places(tmp_path):
    places = tspmeta.Problem.from_points([(60, 25), (60.1, 25), (61, 26)], "haversine", list("abc"))
    result = tspmeta.solve(places.with_rules(prizes={"c": 0}))
    result.save(tmp_path / "route.geojson")
    assert (result.skipped, tspmeta.read(tmp_path / "route.geojson").names) == (
        [2],
        ("a", "b", "c"),
    )
