"""`tspmeta reproduce`: a paper's table beside our measurements."""

import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table

from tspmeta._api.saving import PICTURES
from tspmeta._cli import study_options
from tspmeta._io.atomic import check_writable, write_atomically
from tspmeta._reproduce.comparison import MainTables
from tspmeta._reproduce.curves import convergence_picture
from tspmeta._reproduce.instances import find_instances, load
from tspmeta._reproduce.measure import Plan
from tspmeta._reproduce.mechanisms import MechanismTest, control_figures
from tspmeta._reproduce.published import PAPERS, choose_figures, find_paper, table_figures
from tspmeta._reproduce.runs import Runs
from tspmeta._reproduce.sheet import Sheet
from tspmeta._reproduce.tables import Rerun
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require


def reproduce(
    paper: Annotated[str, typer.Argument(metavar="PAPER", help=f"One of {', '.join(PAPERS)}.")],
    data: Annotated[
        Path,
        typer.Option(metavar="DIR", envvar="TSPMETA_DATA", help="The folder of TSPLIB files."),
    ],
    runs: Annotated[
        int | None,
        typer.Option(
            min=1,
            help="Runs an instance. Without --table: 10, 3 beyond 1,000 cities, 1 beyond 5,000.",
        ),
    ] = None,
    plain_runs: Annotated[
        int | None, typer.Option(min=0, help="At most this many runs of the paper's own method.")
    ] = None,
    control_runs: Annotated[
        int | None, typer.Option(min=0, help="At most this many runs of the control, ils.")
    ] = None,
    instances: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only these instances.")
    ] = None,
    max_cities: Annotated[int | None, typer.Option(min=1, help="Skip larger instances.")] = None,
    plain_max_cities: Annotated[
        int, typer.Option(min=0, help="Skip the paper's own method on larger instances.")
    ] = Plan.plain_max_cities,
    baseline: Annotated[
        bool, typer.Option("--baseline", help="Also run the paper's baseline: bso, ssa or pso.")
    ] = False,
    seed: Annotated[int, typer.Option(min=0, max=2**32, help="The first run's seed.")] = 0,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print Markdown.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Also write Markdown to this file.")
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(
            metavar="N", help="One of the paper's tables, with its number of runs; or control."
        ),
    ] = None,
    large_runs: Annotated[
        int | None, typer.Option(min=1, help="Runs an instance beyond 200 cities.")
    ] = None,
    readings: Annotated[
        bool, typer.Option("--readings", help="With --table: also our changes to its methods.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the convergence curves.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep the runs as a study, to resume.")
    ] = None,
    workers: study_options.Workers = None,
    scheduler: study_options.Scheduler = None,
) -> None:
    """Rerun a paper's table: published, plain and tuned side by side, with ils as a control."""
    chosen = find_paper(paper)
    if baseline and chosen.baseline is None:
        raise InputError(
            f"--baseline: the {chosen.method} paper has no baseline among our methods."
        )
    plan = Plan(runs, plain_runs, control_runs, plain_max_cities, baseline, large_runs)
    _refuse_idle_options(table, plan, readings)
    names = None if instances is None else [name.strip() for name in instances.split(",")]
    printed = (
        None
        if table is None
        else control_figures()
        if table == "control"
        else table_figures(chosen, table)
    )
    figures = choose_figures(chosen, names, max_cities, printed)
    paths = find_instances(data, figures)
    problems = {figure.instance: load(figure, path) for figure, path in paths.items()}
    for path in filter(None, (output, plot)):
        check_writable(path)
    if plot is not None:
        if plot.suffix.lower() not in PICTURES:
            raise InputError(f"--plot {plot}: the name must end in {' or '.join(PICTURES)}.")
        for package in ("matplotlib", "pandas"):
            require(package, extra="experiment")
    if missing := dict.fromkeys(figure.instance for figure in figures if figure not in paths):
        typer.echo(f"Skipped, not in {data}: {', '.join(missing)}.", err=True)

    work: MainTables | MechanismTest | Rerun
    if table is None:
        work = MainTables(chosen, list(paths), plan)
    elif table == "control":
        work = MechanismTest(chosen, list(paths), runs)
    else:
        work = Rerun(chosen, list(paths), runs, large_runs, readings)
    with ExitStack() as stack:
        folder = out or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        study = Runs(folder, problems, seed, workers, scheduler, sys.stderr.isatty(), stack)
        try:
            work.measure(study)
        finally:
            # After Ctrl-C, the finished instances are still worth having.
            if sheet := work.sheet(study):
                _report(sheet, markdown, output)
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
        "--large-runs": table == "control" and plan.large_runs is not None,
        "--readings": table == "control" and readings,
    }
    if given := [option for option, is_idle in idle.items() if is_idle]:
        raise InputError(f"--table {table} has no use for {' or '.join(given)}.")


def _report(sheet: Sheet, markdown: bool, output: Path | None) -> None:
    if output is not None:
        write_atomically(output, sheet.markdown())
    if markdown:
        print(sheet.markdown(), end="")
        return
    heading, *lines = sheet.cells
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for column, title in enumerate(heading):
        table.add_column(title, justify="right" if column else "left", overflow="fold")
    for line in lines:
        table.add_row(*line, style="bold" if line[0] == "Mean" else None)
    console = Console(markup=False, highlight=False)
    console.print(table, "", sheet.legend, *sheet.notes, sep="\n")
