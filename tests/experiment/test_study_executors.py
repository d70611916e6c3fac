import importlib
import multiprocessing
import socket
import subprocess
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack

import cloudpickle
import pytest
import study_support
import tspmeta
from study_support import cities, journal_lines, outcomes, slow_guess, wait_until
from tspmeta._system.machine import thread_count
from tspmeta.experiment import compare
from tspmeta.experiment._running.machines import own_core

STUDY = {
    "instances": [cities(30, 0), cities(40, 1)],
    "methods": ["ils", slow_guess],
    "seeds": 12,
    "iterations": 5,
    "report": False,
}


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    return outcomes(compare(**STUDY, out=tmp_path_factory.mktemp("local")))


def test_a_process_pool_gives_the_local_results(local, tmp_path):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert outcomes(compare(**STUDY, out=tmp_path, executor=pool)) == local


def test_a_worker_that_cannot_see_the_folder_is_sent_each_instance_once(tmp_path):
    class Remote(ThreadPoolExecutor):
        sent = 0

        def submit(self, function, task, instance):
            self.sent += instance is not None
            return super().submit(function, task._replace(instance_path="elsewhere"), instance)

    problems = [cities(30, 100), cities(30, 101)]
    with Remote(1) as remote:
        study = compare(**(STUDY | {"instances": problems}), out=tmp_path, executor=remote)
    assert study.runs["length"].count() == 48
    assert remote.sent == 2


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers on loopback, started by Dask's own commands."""
    distributed = pytest.importorskip("distributed")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *loopback]
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", str(port))
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        client = stack.enter_context(distributed.Client(address, timeout=120))
        client.wait_for_workers(2, timeout=120)
        cloudpickle.register_pickle_by_value(study_support)  # The workers cannot import it.
        stack.callback(cloudpickle.unregister_pickle_by_value, study_support)
        yield address, client, workers


def test_a_dask_cluster_that_loses_a_worker_gives_the_local_results(local, cluster, tmp_path):
    address, client, workers = cluster
    out = tmp_path / "study"

    def held_instances():
        from tspmeta.experiment._running.task import delivered

        return len(delivered)

    with ThreadPoolExecutor(1) as thread:
        study = thread.submit(compare, **STUDY, out=out, executor=address)
        wait_until(lambda: journal_lines(out) or study.done())
        workers[0].kill()
        assert len(journal_lines(out)) < len(local)
        assert outcomes(study.result(timeout=120)) == local
    assert len(journal_lines(out)) == len(local)
    assert list(client.run(held_instances).values()) == [0]


def test_dask_tasks_do_not_carry_instances(local, cluster, tmp_path, monkeypatch):
    _, client, _ = cluster
    submit, carried = client.submit, []

    def submit_far_away(function, task, instance, **options):
        carried.append(instance)
        return submit(function, task._replace(instance_path="elsewhere"), instance, **options)

    monkeypatch.setattr(client, "submit", submit_far_away)
    study = compare(**STUDY, out=tmp_path / "study", executor=client.get_executor())
    assert outcomes(study) == local
    assert carried == [None] * len(local)


def test_a_method_in_the_users_own_module_reaches_dask_workers(cluster, tmp_path, monkeypatch):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "only_here.py").write_text(
        "STEP = 1\ndef mine(search):\n    yield list(range(0, len(search.costs), STEP))\n"
    )
    monkeypatch.syspath_prepend(tmp_path / "own")
    mine = importlib.import_module("only_here").mine
    runs = compare(
        [cities()],
        [mine],
        out=tmp_path / "a",
        seeds=2,
        time_limit=30,
        executor=cluster[1],
        report=False,
    ).runs
    assert list(runs["length"]) == pytest.approx([cities().length(range(20))] * 2)

    monkeypatch.setattr("tspmeta.experiment._running.runner.is_users", lambda _: False)
    with pytest.raises(tspmeta.InputError, match=r"only_here.*on every worker"):
        compare(
            [cities()], [mine], out=tmp_path / "b", iterations=1, executor=cluster[1], report=False
        )
    monkeypatch.setattr("tspmeta.experiment._running.cluster.__version__", "9.9")
    with pytest.raises(
        tspmeta.InputError, match=rf"has tspmeta {tspmeta.__version__}, and this study 9\.9"
    ):
        compare(
            [cities()], ["ils"], out=tmp_path / "c", iterations=1, executor=cluster[1], report=False
        )


def test_a_scheduler_without_workers_says_that_it_waits(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 0, "processes": False, "dashboard_address": None}
    with (
        distributed.LocalCluster(**options) as empty,
        distributed.Client(empty) as client,
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("error", ".*waiting")
        with pytest.raises(UserWarning, match="No workers"):
            compare([cities()], ["ils"], out=tmp_path, iterations=1, executor=client, report=False)


def test_no_more_timed_runs_than_cores_hold_one(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    inside, most = [], []

    def hold(_):
        with own_core():
            inside.append(1)
            time.sleep(0.02)
            most.append(len(inside))
            inside.pop()

    cores = thread_count(None)
    with ThreadPoolExecutor(3 * cores) as threads:
        list(threads.map(hold, range(3 * cores)))
    assert len(most) == 3 * cores and max(most) <= cores
