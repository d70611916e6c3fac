"""Studies and tunings of problems with rules."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime, timedelta, timezone

import pytest
import tspmeta
from rule_cases import agree, random_case
from tspmeta import InputError, NoRouteError, Problem
from tspmeta.experiment import External, compare, tune
from tspmeta.experiment._store.content import fingerprint, pack, shuffled, unpack
from tspmeta.experiment._store.standing import Standing
from tspmeta.experiment._tuning.trials import excess

for package in ("pandas", "scipy", "cloudpickle"):
    pytest.importorskip(package)

LINE = Problem.from_points([(x, 0) for x in range(6)], "EUC_2D", start=0)
PRIZES = LINE.with_rules(prizes=[0, 1, 1, 1, 1, 1], budget=8)


class Offer(tspmeta.Method):
    order: tuple = ()

    def run(self, search):
        yield [self.order]


# Subclasses, so that each is a method of its own.
class Straight(Offer):
    order = (0, 1, 2, 3, 4, 5)


class Zigzag(Offer):
    order = (0, 2, 1, 3, 5, 4)


def study_of(instances, methods, out, **options):
    options = {"seeds": 1, "iterations": 2, "report": False} | options
    with ThreadPoolExecutor(1) as pool:
        return compare(instances, methods, out=out, executor=pool, **options)


def test_any_mix_survives_storing_and_shuffling():
    solved = 0
    for seed in range(80):
        case = random_case(seed, 2 + seed % 6)
        with suppress(NoRouteError):
            result = tspmeta.solve(problem := case.problem())
            stored = unpack(pack(problem))
            assert fingerprint(stored) == fingerprint(problem)
            mixed, order = shuffled(stored, seed)
            tour = order[tspmeta.solve(mixed).tour].tolist()
            if "rules" not in repr(problem) and problem.closed:
                continue  # A plain round trip may begin anywhere.
            assert agree(case.rank(tour), case.rank(result.tour))
            solved += 1
    assert solved > 30


def test_every_rule_is_part_of_the_identity_and_its_spelling_is_not():
    changes = [
        *({}, {"before": [(1, 2)]}, {"before": [(2, 1)]}, {"one_of": [[1, 2]]}),
        *({"together": [[1, 2]]}, {"windows": {1: (0, 9)}}, {"service": 1}, {"speed": 2}),
        *({"windows": {1: (0, 9)}, "allow_late": True}, {"prizes": [1] * 6}, {"budget": 50}),
        {"times": [[1] * 6] * 6},
    ]
    assert len({fingerprint(LINE.with_rules(**rules)) for rules in changes}) == len(changes)
    one = LINE.with_rules(before=[(1, 2), (3, 4)], budget=50)
    other = LINE.with_rules(before=[(3, 4), (1, 2), (1, 2)], budget=50.0)
    assert fingerprint(one) == fingerprint(other)


def test_a_stored_schedule_keeps_its_time_zone():
    opens = datetime(2030, 5, 17, 8, tzinfo=timezone(timedelta(hours=3)))
    day = LINE.with_rules(windows={0: (opens, None)}, speed="1/min")
    departure = tspmeta.solve(unpack(pack(day))).totals.departure
    assert departure.isoformat() == "2030-05-17T08:00:00+03:00"


def test_gaps_are_in_prize_and_a_shorter_route_breaks_a_tie(tmp_path):
    instances = {"budget": PRIZES, "free": LINE.with_rules(prizes=[0, 1, 1, 1, 1, 1])}
    study = study_of(instances, [Zigzag(), Straight()], tmp_path, seeds=2, prove=5)
    runs = study.runs.query("seed == 0").set_index(["instance", "method"])
    assert list(runs["reference"]) == [4, 4, 5, 5]
    assert set(runs["reference_kind"]) == {"optimum"}
    assert list(runs["gap"]) == [100 * (4 - runs["prize"].iloc[0]) / 4, 0, 0, 0]
    assert runs["gap"].iloc[0] > 0
    assert list(study.ranking()["mean_rank"]) == [1, 2]
    assert study.mann_whitney("free")["effect"].tolist() == [0, 1]
    result = study.result("budget", study.ranking()["method"][0], 0)
    assert (result.prize, result.skipped, result.history[-1].prize) == (4, [5], 4)


@pytest.mark.parametrize(("closes", "objective"), [(2, "length"), (1, "lateness")])
def test_the_less_late_method_ranks_first_though_its_route_is_longer(tmp_path, closes, objective):
    costs = [[1 if b == (a + 1) % 6 else 2 for b in range(6)] for a in range(6)]
    costs[1][2] = 1.5
    late = Problem.from_matrix(costs).with_rules(windows={2: (0, closes)}, allow_late=True)
    study = study_of({"late": late}, {"short": Straight(), "early": Zigzag()}, tmp_path)
    short, early = study.runs.to_dict("records")
    assert short["length"] < early["length"]
    assert (early["gap"], early["objective"]) == (0, objective)
    assert short["gap"] == (100 if closes == 2 else 50)
    assert list(study.ranking()["method"]) == ["early", "short"]


def test_a_plain_study_stays_version_1_until_it_gains_rules(tmp_path):
    def stored():
        return json.loads((tmp_path / "study.json").read_text())

    assert "prize" not in study_of({"plain": LINE}, ["ils"], tmp_path).runs
    assert stored()["format_version"] == 1
    assert "objective" not in stored()["instances"]["plain"]
    with pytest.raises(InputError, match="route ends or rules"):
        study_of({"plain": PRIZES}, ["ils"], tmp_path)
    study = study_of({"plain": LINE, "ruled": PRIZES}, ["ils"], tmp_path)
    assert stored()["format_version"] == 2
    assert study.summary()[["best", "objective"]].to_numpy().tolist() == [
        [10, "length"],
        [4, "prize"],
    ]
    assert "best found prize, 4" in study.to_markdown()
    assert study.to_iohanalyzer().splitlines()[-1].split(",")[1:3] == ["0.0", "ruled"]


@pytest.mark.parametrize("method", ["sa", External(lambda *_: None)])
def test_a_method_without_rules_is_refused_before_anything_is_written(tmp_path, method):
    with pytest.raises(InputError, match="takes no rules, and the instance 'p'"):
        study_of({"p": PRIZES}, ["ils", method], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_tuning_scores_by_the_ranking_and_refuses_early(tmp_path):
    usual = Standing(10, 4, 0)
    assert excess(Standing(20, 5, 0), usual, "prize") == -25
    assert -0.1 < excess(Standing(5, 4, 0), usual, "prize") < 0
    assert excess(Standing(5, 9, 1), usual, "prize") == 100
    pytest.importorskip("optuna")
    with pytest.raises(InputError, match="takes no rules"):
        tune("sa", {"a": LINE}, held_out={"b": PRIZES}, out=tmp_path, iterations=1)
