import csv
import functools
import hashlib
import http.server
import threading

import numpy as np
import pytest
import tspmeta
from study_support import cities
from tspmeta import InputError, Problem
from tspmeta.experiment import compare, known_optimum, load_instance
from tspmeta.experiment._store import catalogue

OUR_FILE = b"""NAME: tiny3
TYPE: TSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4
"""


def test_every_public_instance_is_recognised_by_its_content(data_dir):
    with open(data_dir / "optima.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(catalogue.catalogue()) == 150
    for row in rows:
        (path,) = data_dir.glob(f"*tsp/{row['name']}.*tsp")
        expected = int(row["optimum"]) if row["proven"] == "yes" else None
        assert known_optimum(tspmeta.read(path)) == expected, row["name"]
        checksum = catalogue.catalogue()[row["name"]].sha256
        assert checksum in ("", hashlib.sha256(path.read_bytes()).hexdigest())


def test_a_shuffle_keeps_the_optimum_and_any_other_change_loses_it(data_dir):
    rng = np.random.default_rng(0)
    points = tspmeta.read(data_dir / "tsp" / "berlin52.tsp").points
    assert known_optimum(Problem.from_points(rng.permutation(points), "EUC_2D", start=4)) == 7542
    assert known_optimum(Problem.from_points(points, "euclidean", name="berlin52")) is None
    assert known_optimum(Problem.from_points(points, "EUC_2D", closed=False)) is None
    assert known_optimum(Problem.from_points(points, "EUC_2D", required=[(0, 9)])) is None
    matrix, order = tspmeta.read(data_dir / "atsp" / "ftv33.atsp").matrix, rng.permutation(34)
    assert known_optimum(Problem.from_matrix(matrix[np.ix_(order, order)])) == 1286


def test_a_name_alone_gives_no_optimum():
    assert known_optimum(cities(52, name="berlin52", metric="EUC_2D")) is None


def test_gaps_are_against_the_optimum_where_it_is_known(data_dir, tmp_path, monkeypatch):
    monkeypatch.setattr(catalogue, "_download", lambda entry: pytest.fail("not found locally"))
    files = ["lin318", data_dir / "tsp" / "linhp318.tsp"]
    runs = compare(files, "ils", seeds=1, iterations=1, out=tmp_path, report=False).runs
    assert runs[["instance", "reference", "reference_kind"]].to_numpy().tolist() == [
        ["lin318", 42029, "optimum"],
        ["linhp318", 45214, "optimum"],
    ]


@pytest.fixture
def source(tmp_path, monkeypatch):
    """Serve one file of our own on loopback in place of the real source; yield it and the log."""
    served = tmp_path / "served" / "tsp" / "tiny3.tsp"
    served.parent.mkdir(parents=True)
    served.write_bytes(OUR_FILE)
    requests = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            requests.append(self.path)

    handler = functools.partial(Handler, directory=served.parent.parent)
    checksum = hashlib.sha256(OUR_FILE).hexdigest()
    entry = catalogue.Entry("tiny3", "tsp", 3, 12, True, "", checksum)
    monkeypatch.setattr(catalogue, "catalogue", lambda: {"tiny3": entry})
    monkeypatch.delenv("TSPMETA_DATA", raising=False)
    monkeypatch.setenv("TSPMETA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        monkeypatch.setattr(catalogue, "SOURCE", f"http://127.0.0.1:{server.server_port}/")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield served, requests
        server.shutdown()


def test_an_instance_is_downloaded_once_and_quietly(source, tmp_path, capfd):
    _, requests = source
    assert [load_instance("tiny3").length([0, 1, 2]) for _ in range(2)] == [12, 12]
    assert requests == ["/tsp/tiny3.tsp"]
    assert capfd.readouterr() == ("", "")
    (tmp_path / "cache" / "tsp" / "tiny3.tsp").write_bytes(b"damaged")
    assert load_instance("tiny3").length([0, 1, 2]) == 12


def test_an_altered_or_missing_download_is_refused(source, tmp_path):
    served, _ = source
    served.write_bytes(OUR_FILE.replace(b"3 4", b"3 5"))
    with pytest.raises(InputError, match="SHA256"):
        load_instance("tiny3")
    assert not list((tmp_path / "cache").rglob("*.tsp"))
    served.unlink()
    with pytest.raises(InputError, match=r"404.*TSPMETA_DATA"):
        load_instance("tiny3")


def test_a_local_copy_is_preferred_and_checked(source, monkeypatch):
    served, requests = source
    monkeypatch.setenv("TSPMETA_DATA", str(served.parent))
    assert len(load_instance("tiny3")) == 3
    served.write_bytes(OUR_FILE.replace(b"3 4", b"3 5"))
    with pytest.raises(InputError, match="not that of the instance"):
        load_instance("tiny3")
    assert requests == []
