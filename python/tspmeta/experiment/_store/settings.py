"""study.json: what a study compares, under which budget, and with which software."""

from __future__ import annotations

import json
import os
import platform
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field, replace
from importlib import metadata
from pathlib import Path
from typing import Any

from tspmeta._io.atomic import write_atomically, writing
from tspmeta._model.problem import Problem
from tspmeta._native import __version__
from tspmeta._system.errors import InputError
from tspmeta.experiment._store.catalogue import identify
from tspmeta.experiment._store.content import fingerprint, pack
from tspmeta.experiment._store.standing import objective_of

FORMAT_VERSION = 1
RULED_FORMAT_VERSION = 2  # So that no older release runs these instances without their rules.
SETTINGS_FILE = "study.json"
REPORT_FILES = ("report.html", "tables.md", "tables.tex", "iohanalyzer.csv")


@dataclass(frozen=True)
class Instance:
    """What a study notes about an instance.

    Attributes:
        best_known: The best value of the objective, if one is known.
        objective: "length", "prize" or "lateness" if it has rules, and else None.
    """

    fingerprint: str
    cities: int
    best_known: int | float | None
    proven: bool
    objective: str | None = None

    def path(self, directory: Path) -> Path:
        """Return where the study keeps its copy."""
        return directory / "instances" / f"{self.fingerprint}.npz"


@dataclass
class Settings:
    """The content of study.json."""

    budget: dict[str, Any]
    instances: dict[str, Instance] = field(default_factory=dict)
    methods: dict[str, dict[str, Any]] = field(default_factory=dict)
    environments: list[dict[str, str]] = field(default_factory=list)

    @property
    def has_rules(self) -> bool:
        """Whether any instance has rules."""
        return any(instance.objective for instance in self.instances.values())

    @classmethod
    def load(cls, directory: Path) -> Settings:
        """Read a study's settings."""
        path = directory / SETTINGS_FILE
        if not path.is_file():
            raise InputError(f"{directory} holds no study: {SETTINGS_FILE} is missing.")
        try:
            stored = json.loads(path.read_bytes())
            version = stored["format_version"]
            if version <= RULED_FORMAT_VERSION:
                instances = {label: Instance(**item) for label, item in stored["instances"].items()}
                return cls(stored["budget"], instances, stored["methods"], stored["environments"])
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(f"{path} is damaged or is not a study's ({error!r}).") from error
        raise InputError(
            f"{path} has format version {version}, but this tspmeta reads up to "
            f"{RULED_FORMAT_VERSION}; upgrade tspmeta to open it."
        )

    def complete(self, defaults: Mapping[str, dict[str, Any]]) -> None:
        """Give stored methods the parameters that a later release added, at their defaults."""
        for label in defaults.keys() & self.methods.keys():
            self.methods[label] = defaults[label] | self.methods[label]

    def extend(
        self,
        budget: Mapping[str, Any],
        problems: Mapping[str, Problem],
        methods: Mapping[str, dict[str, Any]],
        methods_with_results: Collection[str],
    ) -> None:
        """Add instances and methods, refusing whatever would mix runs that cannot be compared."""
        if budget != self.budget:
            if methods_with_results:
                raise _conflict(f"its budget is {spell(self.budget)}, not {spell(budget)}")
            self.budget = dict(budget)
        for label, problem in problems.items():
            content = fingerprint(problem)
            if label not in self.instances:
                known = identify(problem)
                best_known, proven = (known.length, known.proven) if known else (None, False)
                self.instances[label] = Instance(
                    content, len(problem), best_known, proven, objective_of(problem)
                )
            elif self.instances[label].fingerprint != content:
                raise _conflict(
                    f"its instance {label!r} has other cities, costs, route ends or rules"
                )
        for label, settings in methods.items():
            if label not in methods_with_results:  # So a method that only failed can be mended.
                self.methods[label] = settings
            # Only one side may know the code, or have a parameter that was dropped.
            stored = self.methods[label]
            for key in sorted(
                stored.keys() & settings.keys(), key=lambda key: (key[0] == "(", key)
            ):
                if stored[key] != settings[key]:
                    raise _conflict(
                        f"its method {label!r} has {key} = {stored[key]}, not {settings[key]}"
                    )
            self.methods[label] = settings | stored
        if _environment() not in self.environments:
            self.environments.append(_environment())

    def refer_to(
        self, label: str, value: int | float, is_proven: bool, objective: str | None = None
    ) -> None:
        """Measure an instance's gaps from this value, unless its optimum is known."""
        old = self.instances[label]
        if not old.proven:
            objective = old.objective and (objective or old.objective)
            self.instances[label] = replace(
                old, best_known=value, proven=is_proven, objective=objective
            )

    def save(self, directory: Path, problems: Mapping[str, Problem]) -> None:
        """Write the instances first, so that study.json never names one that is missing."""
        for label, problem in problems.items():
            path = self.instances[label].path(directory)
            if not path.exists():
                with writing(path.parent):
                    path.parent.mkdir(exist_ok=True)
                write_atomically(path, pack(problem))
        version = RULED_FORMAT_VERSION if self.has_rules else FORMAT_VERSION
        stored: dict[str, Any] = {"format_version": version, **asdict(self)}
        for instance in stored["instances"].values():
            if instance["objective"] is None:
                del instance["objective"]
        write_atomically(directory / SETTINGS_FILE, json.dumps(stored, indent=2) + "\n")


def spell(settings: Mapping[str, Any]) -> str:
    """Return settings as "key = value, ..."."""
    return ", ".join(f"{key} = {value}" for key, value in settings.items())


def _conflict(reason: str) -> InputError:
    return InputError(
        f"This conflicts with the study already in the folder: {reason}; "
        "use the same settings, or another folder."
    )


def _environment() -> dict[str, str]:
    return {
        "tspmeta": __version__,
        "python": platform.python_version(),
        "numpy": metadata.version("numpy"),
        "system": f"{platform.system()} {platform.machine()}",
        "cores": str(os.cpu_count()),
    }
