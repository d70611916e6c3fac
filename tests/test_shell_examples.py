"""Runs the manual's `sh` blocks, each page in one shell, in a folder with the files they name."""

import gzip
import importlib
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/**/*.md")])
BLOCK = re.compile(r"(<!-- not run: [^\n]+ -->\s*)?```(?:sh|bash|shell)\n(.*?)```", re.DOTALL)

# The last of two equal options counts, so these cut the work and leave the rest as it is printed.
PREAMBLE = """
set -eu -o pipefail
tspmeta() {
    case $1 in
        solve) set -- "$@" --time-limit 0.1 ;;
        compare) set -- "$@" --seeds 1 --time-limit 0.05 ;;
        tune) set -- "$@" --trials 1 --seeds 1 --evaluations 200 ;;
        reproduce) set -- "$@" --runs 1 ;;
    esac
    "$0" -m tspmeta "$@"
}
"""
STREETS = """from,to,cost
Depot,Mill,4
Mill,Quay,3
Quay,Depot,5
Mill,Farm,2
Farm,Mill,2
"""
TSPLIB = ["tsp/berlin52.tsp", "tours/berlin52.opt.tour"]
# `reproduce` skips the instances that its folder lacks.
FOR_PAPERS = ["eil51", "rat783"]


def name(path):
    return path.relative_to(ROOT).as_posix()


def script_of(page, *, runs=True):
    blocks = BLOCK.findall(page.read_text("utf-8"))
    return "".join(code for mark, code in blocks if bool(mark) != runs)


@pytest.mark.skipif(sys.platform == "win32", reason="the blocks are for a POSIX shell")
@pytest.mark.parametrize("page", list(filter(script_of, PAGES)), ids=name)
def test_the_commands_on_a_page_run(page, tmp_path, request):
    script = script_of(page)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "streets.csv").write_text(STREETS)
    (tmp_path / "customers.txt").write_text("Mill\nFarm\n")
    shutil.copy(ROOT / "examples" / "capitals.csv", tmp_path / "depots.csv")
    if re.search("berlin52|kroA100|tsplib", script):
        data = request.getfixturevalue("data_dir")
        for file in TSPLIB:
            shutil.copy(data / file, tmp_path)
        (tmp_path / "big.tsp.gz").write_bytes(gzip.compress((data / "tsp/a280.tsp").read_bytes()))
        (tmp_path / "tsplib").mkdir()
        for instance in FOR_PAPERS:
            shutil.copy(data / "tsp" / f"{instance}.tsp", tmp_path / "tsplib")
    bash = shutil.which("bash") or "/bin/bash"  # check_wheel.py empties PATH.
    subprocess.run([bash, "-c", PREAMBLE + script, sys.executable], cwd=tmp_path, check=True)


def test_the_commands_that_cannot_run_are_spelt_right():
    script = "".join(script_of(page, runs=False) for page in PAGES).replace("\\\n", " ")
    commands = re.findall(r"(?:^|/)tspmeta (\w+) ([^&\n]*)", script, re.MULTILINE)
    assert commands
    for command, words in commands:
        parser = importlib.import_module(f"tspmeta._cli.{command}").parser()
        parser.read(shlex.split(words, comments=True))
