"""The `tune` command."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from tspmeta import experiment
from tspmeta._cli import study_options
from tspmeta._cli.entrants import named_method, setting_pairs
from tspmeta._cli.outputs import check_apart
from tspmeta._cli.parser import Parser
from tspmeta._cli.terminal import say, shows_progress
from tspmeta._driver.method import Method, with_settings
from tspmeta._methods.registry import name_of, resolve
from tspmeta._system.errors import InputError
from tspmeta._system.wording import printable
from tspmeta.experiment._report.tables import instances_run
from tspmeta.experiment._running.folder import STUDY_FILES
from tspmeta.experiment._tuning.tune import HELD_OUT, RESULT_FILE, TRAINING, TRIALS_FILE, set_line


def parser() -> Parser:
    """Return the command's parser."""
    parser = Parser(
        "tspmeta tune",
        "METHOD FILES...",
        "Search for a method's best parameters, and test them on held-out instances.\n"
        "Run the same command again to resume, or with more trials to go on.",
    )
    parser.argument("method", "One of `tspmeta methods`, or module:name.")
    parser.argument("files", "Problem files, or TSPLIB names.", nargs="+")
    parser.option("--out -o", "DIR", "The folder.", Path, required=True)
    held_out = "For the last comparison; repeatable. By default, every third file."
    parser.option("--held-out", "FILE", held_out, action="append")
    parser.option(
        "--range", "NAME[=LOW:HIGH|=A,B]", "Tune only these; repeatable.", action="append"
    )
    parser.option("--trials", "N", "Settings to try.", int, default=40)
    parser.option("--seeds", "N", "Runs of a trial on each instance.", int, default=3)
    study_options.declare_budget(parser)
    parser.option("--seed", "N", "Repeats the choice of trials.", int, default=0)
    study_options.declare_workers(parser)
    return parser


def run(given: Namespace) -> None:
    """Tune, and print the options that give the result."""
    method, out, ranges = given.method, given.out, given.range
    outputs = [out / study / name for study in (TRAINING, HELD_OUT) for name in STUDY_FILES]
    outputs += [out / RESULT_FILE, out / TRIALS_FILE]
    check_apart(outputs, given.files + (given.held_out or []))
    base = resolve(named_method(method))
    tuned = experiment.tune(
        base,
        given.files,
        out=out,
        held_out=given.held_out,
        ranges=dict(_range(base, text) for text in ranges) if ranges else None,
        trials=given.trials,
        seeds=given.seeds,
        time_limit=given.time_limit,
        iterations=given.iterations,
        evaluations=given.evaluations,
        seed=given.seed,
        workers=given.workers,
        executor=given.scheduler,
        progress=shows_progress(),
    )
    if tuned == base:
        say("No trial beat the defaults.")
        return
    study, label = experiment.Study(out / HELD_OUT), name_of(tuned)
    gaps = study.summary().set_index(["instance", "method"])["gap"]
    say("Mean gaps on held-out instances and seeds:")
    for instance in instances_run(study):
        if (instance, label) in gaps:
            tests = study.mann_whitney(instance, "defaults").set_index("method")
            say(
                f"  {printable(instance)}: {gaps[instance, 'defaults']:.2f}% by default, "
                f"{gaps[instance, label]:.2f}% tuned ({tests.loc[label, 'verdict']!s})"
            )
    say(f"See {out / HELD_OUT / 'report.html'}\n\n--method {method} {set_line(base, tuned)}")


def _range(method: Method, text: str) -> tuple[str, Any]:
    if "=" not in text:
        return text.replace("-", "_"), None
    [(given, span)] = setting_pairs([text]).items()
    name = given.replace("-", "_")
    if span.count(":") > 1:
        raise InputError(f"--range takes NAME=LOW:HIGH or NAME=A,B, not {text!r}.")
    values = [
        getattr(with_settings(method, {name: own}), name)
        for own in span.split(":" if ":" in span else ",")
    ]
    return name, tuple(values) if ":" in span else values
