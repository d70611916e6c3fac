"""Change the papers' methods in small ways, one at a time, and count the changes that tests catch.

    python scripts/mutate_papers.py [NAME...]

Every function's operators, comparisons, constants and statements are changed in turn. Each change
runs in a forked process against tests/papers, so the files stay as they are. `memory` is left
alone: it is an estimate, and no part of a paper.
"""

import ast
import copy
import importlib
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest
import tspmeta

ROOT = Path(__file__).parents[1]
METHODS = {
    **{name: (f"papers.{name}", name) for name in ("aeo", "agbso", "dbsa", "ggsc_ssa", "mpso")},
    "pso": ("classics.pso", "mpso"),
}
SWAPS = {
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult},
    **{ast.FloorDiv: ast.Mult, ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult, ast.USub: ast.UAdd},
    **{ast.And: ast.Or, ast.Or: ast.And, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq},
    **{ast.Lt: ast.GtE, ast.LtE: ast.Lt, ast.Gt: ast.LtE, ast.Is: ast.IsNot},
}
OPPOSITES = {"min": "max", "max": "min", "argmin": "argmax", "ceil": "floor"}
SECONDS = 20


def changed(node: ast.AST) -> ast.AST | None:
    """Return a wrong version of one node, if it is of a kind that is changed."""
    node = copy.deepcopy(node)
    if type(getattr(node, "op", None)) in SWAPS:
        node.op = SWAPS[type(node.op)]()
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        return node.operand
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in SWAPS:
        node.ops[0] = SWAPS[type(node.ops[0])]()
    elif isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        node.value = not node.value if isinstance(node.value, bool) else node.value + 1
    elif isinstance(node, ast.Attribute) and node.attr in OPPOSITES:
        node.attr = OPPOSITES[node.attr]
    elif isinstance(node, ast.Name) and node.id in OPPOSITES:
        node.id = OPPOSITES[node.id]
    elif isinstance(node, ast.Assign) or (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    ):
        return ast.Pass()
    else:
        return None
    return node


def mutants(source: str) -> Iterator[tuple[str, ast.Module]]:
    """Yield a description of each change, with the changed module."""
    tree = ast.parse(source)
    functions = [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef) and node.name != "memory"
    ]
    for node in (
        node for function in functions for line in function.body for node in ast.walk(line)
    ):
        if (wrong := changed(node)) is not None:
            # With the wrong node in its memo, deepcopy puts that in the right one's place.
            mutant = ast.fix_missing_locations(copy.deepcopy(tree, {id(node): wrong}))
            yield f"line {node.lineno}: {ast.unparse(node)} -> {ast.unparse(wrong)}", mutant


def fails(module_name: str, tree: ast.Module, tests: Path) -> bool:
    """Run the tests in a child in which the module has this code."""
    if (child := os.fork()) == 0:
        signal.alarm(SECONDS)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        module = importlib.import_module(module_name)
        exec(compile(tree, module.__file__, "exec"), vars(module))
        vars(tspmeta).update(
            {name: getattr(module, name) for name in tspmeta.__all__ if hasattr(module, name)}
        )
        os._exit(
            pytest.main(
                [
                    "-xq",
                    "--tb=no",
                    "--assert=plain",
                    "-orequired_plugins=",
                    "-p",
                    "no:cacheprovider",
                    "--confcutdir",
                    str(tests.parent),
                    str(tests),
                ]
            )
        )
    return os.waitpid(child, 0)[1] != 0


if __name__ == "__main__":
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    for name in sys.argv[1:] or METHODS:
        module_name, tests = (
            f"tspmeta._methods.{METHODS[name][0]}",
            ROOT / f"tests/papers/test_{METHODS[name][1]}.py",
        )
        source = Path(importlib.import_module(module_name).__file__).read_text("utf-8")
        assert not fails(module_name, ast.parse(source), tests), (
            "The tests fail without any change."
        )
        outcomes = [(change, fails(module_name, tree, tests)) for change, tree in mutants(source)]
        print(f"{name}: {sum(is_caught for _, is_caught in outcomes)} of {len(outcomes)} caught")
        print(
            *(f"  {change}\n" for change, is_caught in outcomes if not is_caught),
            sep="",
            end="",
            flush=True,
        )
