"""The trials of a tuning: making one, and remembering them all."""

from __future__ import annotations

import dataclasses
import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import fmean
from typing import Any

from tspmeta._driver.method import Method
from tspmeta._io.atomic import write_atomically
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta.experiment._running.folder import OpenStudy
from tspmeta.experiment._store.journal import RunKey
from tspmeta.experiment._store.standing import Standing

DEFAULTS = "defaults"
_STEPS = 5
_WEIGHT_OF_TIES = 1e-3  # Of the length, where it only parts routes of equal prize and lateness.
_TRIALS_BEFORE_PRUNING = 4


class History:
    """The finished trials: each one's parameters, its scores so far, and whether it was dropped."""

    def __init__(self, path: Path, space: dict[str, Any], pairs: list[tuple[str, int]]) -> None:
        to_json = require("optuna", extra="tune").distributions.distribution_to_json
        self._path, self.space = path, space
        self._plan = {
            "format_version": 1,
            "ranges": {name: json.loads(to_json(own)) for name, own in space.items()},
            "runs": list(map(list, pairs)),
        }
        try:
            stored: dict[str, Any] = (
                json.loads(path.read_bytes()) if path.exists() else {**self._plan, "trials": []}
            )
            self.trials: list[dict[str, Any]] = stored.pop("trials")
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(
                f"{path} is damaged; delete it, and the same call rebuilds it."
            ) from error
        if stored != self._plan:
            raise InputError(
                f"{path} has other ranges, instances or seeds; use the same, or another folder."
            )

    def add(self, trial: dict[str, Any]) -> None:
        self.trials.append(trial)
        write_atomically(self._path, json.dumps({**self._plan, "trials": self.trials}, indent=1))

    def best(self) -> dict[str, Any]:
        """Return the best trial's parameters, or none if the defaults did as well."""
        whole = [
            trial for trial in self.trials if not trial["is_pruned"] and trial["scores"][-1] < 0
        ]
        return min(whole, key=lambda trial: trial["scores"][-1])["parameters"] if whole else {}

    def study(self, seed: int) -> Any:
        """Return a new Optuna study that knows these trials, so a resume changes nothing."""
        optuna = require("optuna", extra="tune")
        pruner = optuna.pruners.MedianPruner(n_startup_trials=_TRIALS_BEFORE_PRUNING)
        study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed), pruner=pruner)
        states = optuna.trial.TrialState
        study.add_trials(
            optuna.trial.create_trial(
                state=states.PRUNED if trial["is_pruned"] else states.COMPLETE,
                value=None if trial["is_pruned"] else trial["scores"][-1],
                params=trial["parameters"],
                distributions=self.space,
                intermediate_values=dict(enumerate(trial["scores"])),
            )
            for trial in self.trials
        )
        return study


def next_trial(
    folder: OpenStudy, base: Method, history: History, pairs: list[tuple[str, int]], seed: int
) -> dict[str, Any]:
    """Try one setting, a few runs at a time, until it is done or dropped."""
    trial, scores = history.study(seed).ask(history.space), list[float]()
    # Three digits make a line that can be typed, and the line is then what was measured.
    parameters = {
        name: _rounded(value, history.space[name]) for name, value in trial.params.items()
    }
    outcome = {"parameters": parameters, "scores": scores, "is_pruned": True}
    try:
        candidate = dataclasses.replace(base, **parameters)
    except InputError:
        return outcome
    label = " ".join(f"{name}={value}" for name, value in parameters.items())
    folder.enter({}, {label: candidate})
    size = max(2, math.ceil(len(pairs) / _STEPS))
    for step, end in enumerate(range(size, len(pairs) + size, size)):
        folder.run(
            {RunKey(name, label, own): folder.settings.budget for name, own in pairs[:end]}, False
        )
        score = fmean(_excess(folder, name, label, own) for name, own in pairs[:end])
        if not math.isfinite(score):
            return outcome
        scores.append(score)
        trial.report(score, step)
        if end < len(pairs) and trial.should_prune():
            return outcome
    return outcome | {"is_pruned": False}


def _rounded(value: Any, distribution: Any) -> Any:
    if not isinstance(value, float) or not hasattr(distribution, "low"):
        return value
    return min(distribution.high, max(distribution.low, float(f"{value:.3g}")))


def _excess(folder: OpenStudy, instance: str, label: str, seed: int) -> float:
    ours, usual = (folder.journal.runs[RunKey(instance, own, seed)] for own in (label, DEFAULTS))
    if usual.standing is None:
        raise InputError(f"The defaults failed on {instance!r}: {usual.error}.")
    if ours.standing is None:
        return math.inf
    return excess(ours.standing, usual.standing, folder.settings.instances[instance].objective)


def excess(ours: Standing, usual: Standing, objective: str | None) -> float:
    """Return how much worse a route is in percent, in the first thing that sets it apart."""
    (late, loss, _), (usual_late, usual_loss, _) = ours.rank, usual.rank
    if late != usual_late:
        return 100 * (late - usual_late) / max(late, usual_late)
    if loss != usual_loss:
        return 100 * (loss - usual_loss) / (abs(usual_loss) or 1)
    weight = _WEIGHT_OF_TIES if objective == "prize" or late else 1
    return weight * 100 * (ours.length - usual.length) / (abs(usual.length) or 1)


@contextmanager
def optuna_silenced() -> Iterator[None]:
    """Keep Optuna from logging meanwhile."""
    logging = require("optuna", extra="tune").logging
    before = logging.get_verbosity()
    logging.set_verbosity(logging.ERROR)
    try:
        yield
    finally:
        logging.set_verbosity(before)
