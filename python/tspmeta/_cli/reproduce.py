"""`tspmeta reproduce`: a paper's table beside our measurements."""

import os
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path

from tspmeta._api.saving import PICTURES
from tspmeta._cli import study_options
from tspmeta._cli.outputs import check_apart
from tspmeta._cli.parser import Parser, whole
from tspmeta._cli.terminal import say, shows_progress, tell
from tspmeta._io.atomic import check_writable, scratch_folder, write_atomically
from tspmeta._reproduce.comparison import MainTables
from tspmeta._reproduce.curves import convergence_picture
from tspmeta._reproduce.instances import find_instances, load
from tspmeta._reproduce.measure import Plan
from tspmeta._reproduce.mechanisms import RACES, MechanismTest
from tspmeta._reproduce.published import PAPERS, choose_figures, find_paper, table_figures
from tspmeta._reproduce.runs import Runs
from tspmeta._reproduce.tables import Rerun
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta.experiment._report.markup import Table
from tspmeta.experiment._running.folder import STUDY_FILES


def parser() -> Parser:
    """Return the command's parser."""
    summary = "Rerun a paper's table: published, plain and tuned, with ils as a control."
    parser = Parser("tspmeta reproduce", "PAPER", summary)
    parser.argument("paper", f"One of {', '.join(PAPERS)}.")
    parser.option("--data", "DIR", "The folder of TSPLIB files; by default, TSPMETA_DATA.", Path)
    usual = "Without --table: 10, 3 beyond 1,000 cities, 1 beyond 5,000."
    parser.option("--runs", "N", f"Runs an instance. {usual}", whole(1))
    parser.option("--plain-runs", "N", "At most this many runs of the paper's method.", whole(0))
    parser.option("--control-runs", "N", "At most this many runs of the control, ils.", whole(0))
    parser.option("--instances", "A,B", "Only these instances.")
    parser.option("--max-cities", "N", "Skip larger instances.", whole(1))
    skip = "Skip the paper's own method on larger instances."
    parser.option("--plain-max-cities", "N", skip, whole(0), default=Plan.plain_max_cities)
    parser.switch("--baseline", "Also run the paper's baseline: bso, ssa or pso.")
    parser.option("--seed", "N", "The first run's seed.", whole(0, 2**32), default=0)
    parser.switch("--markdown", "Print Markdown.")
    parser.option("--output -o", "FILE", "Also write Markdown to this file.", Path)
    parser.option("--table", "N", "One of the paper's tables; or mechanism, or control.")
    parser.option("--large-runs", "N", "Runs an instance beyond 200 cities.", whole(1))
    parser.switch("--readings", "With --table: also our changes to its methods.")
    parser.option("--plot", "FILE", "Draw the convergence curves.", Path)
    parser.option("--out", "DIR", "Keep the runs as a study, to resume.", Path)
    study_options.declare_workers(parser)
    return parser


def run(given: Namespace) -> None:
    """Make the runs, and print the table."""
    if not (data := given.data or os.environ.get("TSPMETA_DATA")):
        raise InputError("Name the folder of TSPLIB files with --data, or in TSPMETA_DATA.")
    chosen, table, output, plot = find_paper(given.paper), given.table, given.output, given.plot
    runs, large_runs, instances = given.runs, given.large_runs, given.instances
    if given.baseline and chosen.baseline is None:
        raise InputError(
            f"--baseline: the {chosen.method} paper has no baseline among our methods."
        )
    plan = Plan(
        runs,
        given.plain_runs,
        given.control_runs,
        given.plain_max_cities,
        given.baseline,
        large_runs,
    )
    _refuse_idle_options(table, plan, given.readings)
    names = None if instances is None else [name.strip() for name in instances.split(",")]
    printed = (
        None
        if table is None
        else RACES[table].figures()
        if table in RACES
        else table_figures(chosen, table)
    )
    figures = choose_figures(chosen, names, given.max_cities, printed)
    paths = find_instances(Path(data), figures)
    problems = {figure.instance: load(figure, path) for figure, path in paths.items()}
    kept = [given.out / name for name in STUDY_FILES] if given.out else []
    check_apart([*kept, output, plot], paths.values())
    for path in filter(None, (output, plot)):
        check_writable(path)
    if plot is not None:
        if plot.suffix.lower() not in PICTURES:
            raise InputError(f"--plot {plot}: the name must end in {' or '.join(PICTURES)}.")
        for package in ("matplotlib", "pandas"):
            require(package, extra="experiment")
    if missing := dict.fromkeys(figure.instance for figure in figures if figure not in paths):
        tell(f"Skipped, not in {data}: {', '.join(missing)}.")

    work: MainTables | MechanismTest | Rerun
    if table is None:
        work = MainTables(chosen, list(paths), plan)
    elif table in RACES:
        work = MechanismTest(chosen, RACES[table], list(paths), runs)
    else:
        work = Rerun(chosen, list(paths), runs, large_runs, given.readings)
    with ExitStack() as stack:
        folder = given.out or stack.enter_context(scratch_folder())
        study = Runs(
            folder, problems, given.seed, given.workers, given.scheduler, shows_progress(), stack
        )
        try:
            work.measure(study)
        finally:
            # After Ctrl-C, the finished instances are still worth having.
            if done := work.table(study):
                _deliver(done, given.markdown, output)
        if plot is not None:
            file_format = plot.suffix[1:].lower()
            picture = convergence_picture(folder, list(problems), study.labels, file_format)
            write_atomically(plot, picture)


def _refuse_idle_options(table: str | None, plan: Plan, readings: bool) -> None:
    """Refuse an option that this table would ignore, before hours go into the wrong runs."""
    if table is None:
        if readings:
            raise InputError("--readings needs --table N.")
        return
    idle = {
        "--plain-runs": plan.plain_runs is not None,
        "--control-runs": plan.control_runs is not None,
        "--plain-max-cities": plan.plain_max_cities != Plan.plain_max_cities,
        "--baseline": plan.baseline,
        "--large-runs": table in RACES and plan.large_runs is not None,
        "--readings": table in RACES and readings,
    }
    if given := [option for option, is_idle in idle.items() if is_idle]:
        raise InputError(f"--table {table} has no use for {' or '.join(given)}.")


def _deliver(table: Table, as_markdown: bool, output: Path | None) -> None:
    """Save and print the table. If one of the two fails, the other is still done."""
    saved = False
    try:
        if output is not None:
            write_atomically(output, table.markdown())
            saved = True
    finally:
        say(table.markdown().rstrip() if as_markdown else table.text(), is_only_copy=not saved)
