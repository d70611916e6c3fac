"""Runs the manual's Python blocks and the examples, each page or script in its own process."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/**/*.md")])
BLOCK = re.compile(r"^( *)```python\n(.*?)^\1```", re.MULTILINE | re.DOTALL)


def name(path):
    return path.relative_to(ROOT).as_posix()


def code_of(page):
    """Return a page's blocks as one script, each on the lines that it has in the page."""
    text, lines = page.read_text("utf-8"), []
    for block in BLOCK.finditer(text):
        lines += [""] * (text.count("\n", 0, block.start(2)) - len(lines))
        lines += [line.removeprefix(block[1]) for line in block[2].splitlines()]
    return "\n".join(lines)


@pytest.fixture
def run_script(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")

    def run(script):
        environment = os.environ | {"MPLBACKEND": "Agg"}
        subprocess.run(
            [sys.executable, script], cwd=tmp_path, env=environment, check=True, timeout=300
        )

    return run


@pytest.mark.parametrize("page", [page for page in PAGES if code_of(page)], ids=name)
def test_the_code_on_a_page_runs(page, run_script, tmp_path):
    script = tmp_path / f"{page.stem}_page.py"
    script.write_text(code_of(page), "utf-8")
    run_script(script)


@pytest.mark.parametrize("example", sorted(ROOT.glob("examples/*.py")), ids=name)
def test_an_example_runs(example, run_script):
    run_script(name(example))


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def relative_links(page):
    return re.findall(r'(?:\]\(|src=")([^):"]+)[)"]', re.sub(r"`.*?`", "", prose_of(page)))


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.+)", prose_of(target), re.MULTILINE)
    return anchor in (re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_within_the_repository_lead_somewhere(page):
    assert [link for link in relative_links(page) if not leads_somewhere(page, link)] == []


def test_the_description_for_pypi_has_no_relative_link():
    assert relative_links(ROOT / "README.md")
    described = re.search(r'^readme = "(.+?)"', (ROOT / "pyproject.toml").read_text(), re.MULTILINE)
    assert relative_links(ROOT / described[1]) == []
