"""A study that a release stored opens whole, and can be extended."""

import dataclasses
import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import tspmeta
from released_study import INSTANCES, METHODS
from study_support import journal_lines, outcomes
from tspmeta.experiment import Study, compare


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(Path(__file__).parent / "data" / "a475b70", tmp_path / "study")


def extend(folder, methods):
    with ThreadPoolExecutor(1) as thread:
        return compare(
            INSTANCES, methods, out=folder, seeds=2, iterations=2, report=False, executor=thread
        )


def test_every_kind_of_method_extends_under_its_stored_label(stored):
    before, lines = outcomes(Study(stored)), journal_lines(stored)
    after = outcomes(extend(stored, METHODS))
    assert len(before) == len(METHODS)
    assert after.keys() == {
        (instance, method, seed) for instance, method, _ in before for seed in (0, 1)
    }
    assert {key: after[key] for key in before} == before
    assert journal_lines(stored)[: len(lines)] == lines


def test_a_later_parameter_extends_a_study_only_at_its_default(stored):
    """Taking `inertia` out of the study makes it a parameter that the release did not have."""
    settings = json.loads((stored / "study.json").read_text())
    del settings["methods"]["pso"]["inertia"]
    (stored / "study.json").write_text(json.dumps(settings))
    with pytest.raises(tspmeta.InputError, match=r"'pso' has inertia = 1\.0, not 0\.3"):
        extend(stored, {"pso": dataclasses.replace(tspmeta.PSO(), inertia=0.3)})
    assert len(extend(stored, ["pso"]).runs) == len(METHODS) + 1


def reading(problem, inner):
    def search(search):
        yield from inner.run(search) if len(problem) else ()

    return {"hybrid": search}


def test_a_method_that_reads_our_objects_is_known_by_their_content(stored):
    problem, inner = INSTANCES["map"], tspmeta.GA(population=6)
    extend(stored, reading(problem, inner))
    for changed in (problem, tspmeta.GA()), (tspmeta.Problem.from_points([[0, 1]]), inner):
        with pytest.raises(tspmeta.InputError, match=r"'hybrid' has \(reads"):
            extend(stored, reading(*changed))

    # As the first releases stored them: hashes of attributes that have changed since.
    settings = json.loads((stored / "study.json").read_text())
    hybrid = {key: own for key, own in settings["methods"]["hybrid"].items() if "reads" not in key}
    settings["methods"]["hybrid"] = hybrid | {"(reads problem)": "7bfaff0f1709"}
    (stored / "study.json").write_text(json.dumps(settings))
    assert len(extend(stored, reading(problem, inner)).runs) == len(METHODS) + 2
