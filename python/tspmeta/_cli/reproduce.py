"""`tspmeta reproduce`: a paper's table beside our measurements."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from rich import box, progress
from rich.console import Console
from rich.table import Table

from tspmeta._io.atomic import check_writable, write_atomically
from tspmeta._model.errors import InputError
from tspmeta._reproduce.comparison import Comparison
from tspmeta._reproduce.instances import find_instances, load
from tspmeta._reproduce.measure import Plan, measure
from tspmeta._reproduce.published import PAPERS, choose_figures, find_paper


def reproduce(
    paper: Annotated[str, typer.Argument(metavar="PAPER", help=f"One of {', '.join(PAPERS)}.")],
    data: Annotated[
        Path,
        typer.Option(metavar="DIR", envvar="TSPMETA_DATA", help="The folder of TSPLIB files."),
    ],
    runs: Annotated[
        int | None,
        typer.Option(
            min=1, help="Runs an instance. Default: 10, 3 beyond 1,000 cities, 1 beyond 5,000."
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
    seed: Annotated[int, typer.Option(min=0, max=2**32, help="The first run's seed.")] = Plan.seed,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print Markdown.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Also write Markdown to this file.")
    ] = None,
) -> None:
    """Rerun a paper's table: published, plain and tuned side by side, with ils as a control."""
    chosen = find_paper(paper)
    if baseline and chosen.baseline is None:
        raise InputError(
            f"--baseline: the {chosen.method} paper has no baseline among our methods."
        )
    names = None if instances is None else [name.strip() for name in instances.split(",")]
    figures = choose_figures(chosen, names, max_cities)
    paths = find_instances(data, figures)
    problems = {figure: load(figure, path) for figure, path in paths.items()}
    if output is not None:
        check_writable(output)
    if missing := [figure.instance for figure in figures if figure not in paths]:
        typer.echo(f"Skipped, not in {data}: {', '.join(missing)}.", err=True)

    plan = Plan(runs, plain_runs, control_runs, plain_max_cities, baseline, seed)
    comparison = Comparison(chosen, plan)
    counts = {figure: plan.runs(chosen, figure.cities) for figure in problems}
    console = Console(stderr=True)
    try:
        with progress.Progress(
            console=console, transient=True, disable=not console.is_terminal, refresh_per_second=2
        ) as bar:
            work = sum(figure.cities * sum(each.values()) for figure, each in counts.items())
            task = bar.add_task("", total=work)
            for figure, problem in problems.items():
                bar.update(task, description=figure.instance)
                done = partial(bar.advance, task, figure.cities)
                comparison.rows.append(
                    (figure, measure(problem, figure, counts[figure], seed, done))
                )
    finally:
        # After Ctrl-C, the finished instances are still worth having.
        if comparison.rows:
            _report(comparison, markdown, output)


def _report(comparison: Comparison, markdown: bool, output: Path | None) -> None:
    if output is not None:
        write_atomically(output, comparison.markdown())
    if markdown:
        print(comparison.markdown(), end="")
        return
    heading, *lines, means = comparison.cells()
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for column, title in enumerate(heading):
        table.add_column(title, justify="right" if column else "left", overflow="fold")
    for line in lines:
        table.add_row(*line)
    table.add_row(*means, style="bold")
    console = Console(markup=False, highlight=False)
    console.print(table, "", comparison.legend(), *comparison.notes(), sep="\n")
