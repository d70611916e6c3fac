"""The `compare` command."""

from argparse import Namespace
from pathlib import Path

from tspmeta import experiment
from tspmeta._cli import study_options
from tspmeta._cli.entrants import entrants
from tspmeta._cli.outputs import check_apart
from tspmeta._cli.parser import Parser
from tspmeta._cli.terminal import say, shows_progress, tell
from tspmeta._system.extras import require
from tspmeta._system.wording import printable
from tspmeta.experiment._analysis.analysis import TARGET_GAP
from tspmeta.experiment._report.tables import ranking_table
from tspmeta.experiment._running.folder import STUDY_FILES

_MOST_SOON_PROVEN = 400


def parser() -> Parser:
    """Return the command's parser."""
    parser = Parser(
        "tspmeta compare",
        "FILES...",
        "Compare methods fairly, with statistics and a report. Run the same command\n"
        "again to resume, or with more seeds or methods to extend the study.",
    )
    parser.argument("files", "Problem files, or TSPLIB names.", nargs="+")
    example = "With commas between, as in ils,agbso(population=50),mine:search."
    parser.option("--methods", "A,B", example, required=True)
    parser.option("--out -o", "DIR", "The study's folder.", Path, required=True)
    parser.option("--seeds", "N", "Runs of each method on each instance.", int, default=10)
    study_options.declare_budget(parser)
    study_options.declare_workers(parser)
    parser.option(
        "--target-gap", "PERCENT", "The gap that counts as a success.", float, default=TARGET_GAP
    )
    parser.toggle("--report", "--no-report", "Write report.html and the table files, or not.", True)
    parser.option("--wall-limit", "SECONDS", "End a run by force after this long.", float)
    parser.option("--best-known", "FILE", "Lines of an instance and its best length.", Path)
    parser.option("--prove", "SECONDS", "Try this long to prove each optimum.", float)
    parser.option("--control", "METHOD", "Also test every method against this one.")
    return parser


def run(given: Namespace) -> None:
    """Run the study, and print its ranking."""
    check_apart([given.out / name for name in STUDY_FILES], [*given.files, given.best_known])
    require("pandas", extra="experiment")
    require("scipy", extra="experiment")
    try:
        study = experiment.compare(
            given.files,
            entrants(given.methods),
            out=given.out,
            seeds=given.seeds,
            time_limit=given.time_limit,
            iterations=given.iterations,
            evaluations=given.evaluations,
            workers=given.workers,
            executor=given.scheduler,
            target_gap=given.target_gap,
            report=given.report,
            progress=shows_progress(),
            wall_limit=given.wall_limit,
            best_known=given.best_known,
            prove=given.prove,
            control=given.control,
        )
    except KeyboardInterrupt:
        tell("Finished runs are kept. Run the same command to resume.")
        raise
    say(ranking_table(study).text())
    say(f"\nSee {given.out / ('report.html' if given.report else 'runs.csv')}")
    runs = study.runs
    provable = runs[
        (runs["reference_kind"] == "best found") & (runs["cities"] <= _MOST_SOON_PROVEN)
    ]
    if len(provable) and given.prove is None:
        say("To measure gaps from proven optima, run this again with --prove 10.")
    failed = runs.dropna(subset="error")
    if len(failed):
        first = failed.iloc[0]
        where = f"{first['method']} on {first['instance']}: {first['error']}"
        tell(f"{len(failed)} of {len(runs)} runs failed. {printable(where)}")
        raise SystemExit(1)
