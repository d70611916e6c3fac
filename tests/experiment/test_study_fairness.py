"""What a study credits a method with, and what it notices."""

import functools
import itertools
import json
import re
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from multiprocessing import get_context

import numpy as np
import pytest
import tspmeta
from scipy import stats
from study_support import cities, guess, journal_lines, study_of
from tspmeta import InputError
from tspmeta.experiment import Study, compare
from tspmeta.experiment._analysis.cautions import cautions

WEIGHTS = [1, 2]


@pytest.fixture
def run(tmp_path):
    def in_a_thread(methods, instances=None, **options):
        with ThreadPoolExecutor(1) as thread:
            options = {"seeds": 1, "executor": thread, "report": False} | options
            return compare(instances or [cities()], methods, out=tmp_path / "study", **options)

    return in_a_thread


def idle(search):
    while True:
        yield


def hang(search):
    while True:
        time.sleep(0.01)
    yield


def test_a_method_without_a_tour_gets_none_and_no_second_try(run, tmp_path):
    for _ in range(2):
        study = run([idle, guess], iterations=3)
    assert list(study.runs["stop_reason"]) == ["no tour", "iterations"]
    assert list(study.ranking()["method"]) == ["guess", "idle"]
    assert len(journal_lines(tmp_path / "study")) == 2
    assert len(tspmeta.solve(cities(), idle, iterations=3).tour) == 20
    assert run({"idle": guess}, iterations=3).runs["error"].isna().all()


def test_a_method_that_often_has_no_tour_does_not_rank_by_its_lucky_runs(run):
    def rarely(search):
        yield from [tspmeta.solve(cities()).tour] if search.rng.random() < 0.4 else idle(search)

    ranking = run([rarely, guess], iterations=1, seeds=6).ranking()
    assert list(ranking["method"]) == ["guess", "rarely"] and ranking["gap"][1] == 0


@pytest.mark.parametrize("is_recorded", [False, True])
def test_a_tour_after_the_limit_does_not_count(run, is_recorded):
    def late(search):
        search.evaluate(np.arange(20))
        best = tspmeta.solve(cities()).tour
        length = search.costs.matrix()[best, np.roll(best, -1)].sum()
        time.sleep(search.stops.time_limit)
        if is_recorded:
            search.record(best[None], [length])
        yield best

    assert run([late], time_limit=0.5).runs["length"][0] == pytest.approx(
        cities().length(range(20))
    )


@pytest.mark.parametrize(
    "pool",
    [
        nullcontext,
        lambda: ThreadPoolExecutor(1),
        lambda: ProcessPoolExecutor(1, get_context("spawn")),
    ],
    ids=["local", "threads", "processes"],
)
def test_a_hung_method_is_ended_and_the_study_goes_on(run, pool):
    with pool() as executor:
        runs = run([hang, guess], iterations=2, wall_limit=1, workers=1, executor=executor).runs
    assert list(runs["stop_reason"]) == ["timed out", "iterations"]


def test_a_time_limit_brings_its_own_wall_limit(run):
    assert "after 2.12 s" in run([hang], time_limit=0.1).runs["error"][0]


def weighted(search, weights=()):
    yield from guess(search)


def reads_a_constant(search):
    yield from weighted(search, helper())


def helper():
    return WEIGHTS


def closure(value):
    return lambda search: weighted(search, value)


class Callable:
    def __init__(self, value):
        self.value = value

    def __call__(self, search):
        return guess(search)


@pytest.mark.parametrize(
    "make",
    [
        lambda value: functools.partial(weighted, weights=np.array([1, value])),
        lambda value: functools.partial(weighted, weights=closure(value)),
        lambda value: functools.partial(weighted, weights=tspmeta.GA(population=value)),
        lambda value: closure({"rates": [0.5, value]}),
        lambda value: WEIGHTS.__setitem__(1, value) or reads_a_constant,
        Callable,
    ],
)
def test_a_change_in_what_a_method_reads_is_noticed(run, make):
    run({"mine": make(2)}, iterations=1)
    assert len(run({"mine": make(2)}, iterations=1, seeds=2).runs) == 2
    with pytest.raises(InputError, match="its method 'mine' has"):
        run({"mine": make(3)}, iterations=1, seeds=3)


