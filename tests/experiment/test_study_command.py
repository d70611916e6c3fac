import signal
import subprocess
import sys

import psutil
import pytest
from study_support import cities, csv_rows, journal_lines, wait_until


@pytest.fixture
def command(tmp_path):
    file = tmp_path / "town.csv"
    file.write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in cities(200).points))
    return [sys.executable, "-m", "tspmeta", "compare", file, "--out", tmp_path / "study"]


def run(command):
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=120)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_the_command_prints_the_ranking_and_writes_the_report(command, tmp_path):
    done = run([*command, "--methods", "ils,auto", "--seeds", "2", "--iterations", "2"])
    assert done.returncode == 0, done.stderr
    assert "mean rank" in done.stdout
    assert "Too few instances" in done.stdout
    assert [row["instance"] for row in csv_rows(tmp_path / "study")] == ["town"] * 4
    assert (tmp_path / "study" / "report.html").exists()
    refused = run([*command, "--methods", "ils", "--iterations", "3"])
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "conflicts" in refused.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_killed_study_resumes_with_no_run_lost_or_doubled(command, tmp_path):
    out = tmp_path / "study"
    command += ["--methods", "ils", "--seeds", "60", "--time-limit", "0.05", "--no-report"]
    command += ["--workers", "2"]
    kept = []
    for stop, exit_code in ((signal.SIGKILL, -9), (signal.SIGINT, 130), (signal.SIGKILL, -9)):
        # A shell starts background jobs with SIGINT ignored, and children inherit that.
        handler = signal.signal(signal.SIGINT, signal.default_int_handler)
        with subprocess.Popen(command) as process:
            signal.signal(signal.SIGINT, handler)
            wait_until(lambda before=kept: len(journal_lines(out)) > len(before) + 2, process)
            workers = psutil.Process(process.pid).children()
            process.send_signal(stop)
        assert process.returncode == exit_code
        assert workers
        wait_until(lambda workers=workers: all(map(is_gone, workers)))
        assert journal_lines(out)[: len(kept)] == kept
        kept = journal_lines(out)
    assert len(kept) < 60
    assert run(command).returncode == 0
    assert journal_lines(out)[: len(kept)] == kept
    assert len(journal_lines(out)) == 60
    assert [int(row["seed"]) for row in csv_rows(out)] == list(range(60))


def test_a_second_writer_is_refused(command, tmp_path):
    command += ["--methods", "ils", "--time-limit", "100", "--workers", "1"]
    with subprocess.Popen(command) as first:
        try:
            wait_until((tmp_path / "study" / "runs.csv").exists, first)
            second = run(command)
        finally:
            first.kill()
    assert second.returncode == 2
    assert "Another process" in second.stderr
