"""Options of the commands that run a study."""

from typing import Annotated

import typer

TimeLimit = Annotated[float | None, typer.Option(help="Seconds for each run.")]
Iterations = Annotated[int | None, typer.Option(help="Iterations for each run.")]
Evaluations = Annotated[int | None, typer.Option(help="Evaluations for each run.")]
Workers = Annotated[
    int | None, typer.Option(help="Runs at a time.", show_default="one for each core")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
