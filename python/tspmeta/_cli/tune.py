"""The `tune` command."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from tspmeta._cli import study_options
from tspmeta._cli.entrants import named_method, setting_pairs
from tspmeta._driver.method import Method, with_settings
from tspmeta._methods.registry import name_of, resolve
from tspmeta._system.errors import InputError
from tspmeta._system.wording import printable


def tune(
    method: Annotated[str, typer.Argument(help="One of `tspmeta methods`, or module:name.")],
    files: Annotated[list[str], typer.Argument(help="Problem files, or TSPLIB names.")],
    out: Annotated[Path, typer.Option("--out", "-o", help="The folder.")],
    held_out: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE", help="For the last comparison; repeatable.", show_default="every third"
        ),
    ] = None,
    ranges: Annotated[
        list[str] | None,
        typer.Option(
            "--range", metavar="NAME[=LOW:HIGH|=A,B]", help="Tune only these; repeatable."
        ),
    ] = None,
    trials: Annotated[int, typer.Option(help="Settings to try.")] = 40,
    seeds: Annotated[int, typer.Option(help="Runs of a trial on each instance.")] = 3,
    time_limit: study_options.TimeLimit = None,
    iterations: study_options.Iterations = None,
    evaluations: study_options.Evaluations = None,
    seed: Annotated[int, typer.Option(help="Repeats the choice of trials.")] = 0,
    workers: study_options.Workers = None,
    scheduler: study_options.Scheduler = None,
) -> None:
    """Search for a method's best parameters, and test them on held-out instances.

    Run the same command again to resume, or with more trials to go on.
    """
    from tspmeta import experiment
    from tspmeta.experiment._report.tables import instances_run
    from tspmeta.experiment._tuning.tune import HELD_OUT, set_line

    base = resolve(named_method(method))
    tuned = experiment.tune(
        base,
        files,
        out=out,
        held_out=held_out or None,
        ranges=dict(_range(base, text) for text in ranges) if ranges else None,
        trials=trials,
        seeds=seeds,
        time_limit=time_limit,
        iterations=iterations,
        evaluations=evaluations,
        seed=seed,
        workers=workers,
        executor=scheduler,
        progress=sys.stderr.isatty(),
    )
    if tuned == base:
        typer.echo("No trial beat the defaults.")
        return
    study, label = experiment.Study(out / HELD_OUT), name_of(tuned)
    gaps = study.summary().set_index(["instance", "method"])["gap"]
    typer.echo("Mean gaps on held-out instances and seeds:")
    for instance in instances_run(study):
        if (instance, label) in gaps:
            tests = study.mann_whitney(instance, "defaults").set_index("method")
            typer.echo(
                f"  {printable(instance)}: {gaps[instance, 'defaults']:.2f}% by default, "
                f"{gaps[instance, label]:.2f}% tuned ({tests.loc[label, 'verdict']!s})"
            )
    typer.echo(f"See {out / HELD_OUT / 'report.html'}\n\n--method {method} {set_line(base, tuned)}")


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
