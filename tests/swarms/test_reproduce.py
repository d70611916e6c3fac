"""The published figures, and the command that reruns them."""

import numpy as np
import pytest
import tspmeta
from tspmeta._cli import main
from tspmeta._reproduce.comparison import Comparison
from tspmeta._reproduce.controls import controls
from tspmeta._reproduce.entrants import printed
from tspmeta._reproduce.measure import Plan, Score
from tspmeta._reproduce.mechanisms import verdict
from tspmeta._reproduce.published import PAPERS, choose_figures, published_figures, table_figures
from tspmeta._reproduce.runs import Sample
from tspmeta._reproduce.tables import Rerun
from tspmeta.experiment._store.content import shuffled


def figure(method, instance):
    return choose_figures(PAPERS[method], [instance], None)[0]


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(["reproduce", *map(str, arguments)])
    return (stop.value.code, *capsys.readouterr())


def write_line(path, cities, step):
    """Write cities on a line, whose shortest tour is 2 * step * (cities - 1)."""
    points = "".join(f"{city + 1} {city * step} 0\n" for city in range(cities))
    head = f"TYPE: TSP\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    path.parent.mkdir(exist_ok=True)
    path.write_text(head + points)


def test_every_paper_has_its_instances():
    counts = {method: len(published_figures(method)) for method in PAPERS}
    assert counts == {"agbso": 28, "ggsc-ssa": 36, "dbsa": 80, "mpso": 40, "aeo": 4}


def test_an_instance_in_several_tables_gets_its_lowest_gap_and_time():
    rat783 = figure("dbsa", "rat783")
    assert (round(rat783.gap, 2), rat783.seconds) == (0.56, 6.52)


def test_the_statistic_is_the_papers():
    assert figure("agbso", "eil51").gap_of([426, 852]) == 0
    assert figure("dbsa", "eil51").gap_of([426, 852]) == 50


def test_an_impossible_figure_is_met_by_the_optimum_only():
    impossible = figure("agbso", "kroA100")
    assert impossible.gap < 0
    assert impossible.is_met_by(impossible.gap_of([21282]))
    assert not impossible.is_met_by(impossible.gap_of([21283]))


def test_large_instances_get_fewer_runs():
    plan = Plan(plain_runs=2, control_runs=0)
    runs = [list(plan.runs(PAPERS["dbsa"], cities).values()) for cities in (1000, 5000, 5001)]
    assert runs == [[2, 10, 0], [2, 3, 0], [0, 1, 0]]


def test_shuffling_keeps_the_problem():
    matrix = np.random.default_rng(0).integers(100, size=(8, 8))
    problem = tspmeta.Problem.from_matrix(matrix, required=[(1, 5)])
    other, _ = shuffled(problem, seed=1)
    assert not np.array_equal(other.matrix, problem.matrix)
    assert tspmeta.solve(other, "exact").length == tspmeta.solve(problem, "exact").length


def test_a_missed_figure_is_reported():
    scores = {"mpso+": Score(gap=0.06, seconds=1)}
    rows = [(figure("mpso", name), scores) for name in ("kroA100", "rd100")]
    cells = Comparison(PAPERS["mpso"], Plan(), rows).cells()
    assert [line[-1] for line in cells] == ["Met", "no", "yes", "1/2"]


def test_the_command_measures_the_files_it_finds(capsys, tmp_path):
    write_line(tmp_path / "tsp" / "eil51.tsp", 51, step=5)
    options = ["--data", tmp_path, "--runs", 2, "--max-cities", 76, "-o", tmp_path / "table.md"]
    status, out, err = run(capsys, "mpso", *options, "--markdown", "--baseline")
    heading, _, row = (line.strip("| ").split(" | ") for line in out.splitlines()[:3])
    cells = dict(zip(heading, row, strict=True))
    assert status == 0
    assert cells["mpso+"] == cells["ils"] == f"{100 * (500 / 426 - 1):.2f}"
    assert (cells["Paper"], cells["Paper pso"], cells["Met"]) == ("0.00", "0.70", "no")
    assert "Skipped" in err and "pr76" in err
    assert (tmp_path / "table.md").read_text() == out
    assert "eil51" in run(capsys, "mpso", *options)[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dbsb"], "Did you mean"),
        (["aeo"], "none of the paper's instances"),
        (["aeo", "--baseline"], "no baseline"),
        (["mpso", "--instances", "eil52"], "eil51"),
        (["mpso", "--max-cities", 5], "smallest instance has 14"),
        (["mpso", "--table", 9], "are 2, 3, not"),
        (["mpso"], "has 9 cities"),
    ],
)
def test_bad_input_is_explained(capsys, tmp_path, arguments, message):
    write_line(tmp_path / "eil51.tsp", 9, step=1)
    status, out, err = run(capsys, *arguments, "--data", tmp_path)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(
    ("method", "instance"),
    [("agbso", "ulysses22"), ("aeo", "burma14"), ("aeo", "att48"), ("mpso", "linhp318")],
)
def test_lengths_are_on_the_papers_scale(capsys, data_dir, method, instance):
    options = ["--instances", instance, "--runs", 1, "--plain-runs", 0, "--control-runs", 0]
    [row, _] = rows_of(run(capsys, method, "--data", data_dir, *options, "--markdown")[1])
    assert 0 <= float(row[f"{method}+"]) <= (1 if instance == "linhp318" else 0)