def test_tied_runs_get_the_exact_p(tmp_path):
    study = study_of(tmp_path, {"map": {"a": [100] * 10, "b": [100] * 6 + [101, 102, 103, 104]}})
    # All four longer runs fall to one method in C(10, 4) of C(20, 4) ways.
    assert study.mann_whitney("map")["p"][0] == pytest.approx(2 * 210 / 4845)


@pytest.mark.parametrize("seed", range(4))
def test_p_values_with_ties_equal_those_of_all_permutations(tmp_path, seed):
    first, second = 100 + np.random.default_rng(seed).integers(4, size=(2, 7))
    ranks = stats.rankdata([*first[:5], *second])
    sums = np.sum(list(itertools.combinations(ranks, 5)), axis=1)
    exact = 2 * min(np.mean(sums <= ranks[:5].sum()), np.mean(sums >= ranks[:5].sum()))
    (tmp_path / "runs").mkdir()
    study = study_of(tmp_path / "runs", {"map": {"a": first[:5].tolist(), "b": second.tolist()}})
    assert study.mann_whitney("map")["p"][0] == pytest.approx(min(1, exact))

    pairs = zip(first.tolist(), second.tolist(), strict=True)
    study = study_of(
        tmp_path, {f"map{i}": {"a": [a], "b": [b], "c": [100]} for i, (a, b) in enumerate(pairs)}
    )
    differences = (first - second)[first != second]
    ranks = stats.rankdata(abs(differences))
    sums, seen = (
        np.array(list(itertools.product((0, 1), repeat=len(ranks)))) @ ranks,
        ranks[differences > 0].sum(),
    )
    assert study.wilcoxon()["p"][0] == pytest.approx(
        min(1, 2 * min(np.mean(sums <= seen), np.mean(sums >= seen)))
    )


def test_against_a_control_the_correction_is_over_its_pairs_alone(tmp_path):
    lengths = {
        f"map{i}": {name: [100 + (i + 1) * k] for k, name in enumerate("abcde")} for i in range(8)
    }
    study = study_of(tmp_path, lengths)
    tests = study.wilcoxon(control="e").query("other == 'e'")
    assert list(tests["p_holm"]) == [4 * 2 / 2**8] * 4 and set(tests["verdict"]) == {"better"}
    assert set(study.wilcoxon()["verdict"]) == {"too few to conclude"}
    assert len(study.mann_whitney("map0", "e")) == 2 * 4
    with pytest.raises(InputError, match="control is 'z'"):
        study.wilcoxon("z")


@pytest.mark.parametrize(
    ("change", "caution"),
    [
        (lambda record: None, None),
        (lambda record: record["machine"].update(host="elsewhere"), "2 machines.*elsewhere"),
        (lambda record: record.update(version="9.9"), "2 versions of tspmeta"),
        (lambda record: record.update(workers=999), "999 workers shared"),
        (lambda record: record.update(seconds=9), "had a core for less"),
    ],
)
def test_a_timed_study_says_what_differed_between_its_runs(run, change, caution):
    study = run(["ils"], time_limit=0.01, seeds=2)
    assert study.runs["machine"].notna().all()
    records = [json.loads(line) | {"seconds": 0.01} for line in journal_lines(study.directory)]
    change(records[0])
    (study.directory / "runs.jsonl").write_text("".join(json.dumps(own) + "\n" for own in records))
    study = Study(study.directory)
    assert len(cautions(study)) == (caution is not None)
    assert caution is None or re.search(caution, study.to_markdown())


def test_references_from_the_user_and_from_a_proof(run, tmp_path):
    (tmp_path / "best.txt").write_text("map0.tsp : 1000\nother : 5\n")
    instances = [cities(seed=0), cities(seed=1)]
    runs = run([guess], instances, iterations=1, best_known=tmp_path / "best.txt").runs
    assert list(runs["reference_kind"]) == ["best known", "best found"]
    assert runs["gap"][0] == pytest.approx(runs["length"][0] / 10 - 100)
    runs = run([guess], instances, iterations=1, prove=60).runs
    assert list(runs["reference"]) == pytest.approx(
        [tspmeta.solve(own, "exact").length for own in instances]
    )
    assert set(runs["reference_kind"]) == {"optimum"}
    with pytest.raises(InputError, match="no instance 'mop0'"):
        run([guess], instances, iterations=1, best_known={"mop0": 1})
