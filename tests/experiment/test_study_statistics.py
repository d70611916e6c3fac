import math

import numpy as np
import pytest
from scipy import stats
from study_support import study_of
from tspmeta.experiment._analysis.statistics import holm


def pair(table, method, other):
    return table.set_index(["method", "other"]).loc[method, other]


def test_holm_steps_down_and_never_reorders():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.9]).tolist() == [1, 1]


def test_summary_of_runs_that_can_be_worked_out_by_hand(tmp_path):
    study = study_of(tmp_path, {"x": {"a": [100, 101, 105, None], "b": [110]}})
    a, b = study.summary().to_dict("records")
    assert (a["runs"], a["failed"], a["best"], a["mean"], a["worst"]) == (4, 1, 100, 102, 105)
    assert a["std"] == pytest.approx(math.sqrt(7))
    assert (a["gap"], a["hits"], a["success_rate"]) == (2, 1, 0.5)
    assert a["time_to_target"] == (2 + 2 + 4) / 2
    assert (b["gap"], b["success_rate"], b["time_to_target"]) == (10, 0, math.inf)
    assert math.isnan(b["std"])


@pytest.mark.parametrize(("lengths", "gaps"), [([-200, -100], [0, 50]), ([0, 0], [0, 0])])
def test_a_longer_tour_never_has_a_smaller_gap(tmp_path, lengths, gaps):
    assert study_of(tmp_path, {"x": {"a": lengths}}).runs["gap"].tolist() == gaps


def test_tests_across_instances_agree_with_scipy(tmp_path):
    lengths = 100 + np.random.default_rng(1).random((12, 3)) + [5, 0, 0]
    cells = {
        f"x{i}": {m: [v] for m, v in zip("abc", row, strict=True)} for i, row in enumerate(lengths)
    }
    study = study_of(tmp_path, cells)
    gaps = lengths / lengths.min(axis=1, keepdims=True)
    assert study.friedman().p == pytest.approx(stats.friedmanchisquare(*gaps.T).pvalue)
    assert study.ranking().iloc[-1][["method", "mean_rank"]].tolist() == ["a", 3]
    tests = study.wilcoxon()
    assert pair(tests, "b", "a")[["effect", "verdict"]].tolist() == [1, "better"]
    assert pair(tests, "a", "b")[["effect", "verdict"]].tolist() == [0, "worse"]
    assert pair(tests, "a", "b")["p_holm"] == pytest.approx(3 * 2 / 2**12)
    assert pair(tests, "b", "c")["p"] == pytest.approx(stats.wilcoxon(*gaps.T[1:]).pvalue)
    assert pair(tests, "b", "c")["verdict"] == "no difference shown"


@pytest.mark.parametrize(("instances", "verdict"), [(5, "too few to conclude"), (6, "better")])
def test_a_clean_sweep_needs_enough_instances(tmp_path, instances, verdict):
    study = study_of(tmp_path, {f"x{i}": {"a": [100], "b": [101 + i]} for i in range(instances)})
    assert pair(study.wilcoxon(), "a", "b")["verdict"] == verdict
    assert ("Too few instances" in study.to_markdown()) == (instances == 5)


@pytest.mark.parametrize(("runs", "verdict"), [(3, "too few to conclude"), (4, "better")])
def test_a_clean_sweep_needs_enough_runs(tmp_path, runs, verdict):
    study = study_of(tmp_path, {"x": {"a": range(10, 10 + runs), "b": range(20, 20 + runs)}})
    test = pair(study.mann_whitney("x"), "a", "b")
    assert (test["effect"], test["verdict"]) == (1, verdict)
    assert test["p"] == pytest.approx(2 / math.comb(2 * runs, runs))


def test_without_ties_each_pair_gets_the_p_value_of_its_own_scipy_call(tmp_path):
    cell = {"a": [1, 2, 3, 9], "b": [4, 5, 6, 7], "c": [1.5, 2.5, 8, 9.5], "d": [10, 11, 12]}
    for test in study_of(tmp_path, {"x": cell}).mann_whitney("x").itertuples():
        assert test.p == pytest.approx(stats.mannwhitneyu(cell[test.method], cell[test.other])[1])


def test_the_effect_size_counts_ties_as_half(tmp_path):
    study = study_of(tmp_path, {"x": {"a": [1, 2], "b": [2, 3]}})
    assert pair(study.mann_whitney("x"), "a", "b")["effect"] == 3.5 / 4


def test_methods_that_always_tie_show_no_difference(tmp_path):
    study = study_of(tmp_path, {f"x{i}": dict.fromkeys("abc", (7,) * 6) for i in range(8)})
    assert study.friedman().p == 1
    assert set(study.wilcoxon()["verdict"]) == {"no difference shown"}
    assert set(study.mann_whitney("x0")["verdict"]) == {"no difference shown"}


def test_failing_does_not_help_a_method(tmp_path):
    study = study_of(tmp_path, {f"x{i}": {"a": [None], "b": [5]} for i in range(6)})
    assert study.ranking()["method"].tolist() == ["b", "a"]
    assert pair(study.wilcoxon(), "a", "b")["verdict"] == "worse"


def test_no_mean_gap_is_given_over_only_the_instances_that_a_method_managed(tmp_path):
    study = study_of(tmp_path, {"x": {"a": [100], "b": [110]}, "y": {"a": [None], "b": [9]}})
    assert study.ranking()["gap"].tolist() == pytest.approx([5, math.nan], nan_ok=True)


def test_only_instances_that_every_method_ran_are_ranked(tmp_path):
    study = study_of(tmp_path, {"x": {"a": [2], "b": [1]}, "y": {"a": [1]}})
    assert study.ranking()[["method", "mean_rank"]].to_numpy().tolist() == [["b", 1], ["a", 2]]