def rows_of(markdown):
    heading, _, *lines = (
        line[2:-2].split(" | ") for line in markdown.split("\n\n")[0].splitlines()
    )
    return [dict(zip(heading, line, strict=True)) for line in lines]


@pytest.mark.parametrize(
    ("paper", "sizes"),
    [
        ("agbso", {2: 16, 3: 56, 4: 24, 6: 6, 8: 13}),
        ("ggsc-ssa", {2: 20, 3: 72, 4: 24, 5: 9}),
        ("dbsa", {2: 41, 4: 39, 5: 22, 6: 14, 7: 24, 8: 24}),
        ("mpso", {2: 80, 3: 18}),
    ],
)
def test_every_table_has_its_figures_and_methods(paper, sizes):
    tables = {table: table_figures(PAPERS[paper], str(table)) for table in sizes}
    assert {table: len(figures) for table, figures in tables.items()} == sizes
    assert all(printed(own.method) for figures in tables.values() for own in figures)


def test_a_table_has_the_papers_runs_and_statistics_and_resumes(capsys, data_dir, tmp_path):
    options = [
        "aeo",
        "--table",
        2,
        "--data",
        data_dir,
        "--max-cities",
        14,
        "--out",
        tmp_path / "runs",
        "--markdown",
    ]
    out = run(capsys, *options)[1]
    [row, _] = rows_of(out)
    assert (row["Runs"], row["Paper worst"], row["Paper deviation"], row["Our best"]) == (
        "50",
        "1.13",
        "0.16",
        "0.00",
    )
    assert run(capsys, *options, "--plot", tmp_path / "curves.svg")[1] == out
    assert len((tmp_path / "runs" / "runs.jsonl").read_text().splitlines()) == 50
    assert "<svg" in (tmp_path / "curves.svg").read_text()


def test_tables_share_a_folder_but_not_their_curves(capsys, data_dir, tmp_path):
    options = ["mpso", "--data", data_dir, "--instances", "gr24", "--runs", 1, "--out", tmp_path]
    run(capsys, *options, "--table", 2)
    assert not run(capsys, *options, "--table", 3, "--plot", tmp_path / "curves.svg")[0]
    assert len((tmp_path / "runs.jsonl").read_text().splitlines()) == 2
    picture = (tmp_path / "curves.svg").read_text()
    assert "<!-- mpso -->" in picture and "<!-- pso -->" not in picture


class FixedRuns:
    def sample(self, instance, method, count):
        return Sample([8000] * count, seconds=0.1)


def test_a_table_names_the_rows_that_are_slower_than_printed():
    paper = PAPERS["dbsa"]
    figures = choose_figures(paper, ["eil51", "berlin52"], None, table_figures(paper, "2"))
    notes = Rerun(paper, figures, readings=True).table(FixedRuns()).remarks
    assert notes == ["dbsa takes longer than the printed time on berlin52."]


def test_a_table_says_that_our_classics_have_aids():
    paper = PAPERS["agbso"]
    figures = choose_figures(paper, ["eil51"], None, table_figures(paper, "4"))
    notes = Rerun(paper, figures).table(FixedRuns()).remarks
    assert "ga, aco: our own, with greedy starts and a local search." in notes


def test_a_method_is_followed_by_each_of_its_readings():
    paper = PAPERS["ggsc-ssa"]
    figures = choose_figures(paper, ["eil51"], None, table_figures(paper, "3"))
    cells = Rerun(paper, figures, readings=True).table(FixedRuns()).rows
    assert [(line[1], line[3]) for line in cells if line[0] == "eil51"] == [
        ("ggsc-ssa", "0.00"),
        ("ggsc-ssa(encoding='sequence')", "0.00"),
        ("ggsc-ssa(greedy_scroungers=True)", "0.00"),
        ("ggsc-ssa(local_search='2-opt', iterations=100)", "0.00"),
        ("ssa", "3.71"),
        ("ssa(encoding='sequence')", "3.71"),
        ("ssa(local_search='2-opt', iterations=100)", "3.71"),
    ]


