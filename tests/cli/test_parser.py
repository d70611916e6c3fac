"""How command lines are spelt, and what a wrong one is told."""

import importlib
import shlex
from pathlib import Path

import pytest
from tspmeta._cli import main
from tspmeta._cli.entry import COMMANDS


def parser(name):
    return importlib.import_module(f"tspmeta._cli.{name}").parser()


def ended(capsys, line):
    with pytest.raises(SystemExit) as stop:
        main(line.split())
    return (stop.value.code, *capsys.readouterr())


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("solve f", {"method": "auto", "directed": None, "open": False, "output": None}),
        ("solve -m ils f --stall=2 -t .5", {"method": "ils", "stall": 2, "time_limit": 0.5}),
        ("solve f -qt5 -oa.csv", {"quiet": True, "time_limit": 5, "output": [Path("a.csv")]}),
        ("solve -qm ils f", {"quiet": True, "method": "ils", "file": [Path("f")]}),
        ("solve f --set x=1 --set=y=2", {"set": ["x=1", "y=2"]}),
        ("solve f --missing -1,blank --missing=-inf", {"missing": ["-1,blank", "-inf"]}),
        ("solve f --missing -- --missing=-- --missing=", {"missing": ["--", "--", ""]}),
        ("solve f --start -q --end --help", {"start": "-q", "end": "--help", "quiet": False}),
        ("solve f --target -1e5 --start '-a b'", {"target": -1e5, "start": "-a b"}),
        ("solve f --directed --undirected --seed 1 --seed 2", {"directed": False, "seed": 2}),
        ("solve f --undirected --directed", {"directed": True}),
        ("solve --open -- --json", {"file": [Path("--json")], "json": False, "open": True}),
        ("solve -", {"file": [Path("-")]}),
        ("check f --open t", {"file": [Path("f")], "tour": Path("t")}),
        ("compare a -o s b --methods ils -- -c", {"files": ["a", "b", "-c"], "report": True}),
        ("compare a -o s --methods ils --no-report", {"report": False}),
        ("tune ga --seed 1 a --seeds 2 b -o s", {"files": ["a", "b"], "seed": 1, "seeds": 2}),
        ("methods", {"name": None}),
    ],
)
def test_spellings(line, expected):
    name, *words = shlex.split(line)
    values = vars(parser(name).read(words))
    assert {key: values[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("slove f", "no command 'slove'. Did you mean 'solve'? See tspmeta --help."),
        ("solve", "required: FILE. See tspmeta solve --help."),
        ("solve f g", "'g' is one argument too many"),
        ("solve f --seed", "--seed: expected one argument"),
        ("solve f --seed 1.5", "--seed: '1.5' is not a whole number"),
        ("solve f -t x", "--time-limit/-t: 'x' is not a number"),
        ("solve f --json=1", "--json"),
        ("solve --iter 1 f", "no option '--iter'"),
        ("solve f --sed=1", "Did you mean '--seed'?"),
        ("solve -z f", "no option '-z'"),
        ("generate -5", "CITIES: it must be from 1 to"),
        ("generate 5 --kind round", "'round' is not one of uniform, clustered, grid"),
        ("compare f", "required: --methods, --out/-o"),
        ("reproduce aeo --runs 0", "--runs: it must be at least 1, not 0"),
    ],
)
def test_a_wrong_line_is_explained(capsys, line, message):
    status, out, err = ended(capsys, line)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_lists_every_command_and_option(capsys, name):
    assert f"\n  {name} " in ended(capsys, "-h")[1]
    status, out, _ = ended(capsys, f"{name} --help")
    assert status == 0
    for own in parser(name).declared:
        assert f"\n  {(own.option_strings or [own.metavar])[0]}" in out


def test_no_command_shows_the_help_and_fails(capsys):
    assert ended(capsys, "")[:2] == (2, ended(capsys, "--help")[1])
