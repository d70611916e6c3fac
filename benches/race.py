"""Race tspmeta against LKH-3, fast-tsp and OR-Tools at equal time, and draw gap against time.

    python benches/race.py --plot docs/images/race.png

Every run gets one thread, a fresh process and shuffled cities. Nobody is told the optimum.
"""

import argparse
import json
import multiprocessing
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
from common import gap, load
from racers import RACERS

INSTANCES = ["pr1002", "fl1577", "pr2392", "pcb3038", "fnl4461", "rl5934", "usa13509"]
US, LKH, FAST = "tspmeta auto", "LKH-3 tuned", "fast-tsp"
HEADLINE_LIMITS = (1, 10)


class Run(NamedTuple):
    solver: str
    instance: str
    limit: float
    seed: int


def allowed_seconds(run: Run) -> float:
    """Peers may overrun; fast-tsp also copies and checks its matrix inside the call."""
    if run.solver.startswith("tspmeta"):
        return 1.1 * run.limit + 0.1
    return 1.25 * run.limit + (60 if run.solver == FAST else 0.25)


def work(run: Run, pipe) -> None:
    problem = load(run.instance, run.seed)
    search = RACERS[run.solver](problem, run.limit, run.seed)
    pipe.send("ready")
    started = time.perf_counter()
    tour = search and search()
    seconds = time.perf_counter() - started
    # `length` also checks that the tour holds every city once.
    pipe.send((gap(run.instance, problem.length(tour)), seconds) if tour else None)


def measure(run: Run) -> dict:
    """Return a run's gap and time; the gap is None if no valid tour came in time."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=work, args=(run, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        answer = ours.recv() if ours.poll(allowed_seconds(run)) else None
    except EOFError:
        answer = None
    process.kill()
    process.join()
    return run._asdict() | dict(zip(("gap", "seconds"), answer or (None, None), strict=True))


def mean_gaps(rows: list[dict]) -> dict[tuple[str, float], dict[str, float]]:
    """Return the mean gap of the runs that answered, by solver and limit, then by instance."""
    gaps = defaultdict(lambda: defaultdict(list))
    for row in rows:
        answers = gaps[row["solver"], row["limit"]]
        if row["gap"] is not None:
            answers[row["instance"]].append(row["gap"])
    return {key: {name: np.mean(g) for name, g in by.items()} for key, by in gaps.items()}


def report(gaps: dict, instances: list[str]) -> None:
    print("| Limit | Solver |", " | ".join(instances), "| Mean |")
    print("| --- | --- |" + " ---: |" * (len(instances) + 1))
    for (solver, limit), by in sorted(gaps.items(), key=lambda item: item[0][1]):
        cells = [f"{by[name]:.3f}" if name in by else "-" for name in instances]
        mean = f"{np.mean(list(by.values())):.3f}" if len(by) == len(instances) else "-"
        print(f"| {limit:g} s | {solver} |", " | ".join(cells), f"| {mean} |")
    for limit in sorted({limit for _, limit in gaps}):
        lkh, fast = gaps[LKH, limit], gaps[FAST, limit]
        better = {name: min(by[name] for by in (lkh, fast) if name in by) for name in lkh | fast}
        for label, theirs in ((FAST, fast), (LKH, lkh), ("the better of the two", better)):
            if theirs:
                mine = np.mean([gaps[US, limit].get(name, np.inf) for name in theirs])
                peer = np.mean(list(theirs.values()))
                print(
                    f"{limit:g} s, {len(theirs)} instances: auto {mine:.3f}%, "
                    f"{label} {peer:.3f}%, ratio {mine / peer:.2f}"
                )


def draw(gaps: dict, instances: list[str], path: Path) -> None:
    import matplotlib.pyplot as plt

    limits = sorted({limit for _, limit in gaps})
    columns = len(instances) // 2 + 1
    figure, panels = plt.subplots(2, columns, figsize=(12, 6), sharey=True, layout="constrained")
    colours = ["#d55e00", "#e69f00", "#0072b2", "#56b4e9", "#009e73", "#777777"]
    for axes, name in zip(panels.flat, instances, strict=False):
        for solver, colour in zip(RACERS, colours, strict=True):
            values = [gaps.get((solver, limit), {}).get(name, np.nan) for limit in limits]
            weight = {"linewidth": 2.5, "zorder": 3} if solver == US else {"linewidth": 1.2}
            axes.plot(limits, values, "o-", color=colour, label=solver, markersize=4, **weight)
        axes.set(title=name, xscale="log", xlabel="time limit (s)", ylim=(-0.002, 50))
        axes.set_yscale("symlog", linthresh=0.01, linscale=0.5)
        axes.set_xticks(limits, [f"{limit:g}" for limit in limits])
        axes.set_yticks([0, 0.01, 0.1, 1, 10], ["0", "0.01", "0.1", "1", "10"])
        axes.set_xlim(limits[0] / 1.3, limits[-1] * 1.3)
        axes.minorticks_off()
        axes.grid(alpha=0.3)
    for axes in panels[:, 0]:
        axes.set_ylabel("% above the optimum")
    for axes in panels.flat[len(instances) :]:
        axes.axis("off")
    title = "One thread; lower is better.\nNo point: no tour in time,\nor not run at that limit."
    panels.flat[-1].legend(*panels.flat[0].get_legend_handles_labels(), loc="center", title=title)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", nargs="+", default=INSTANCES)
    parser.add_argument("--limits", nargs="+", type=float, default=[0.3, 1, 3, 10])
    parser.add_argument("--solvers", nargs="+", choices=RACERS, default=list(RACERS))
    parser.add_argument("--seeds", type=int, default=3, help="runs at the limits of 1 s and 10 s")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    parser.add_argument("--rows", type=Path, help="keep the runs here, and reuse those it holds")
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()

    def seeds(solver: str, limit: float) -> int:
        """Spend the repeats on the comparisons that are close."""
        if solver in ("LKH-3 default", "OR-Tools"):
            return int(limit in HEADLINE_LIMITS)
        repeated = limit == 1 or (limit in HEADLINE_LIMITS and solver in (US, LKH, FAST))
        return options.seeds if repeated else 1

    kept = options.rows.read_text().splitlines() if options.rows and options.rows.exists() else []
    rows = [json.loads(line) for line in kept]
    done = {Run(*(row[field] for field in Run._fields)) for row in rows}
    runs = [
        Run(solver, instance, limit, seed)
        for limit in options.limits
        for instance in options.instances
        for solver in options.solvers
        for seed in range(seeds(solver, limit))
    ]
    with ThreadPoolExecutor(options.jobs) as pool:
        for row in pool.map(measure, [run for run in runs if run not in done]):
            rows.append(row)
            if options.rows:
                with options.rows.open("a") as file:
                    print(json.dumps(row), file=file)
    gaps = mean_gaps(rows)
    report(gaps, options.instances)
    if options.plot:
        draw(gaps, options.instances, options.plot)


if __name__ == "__main__":
    main()