def test_large_instances_get_their_own_runs_and_the_largest_no_reading():
    paper, names = PAPERS["dbsa"], ["kroA200", "ts225", "rl5934"]
    figures = choose_figures(paper, names, None, table_figures(paper, "4"))
    cells = Rerun(paper, figures, large_runs=5, readings=True).table(FixedRuns()).rows
    assert [" ".join(line[:3]) for line in cells[:-2]] == [
        *("kroA200 dbsa 20", "kroA200 dbsa-annealed 20"),
        *("ts225 dbsa 5", "ts225 dbsa-annealed 5", "rl5934 dbsa 5"),
    ]
    plan = Plan(tuned_runs=20, large_runs=5)
    assert [plan.runs(paper, cities)["dbsa+"] for cities in (200, 201)] == [20, 5]


@pytest.mark.parametrize("paper", PAPERS)
def test_a_control_starts_as_its_method_does_and_then_differs(paper):
    problem = tspmeta.Problem.from_points(np.random.default_rng(0).random((1200, 2)))
    ours, *others, without_search = (
        [step.length for step in tspmeta.solve(problem, own, seed=0, iterations=4).history]
        for own in (f"{paper}+", *(control.method for control in controls(f"{paper}+")))
    )
    assert all(own[0] == ours[0] and own != ours for own in others)
    assert without_search[-1] > ours[-1]


@pytest.mark.parametrize(
    ("excess", "expected"),
    [
        ([-1, -2, -3, -4, -5, -6, 0], "helps: with it, 6 of 7 runs were shorter and 0 longer"),
        ([1, 2, 3, 4, 5, 6], "hurts: with it, 0 of 6 runs were shorter and 6 longer (p = 0.031)"),
        ([-1, -2, -3, -4, -5], "No difference is shown"),
        ([*range(-51, 0), *range(100, 150)], "hurts: with it, 51 of 101 runs were shorter"),
    ],
)
def test_a_verdict_follows_the_ranks(excess, expected):
    assert expected in verdict(controls("aeo")[0], np.array(excess, dtype=float))


@pytest.mark.parametrize("paper", PAPERS)
def test_a_papers_own_control_keeps_its_parameters_and_then_differs(paper):
    problem = tspmeta.Problem.from_points(np.random.default_rng(0).random((40, 2)))
    ours, *others = (
        [step.lengths.tolist() for step in tspmeta.steps(problem, own, seed=0, iterations=9)]
        for own in (paper, *(control.method for control in controls(paper)))
    )
    assert others and all(len(own[0]) == len(ours[0]) and own != ours for own in others)


def test_the_mechanism_table_runs_the_papers_own_method(capsys, data_dir):
    options = ["--table", "mechanism", "--instances", "berlin52", "--runs", 2, "--markdown"]
    code, out, _ = run(capsys, "aeo", "--data", data_dir, *options)
    assert not code and list(rows_of(out)[0]) == ["Instance", "aeo", "No mechanism"]
    assert "2 runs to the paper's own stop" in out


def test_the_control_table_races_every_control(capsys, data_dir):
    options = ["--table", "control", "--instances", "pcb442", "--runs", 1, "--markdown"]
    code, out, _ = run(capsys, "aeo", "--data", data_dir, *options)
    [row, _] = rows_of(out)
    assert not code
    assert list(row) == ["Instance", "aeo+", "No mechanism", "No Lin-Kernighan"]
    assert float(row["aeo+"]) < float(row["No Lin-Kernighan"])
    assert out.count("No difference is shown") == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--readings", "--readings needs --table N"),
        ("--table 2 --plain-runs 0", "--table 2 has no use for --plain-runs."),
        ("--table 3 --control-runs 0 --baseline", "for --control-runs or --baseline."),
        ("--table 3 --plain-max-cities 9", "for --plain-max-cities."),
        ("--table control --large-runs 2 --readings", "for --large-runs or --readings."),
    ],
)
def test_an_option_that_would_be_ignored_is_refused(capsys, tmp_path, options, message):
    code, _, error = run(capsys, "mpso", "--data", tmp_path, *options.split())
    assert code
    assert message in error
