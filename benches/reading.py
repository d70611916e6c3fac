"""Reading large tables beside `pandas.read_csv`, and how soon the command starts.

python benches/reading.py
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from baseline import add_baseline_option, python_of

# A process of its own gives each reader its own peak of memory.
READER = """
import sys, time, {module}
started = time.process_time()
{module}.{function}(sys.argv[1])
seconds = time.process_time() - started
print(seconds, int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024)
"""


def tables(folder: Path) -> dict[str, Path]:
    rng, count = np.random.default_rng(0), 1_000_000
    places = pd.DataFrame(
        {
            "name": [f"Stop {i}" for i in range(count)],
            "lat": rng.uniform(-60, 60, count).round(6),
            "lon": rng.uniform(-180, 180, count).round(6),
        }
    )
    costs, labels = rng.uniform(1, 1e5, (3000, 3000)) * (1 - np.eye(3000)), places.name[:3000]
    writers = {
        "A million places": lambda path: places.to_csv(path, index=False),
        "3,000 by 3,000 integers": lambda path: np.savetxt(path, costs, "%d", ","),
        "3,000 by 3,000 floats, labelled": pd.DataFrame(costs, labels, labels).to_csv,
    }
    paths = {label: folder / f"{number}.csv" for number, label in enumerate(writers)}
    for label, write in writers.items():
        write(paths[label])
    return paths


def measure(module: str, function: str, path: Path) -> np.ndarray:
    """Return the processor's seconds and the peak in MB."""
    command = [sys.executable, "-c", READER.format(module=module, function=function), path]
    return np.array(subprocess.run(command, capture_output=True, check=True).stdout.split(), float)


def start_seconds(python: tuple, *arguments: str | Path) -> float:
    started = time.perf_counter()
    command = [*python, "-m", "tspmeta", *arguments]
    subprocess.run(command, capture_output=True, check=True)
    return time.perf_counter() - started


if __name__ == "__main__":
    commit = add_baseline_option(argparse.ArgumentParser(description=__doc__)).parse_args().baseline
    pythons = (sys.executable,), python_of(commit)
    with tempfile.TemporaryDirectory() as folder:
        for label, path in tables(Path(folder)).items():
            runs = [
                (measure("tspmeta", "read", path), measure("pandas", "read_csv", path))
                for _ in range(3)
            ]
            ours, theirs = np.median(runs, axis=0)
            print(
                f"| {label} | {ours[0]:.2f} s | {ours[0] / theirs[0]:.2f} | {ours[1]:.0f} MB | "
                f"{ours[1] / theirs[1]:.2f} |"
            )
        (tiny := Path(folder, "tiny.csv")).write_text("x,y\n0,0\n3,4\n9,1\n")
        for arguments in (["--version"], ["solve", tiny]):
            runs = [[start_seconds(python, *arguments) for python in pythons] for _ in range(15)]
            ours, theirs = map(statistics.median, zip(*runs, strict=True))
            print(f"tspmeta {arguments[0]}: {ours:.2f} s, {ours / theirs:.2f} of {commit}'s")
