"""The structure that import-linter cannot see: Rust's modules, and what methods may touch."""

import ast
import importlib.util
import inspect
import re
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import numpy as np
import pytest
import tspmeta

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "python" / "tspmeta"
CORE = ROOT / "rust" / "core" / "src"
LAYERS = [
    "support",
    "tables",
    "networks",
    "costs",
    "spatial",
    "construct",
    "rules",
    "moves",
    "variation",
    "clustering",
    "methods",
    "search",
    "proof",
]


def uses(path, prefix):
    """Return the first name after `prefix` in each path that a Rust file or folder mentions."""
    files = sorted(path.rglob("*.rs")) if path.is_dir() else [path]
    code = "".join(file.read_text("utf-8") for file in files if file.name != "tests.rs")
    return set(re.findall(rf"\b{prefix}::(\w+)", code))


def test_the_rust_core_uses_only_earlier_layers():
    assert {path.name for path in CORE.iterdir() if path.is_dir()} == set(LAYERS)
    for rank, layer in enumerate(LAYERS):
        assert uses(CORE / layer, "crate") & set(LAYERS[rank + 1 :]) == set(), layer


@pytest.mark.parametrize("layer", [*LAYERS, "methods/dbsa"])
def test_no_rust_modules_of_a_layer_use_each_other(layer):
    parts = [path for path in (CORE / layer).iterdir() if path.stem not in ("mod", "tests")]
    needs = {
        part.stem: (
            uses(part, f"crate::{layer}") | (set() if part.is_dir() else uses(part, "super"))
        )
        - {part.stem}
        for part in parts
    }
    assert set(TopologicalSorter(needs).static_order()) >= needs.keys() != set()


def test_only_the_costs_know_how_special_edges_are_made():
    files = set((ROOT / "rust").glob("*/src/**/*.rs")) - set((CORE / "costs").rglob("*.rs"))
    secrets = re.compile(r"helper|\.penalty\b|\.partners\(|\bNAN\b|is_nan")
    assert secrets.search((CORE / "costs" / "special.rs").read_text("utf-8"))
    assert CORE / "search" / "graph" / "mod.rs" in files
    assert [file for file in files if secrets.search(file.read_text("utf-8"))] == []


def test_methods_under_study_use_only_documented_members():
    files = [file for file in (PACKAGE / "_methods").rglob("*.py") if "strong" not in file.parts]
    files += (PACKAGE / "population").glob("*.py")
    code = "".join(file.read_text("utf-8") for file in files)
    used = set(re.findall(r"(?<![\w.])(?:self\._)?(?:search|costs)\.(\w+)", code))
    manual = "".join(
        (ROOT / "docs" / page).read_text("utf-8") for page in ("own-method.md", "operators.md")
    )
    assert "record" in used
    assert [name for name in used if not re.search(rf"`(costs\.)?{name}\b", manual)] == []


def files_with(pattern):
    files = (file for file in PACKAGE.rglob("*.py") if re.search(pattern, file.read_text("utf-8")))
    return {file.relative_to(PACKAGE).as_posix() for file in files}


def test_only_our_solvers_see_more_than_a_method_does():
    others = {name for name in files_with("SolverView") if not name.startswith("_methods/strong/")}
    assert {Path(name).stem for name in others} == {
        "search",
        "ruled_view",
        "subsets",
        "bound",
        "external",
    }


def test_only_the_budget_reads_the_clock_of_a_search():
    readers = files_with(r"perf_counter|monotonic|def seconds_left")
    assert {name for name in readers if re.match("_driver|_methods|_api", name)} == {
        "_driver/budget.py"
    }


def test_no_module_reaches_into_the_private_members_of_another():
    of_libraries = {
        "_asdict",
        "_replace",
        "_fields",
        "_make",
        "_getframe",
        "_exit",
        "_core",
        "_Highs",
    }
    reaches = []
    for file in PACKAGE.rglob("*.py"):
        own, used = set(of_libraries), []
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.FunctionDef):
                own.add(node.name)
            elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
                own.add(node.target.id)
            elif isinstance(node, ast.Attribute) and re.match("_[^_]", node.attr):
                # A study's tables and plots are its own methods, kept in other files.
                if getattr(node.value, "id", "") in ("self", "cls", "study"):
                    own.add(node.attr)
                else:
                    used.append(node)
        reaches += [f"{file.name}:{node.lineno}" for node in used if node.attr not in own]
    assert not reaches, " ".join(reaches)


@pytest.mark.parametrize("name", ["AGBSO", "GGSCSSA", "DBSA", "MPSO", "AEO", "PSO"])
def test_a_copy_of_a_papers_file_is_a_working_method(name, tmp_path, monkeypatch):
    original = getattr(tspmeta, name)
    source = inspect.getsource(inspect.getmodule(original))
    assert not re.search(r"tspmeta[\w.]*\._|import .*\b_", source.replace("__future__", ""))
    (tmp_path / "mine.py").write_text(source, "utf-8")
    spec = importlib.util.spec_from_file_location("mine", tmp_path / "mine.py")
    monkeypatch.setitem(sys.modules, "mine", mine := importlib.util.module_from_spec(spec))
    spec.loader.exec_module(mine)
    problem = tspmeta.Problem.from_points(np.random.default_rng(0).random((30, 2)))
    ours, theirs = (
        tspmeta.solve(problem, kind(), seed=1, iterations=5)
        for kind in (original, getattr(mine, name))
    )
    assert (theirs.method, theirs.tour.tolist()) == (name, ours.tour.tolist())
