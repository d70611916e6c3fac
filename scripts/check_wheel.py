"""Try a wheel as a user gets it: python scripts/check_wheel.py WHEEL [REQUIREMENT ...].

It goes into a new environment outside the checkout, with nothing else on PATH and so no Rust.
The main job runs there with no extras, and then the property tests. Requirements such as
"numpy==1.23.*" are installed together with the wheel.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def check(wheel, requirements, folder):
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

    install("pytest", "hypothesis", "scipy", *requirements)
    shutil.copytree(ROOT / "tests", folder / "tests", ignore=shutil.ignore_patterns("__pycache__"))
    files = [path for path in folder.glob("tests/**/test_*.py") if b"@given" in path.read_bytes()]
    run("python", "-m", "pytest", "--quiet", "-m", "hypothesis", *sorted(files))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        check(Path(sys.argv[1]).resolve(), sys.argv[2:], Path(scratch))
