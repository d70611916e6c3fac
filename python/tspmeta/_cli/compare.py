"""The `compare` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tspmeta._model.extras import require
from tspmeta._model.names import printable


def compare(
    files: Annotated[list[str], typer.Argument(help="Problem files, or TSPLIB names.")],
    methods: Annotated[str, typer.Option(help="Names with commas between, as in agbso,ils.")],
    out: Annotated[Path, typer.Option("--out", "-o", help="The study's folder.")],
    seeds: Annotated[int, typer.Option(help="Runs of each method on each instance.")] = 10,
    time_limit: Annotated[float | None, typer.Option(help="Seconds for each run.")] = None,
    iterations: Annotated[int | None, typer.Option(help="Iterations for each run.")] = None,
    evaluations: Annotated[int | None, typer.Option(help="Evaluations for each run.")] = None,
    workers: Annotated[
        int | None, typer.Option(help="Runs at a time.", show_default="one for each core")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    target_gap: Annotated[
        float | None,
        typer.Option(help="The gap in percent that counts as a success.", show_default="1"),
    ] = None,
    report: Annotated[bool, typer.Option(help="Write report.html and the table files.")] = True,
) -> None:
    """Compare methods fairly, with statistics and a report.

    Run the same command again to resume, or with more seeds or methods to extend the study.
    """
    # Imported here so that the other commands start sooner.
    from tspmeta import experiment
    from tspmeta.experiment._analysis import TARGET_GAP
    from tspmeta.experiment._tables import ranking_table

    require("pandas", extra="experiment")
    require("scipy", extra="experiment")
    try:
        study = experiment.compare(
            files,
            [name.strip() for name in methods.split(",") if name.strip()],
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
    failed = runs.dropna(subset="error")
    if len(failed):
        first = failed.iloc[0]
        where = f"{first['method']} on {first['instance']}: {first['error']}"
        typer.echo(f"{len(failed)} of {len(runs)} runs failed. {printable(where)}", err=True)
        raise typer.Exit(1)
