"""Try a wheel as a user gets it: python scripts/check_wheel.py [--all] WHEEL [REQUIREMENT ...].

It goes into a new environment outside the checkout, with nothing else on PATH and so no Rust.
The main job runs there with no extras, then the wheel's own test kit, and then the property tests,
or with --all the extras and every test. Requirements such as "numpy==1.23.*" are installed
together with the wheel.
"""

import argparse
import json
import os
import subprocess
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def check(wheel, requirements, everything, folder):
    """Raise unless the wheel installs and works in `folder`."""
    venv.create(folder / "env", with_pip=True, symlinks=os.name != "nt")
    programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    environment = os.environ | {"PATH": str(programs), "PYTHONPATH": ""}

    def run(program, *arguments, **options):
        command = [programs / program, *arguments]
        return subprocess.run(command, cwd=folder, env=environment, check=True, **options).stdout

    def install(*packages):
        quiet = ["--quiet", "--disable-pip-version-check", "--no-compile"]
        run("python", "-m", "pip", "install", *quiet, "--only-binary=:all:", *packages)

    def length(file, *options):
        command = ["solve", file, "--seed", "1", "--json", *options]
        return json.loads(run("tspmeta", *command, stdout=subprocess.PIPE))["length"]

    install(wheel, *requirements)
    run("python", "-c", "import sys, numpy; print(sys.version, 'NumPy', numpy.__version__)")
    # The shortest tour of a 10 x 10 lattice takes 100 unit steps.
    lattice = "".join(f"{city * 37 % 10},{city * 37 % 100 // 10}\n" for city in range(100))
    (folder / "lattice.csv").write_text(f"x,y\n{lattice}")
    assert length("lattice.csv") == 100
    assert 100 <= length("lattice.csv", "--method", "agbso", "--iterations", "50") < 150
    if data := os.environ.get("TSPMETA_DATA"):
        assert length(Path(data, "tsp", "berlin52.tsp")) == 7542

    install(f"{wheel}[testing]", *requirements)
    run("python", "-m", "tspmeta.testing", "--examples", "20")

    install(
        "pytest",
        "pytest-timeout",
        "psutil",
        "scipy",
        "pandas",
        "networkx",
        *requirements,
    )
    if everything:
        install(f"{wheel}[plot,experiment,dask,tune,workbooks,maps]", *requirements)
        run("python", "-m", "pytest", "--quiet", ROOT / "tests")
    else:
        files = [path for path in ROOT.glob("tests/**/test_*.py") if b"@given" in path.read_bytes()]
        run("python", "-m", "pytest", "--quiet", "-m", "hypothesis", *sorted(files))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true")
    parser.add_argument("wheel", type=Path)
    parser.add_argument("requirements", nargs="*")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        check(options.wheel.resolve(), options.requirements, options.all, Path(scratch))
