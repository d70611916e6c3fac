"""Options of the commands that run a study."""

from tspmeta._cli.parser import Parser


def declare_budget(parser: Parser) -> None:
    """Declare what each run may spend."""
    parser.option("--time-limit", "SECONDS", "Seconds for each run.", float)
    parser.option("--iterations", "N", "Iterations for each run.", int)
    parser.option("--evaluations", "N", "Evaluations for each run.", int)


def declare_workers(parser: Parser) -> None:
    """Declare where the runs are made."""
    parser.option("--workers", "N", "Runs at a time; by default one for each core.", int)
    parser.option("--scheduler", "ADDRESS", "Run on this Dask cluster.")
