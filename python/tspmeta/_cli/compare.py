"""The `compare` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tspmeta._cli import study_options
from tspmeta._cli.entrants import entrants
from tspmeta._system.extras import require
from tspmeta._system.wording import printable

_MOST_SOON_PROVEN = 400


def compare(
    files: Annotated[list[str], typer.Argument(help="Problem files, or TSPLIB names.")],
    methods: Annotated[
        str, typer.Option(help="With commas between, as in ils,agbso(population=50),mine:search.")
    ],
    out: Annotated[Path, typer.Option("--out", "-o", help="The study's folder.")],
    seeds: Annotated[int, typer.Option(help="Runs of each method on each instance.")] = 10,
    time_limit: study_options.TimeLimit = None,
    iterations: study_options.Iterations = None,
    evaluations: study_options.Evaluations = None,
    workers: study_options.Workers = None,
    scheduler: study_options.Scheduler = None,
    target_gap: Annotated[
        float | None,
        typer.Option(help="The gap in percent that counts as a success.", show_default="1"),
    ] = None,
    report: Annotated[bool, typer.Option(help="Write report.html and the table files.")] = True,
    wall_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="End a run by force after this long.")
    ] = None,
    best_known: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Lines of an instance and its best length.")
    ] = None,
    prove: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Try this long to prove each optimum.")
    ] = None,
    control: Annotated[
        str | None, typer.Option(metavar="METHOD", help="Also test every method against this one.")
    ] = None,
) -> None:
    """Compare methods fairly, with statistics and a report.

    Run the same command again to resume, or with more seeds or methods to extend the study.
    """
    # Imported here so that the other commands start sooner.
    from tspmeta import experiment
    from tspmeta.experiment._analysis.analysis import TARGET_GAP
    from tspmeta.experiment._report.tables import ranking_table

    require("pandas", extra="experiment")
    require("scipy", extra="experiment")
    try:
        study = experiment.compare(
            files,
            entrants(methods),
            out=out,
            seeds=seeds,
            time_limit=time_limit,
            iterations=iterations,
            evaluations=evaluations,
            workers=workers,
            executor=scheduler,
            target_gap=TARGET_GAP if target_gap is None else target_gap,
            report=report,
            progress=sys.stderr.isatty(),
            wall_limit=wall_limit,
            best_known=best_known,
            prove=prove,
            control=control,
        )
    except KeyboardInterrupt:
        typer.echo("Finished runs are kept. Run the same command to resume.", err=True)
        raise
    except ConnectionError as error:
        typer.echo(error, err=True)
        raise typer.Exit(1) from error
    typer.echo(ranking_table(study).text())
    typer.echo(f"\nSee {out / ('report.html' if report else 'runs.csv')}")
    runs = study.runs
    provable = runs[
        (runs["reference_kind"] == "best found") & (runs["cities"] <= _MOST_SOON_PROVEN)
    ]
    if len(provable) and prove is None:
        typer.echo("To measure gaps from proven optima, run this again with --prove 10.")
    failed = runs.dropna(subset="error")
    if len(failed):
        first = failed.iloc[0]
        where = f"{first['method']} on {first['instance']}: {first['error']}"
        typer.echo(f"{len(failed)} of {len(runs)} runs failed. {printable(where)}", err=True)
        raise typer.Exit(1)
