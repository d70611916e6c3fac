"""A full disk or stream gets a plain error and status 2, and costs no file and no route."""

import errno
import io
import itertools
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import tspmeta
from tspmeta._cli import main
from tspmeta.experiment import External, Study, compare

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and ulimit")

ROUTE = "tour    b -> "


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("line.csv").write_text("name,x,y\nb,1,0\nd,7,0\na,0,0\nc,3,0\ne,12,0\n")
    Path("line.tour").write_text("1 2 3 4 5")


def shell(line, most_kilobytes="unlimited"):
    script = f'ulimit -f {most_kilobytes}; exec "$0" -B -m tspmeta {line}'
    done = subprocess.run(["bash", "-c", script, sys.executable], capture_output=True, text=True)
    assert "Traceback" not in done.stderr and "Exception" not in done.stderr
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    "line", ["--version", "solve -h", "methods", "generate 5", "check line.csv line.tour"]
)
def test_a_full_stdout(line):
    message = "Error: Cannot write the standard output: No space left on device.\n"
    assert shell(f"{line} > /dev/full") == (2, "", message)


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_stdout_that_fills_up_midway(monkeypatch, unbuffered):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    assert shell("generate 100 > made.tsp", most_kilobytes=1)[0] == 2


@pytest.mark.parametrize("output", ["", "-o a.tour"])
def test_a_route_that_no_file_holds_goes_to_stderr(output):
    status, _, err = shell(f"solve line.csv {output} > /dev/full")
    assert (status, ROUTE in err, Path("a.tour").exists()) == (2, not output, bool(output))


def test_a_closed_pipe_ends_the_command_quietly():
    assert shell("generate 100000 > >(head -c 4)") == (2, "NAME", "")


@pytest.mark.parametrize("stderr", ["2> /dev/full", "2>&-"])
def test_a_useless_stderr_changes_nothing(stderr):
    Path("warned.csv").write_text("0,5,-1,5\n5,0,5,-1\n-1,5,0,5\n5,-1,5,0")
    status, out, _ = shell(f"solve warned.csv {stderr}")
    assert (status, "length  8 " in out, "Warning" in out) == (0, True, False)
    assert shell(f"solve absent.csv {stderr}") == (2, "", "")


def test_a_progress_bar_does_not_cost_the_route(monkeypatch):
    with open("/dev/full", "wb", buffering=0) as device:
        monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(device, write_through=True))
        assert tspmeta.solve("line.csv", progress=True).length == 24
        assert tspmeta.solve_many(["line.csv"], progress=True)[0].length == 24


def test_one_failed_file_keeps_its_old_content_and_stops_no_other():
    Path("a.svg").write_text("old")
    status, out, err = shell("solve line.csv -o a.svg -o a.tour", most_kilobytes=1)
    assert (status, ROUTE in out, Path("a.svg").read_text()) == (2, True, "old")
    assert "Error: Cannot write a.svg: File too large." in err
    assert sorted(os.listdir()) == ["a.svg", "a.tour", "line.csv", "line.tour"]


def test_reproduce_prints_the_table_that_it_cannot_save(data_dir, monkeypatch, capsys):
    def full_disk(path, _):
        raise tspmeta.InputError(f"Cannot write {path}")

    monkeypatch.setattr("tspmeta._cli.reproduce.write_atomically", full_disk)
    with pytest.raises(SystemExit, match="2"):
        main(["reproduce", "aeo", "--max-cities", "14", "--runs", "1", "-o", "a.md"])
    assert "burma14" in capsys.readouterr().out


def test_a_study_that_outgrows_its_limit_resumes():
    line = "compare line.csv --methods ils --iterations 1 --seeds 30 --no-report -o study"
    status, _, err = shell(line, most_kilobytes=4)
    assert (status, "runs.jsonl: File too large" in err) == (2, True)
    kept = Path("study/runs.jsonl").read_text()
    assert kept.endswith("\n")
    assert len(Path("study/runs.csv").read_text().splitlines()) == kept.count("\n") + 1
    assert shell(line)[0] == 0
    assert Path("study/runs.jsonl").read_text().startswith(kept)
    assert len(Study("study").runs) == 30


def study(out):
    with ThreadPoolExecutor(1) as pool:
        options = {"seeds": 2, "iterations": 1, "report": False, "executor": pool}
        return len(compare(["line.csv"], "ils", out=out, **options).runs)


def program(_):
    solver = External(["sh", "-c", "cat line.tour", "{problem}"])
    return len(tspmeta.solve("line.csv", solver).tour)


@pytest.mark.parametrize(("work", "answer"), [(study, 2), (program, 5)])
def test_the_disk_may_fill_up_at_any_file(monkeypatch, work, answer):
    def guarded(function, writes):
        def call(*arguments, **keywords):
            if writes(*arguments, **keywords) and next(room) <= 0:
                raise OSError(errno.EDQUOT, "Disk quota exceeded")
            return function(*arguments, **keywords)

        return call

    def makes(path, mode="r", *_, **__):
        return mode[0] in "ax" or (mode[0] == "w" and not path.exists())

    for files in itertools.count():
        room = itertools.count(files, -1)
        try:
            with monkeypatch.context() as patch:
                patch.setattr(Path, "open", guarded(Path.open, makes))
                patch.setattr(Path, "touch", guarded(Path.touch, lambda *_, **__: True))
                patch.setattr(os, "mkdir", guarded(os.mkdir, lambda *_, **__: True))
                work(f"out{files}")
            break
        except tspmeta.InputError as error:
            assert "Disk quota exceeded" in str(error)
        assert work(f"out{files}") == answer
    assert files > 2


@pytest.mark.parametrize(
    ("error", "status"),
    [(KeyError("oops"), 70), (BaseException("panic"), 70), (OSError(errno.ENOSPC, "Full"), 2)],
)
def test_an_unexpected_exception_does_not_mean_no_route(monkeypatch, capsys, error, status):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(tspmeta, "solve", fail)
    with pytest.raises(SystemExit) as ended:
        main(["solve", "line.csv"])
    assert (ended.value.code, "Traceback" in capsys.readouterr().err) == (status, status == 70)
