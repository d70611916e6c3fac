"""Turn what the user lists into labelled instances, methods and seeds."""

from __future__ import annotations

import dataclasses
import functools
import hashlib
import inspect
import json
import numbers
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from tspmeta._driver.method import describe
from tspmeta._io import read
from tspmeta._methods.registry import MethodLike, _Function, name_of, resolve
from tspmeta._model.problem import Problem, rules_in
from tspmeta._system.errors import InputError
from tspmeta.experiment._running.identity import readings_of
from tspmeta.experiment._store.catalogue import load_instance
from tspmeta.experiment._store.content import fingerprint

InstanceLike: TypeAlias = Problem | str | os.PathLike[str]


def label_instances(
    instances: Iterable[InstanceLike] | Mapping[str, InstanceLike],
) -> dict[str, Problem]:
    """Label each instance by its key, its file's stem or its name, in that order of choice."""
    if isinstance(instances, Mapping):
        problems = {str(label): _open(instance) for label, instance in instances.items()}
    else:
        listed = [instances] if isinstance(instances, Problem | str | os.PathLike) else instances
        distinct = {}
        for instance in listed:
            problem = _open(instance)
            name = problem.name if isinstance(instance, Problem) else _stem(Path(instance))
            distinct[name, fingerprint(problem)] = problem
        uses = Counter(name for name, _ in distinct)
        problems = {
            name if name and uses[name] == 1 else f"{name or 'instance'}-{content[:6]}": problem
            for (name, content), problem in distinct.items()
        }
    if not problems:
        raise InputError("A study needs at least one instance.")
    return problems


def _stem(path: Path) -> str:
    return Path(path.name.removesuffix(".gz")).stem


def _open(instance: InstanceLike) -> Problem:
    if isinstance(instance, Problem):
        return instance
    if not isinstance(instance, str | os.PathLike):
        kind = type(instance).__name__
        raise InputError(f"An instance is a Problem, a path or a TSPLIB name, not a {kind}.")
    if isinstance(instance, str) and instance.isalnum() and not os.path.isfile(instance):
        return load_instance(instance)
    return read(instance)


def label_methods(
    methods: Iterable[MethodLike] | Mapping[str, MethodLike],
) -> dict[str, MethodLike]:
    """Label each method by its key or its own name."""
    if isinstance(methods, Mapping):
        pairs = [(str(label), method) for label, method in methods.items()]
    else:
        listed = methods if isinstance(methods, Iterable) else [methods]
        listed = [listed] if isinstance(listed, str) else listed
        pairs = [(m.lower() if isinstance(m, str) else name_of(m), m) for m in listed]
    labelled: dict[str, MethodLike] = {}
    for label, method in pairs:
        if resolve(labelled.setdefault(label, method)) != resolve(method):
            raise InputError(
                f"Two methods are called {label!r}; label them with a dict: {{'label': method}}."
            )
    if not labelled:
        raise InputError("A study needs at least one method.")
    return labelled


def check_rules_suit(problems: Mapping[str, Problem], methods: Mapping[str, MethodLike]) -> None:
    """Refuse a method that cannot keep the rules of some instance."""
    ruled = [label for label, problem in problems.items() if rules_in(problem)]
    unfit = [label for label, method in methods.items() if not resolve(method).takes_rules]
    if ruled and unfit:
        raise InputError(
            f"The method {unfit[0]!r} takes no rules, and the instance {ruled[0]!r} has some. "
            "Leave one of them out."
        )


def settings_of(method: MethodLike) -> dict[str, Any]:
    """Return what tells this method from another under the same label, as JSON values."""
    subject: Any = resolve(method)
    if isinstance(subject, _Function):
        subject = subject.function
    is_built_in = type(subject).__module__.startswith("tspmeta._methods")
    readings = {} if is_built_in else readings_of(subject)
    settings: dict[str, Any] = {}
    if isinstance(subject, functools.partial):
        settings = {"arguments": subject.args, **subject.keywords}
        subject = subject.func
    if inspect.isfunction(subject):
        captured = inspect.getclosurevars(subject).nonlocals
        settings |= {k: v for k, v in captured.items() if isinstance(v, numbers.Real | str)}
    else:
        if dataclasses.is_dataclass(subject):
            settings |= {f.name: getattr(subject, f.name) for f in dataclasses.fields(subject)}
        subject = type(subject)
    settings["(kind)"] = subject.__name__
    if not subject.__module__.startswith("tspmeta."):
        settings |= _code_of(subject)
    declared = {f"(attribute {own.name})" for own in describe(resolve(method))}
    # Parameters are compared by themselves, since a later release may add some.
    readings = {key: text for key, text in readings.items() if key not in declared}
    return _as_json(settings | readings)


def defaults_of(method: MethodLike) -> dict[str, Any]:
    """Return the defaults of a method's parameters, as JSON values."""
    fields = dataclasses.fields(resolve(method))
    return _as_json({f.name: f.default for f in fields if f.default is not dataclasses.MISSING})


def _as_json(settings: dict[str, Any]) -> dict[str, Any]:
    # The repr of an arbitrary object may hold its address, which differs from one call to the next.
    plain: dict[str, Any] = json.loads(json.dumps(settings, default=_plain, skipkeys=True))
    return plain


def _code_of(subject: Any) -> dict[str, str]:
    try:
        source = inspect.getsource(subject)
    except (OSError, TypeError):  # Typed at a prompt.
        return {}
    return {"(code)": hashlib.sha256(source.encode()).hexdigest()[:12]}


def _plain(value: object) -> object:
    if isinstance(value, numbers.Real):
        return float(value)
    return getattr(value, "__name__", type(value).__name__)


def list_seeds(seeds: int | Iterable[int]) -> list[int]:
    """Return 0, 1, ... for a count, or the given seeds without repeats."""
    if isinstance(seeds, numbers.Integral):
        seeds = range(seeds)
    listed = list(seeds) if isinstance(seeds, Iterable) else []
    if not listed or not all(isinstance(s, numbers.Integral) and 0 <= s < 2**63 for s in listed):
        raise InputError(
            "seeds must be a count of at least 1, or whole numbers from 0 to 2**63 - 1."
        )
    return list(dict.fromkeys(map(int, listed)))
