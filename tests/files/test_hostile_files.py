"""Damaged and oversized files get an InputError: no other exception, and no huge allocation."""

import gzip
import json
import os
import random
import subprocess
import sys
from contextlib import suppress

import pytest
import tspmeta
from samples import PLACES, google_matrix, google_routes, here, npy, osrm, valhalla, zipped
from tspmeta import InputError

SAMPLES = [
    b"NAME: a\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: GEO\nFIXED_EDGES_SECTION\n1 2\n-1\n"
    b"NODE_COORD_SECTION\n1 0 0\n2 1.5 0\n3 2 2e1\n4 -1 3\nEOF\n",
    b"TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
    b"EDGE_WEIGHT_SECTION\n1 2\n3\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 0\n",
    b"TYPE: TOUR\nDIMENSION: 3\nTOUR_SECTION\n1\n3\n2\n-1\nEOF\n",
    b'{"format": "tspmeta-result", "version": 1, "tour": [0, 2, 1]}',
    b'Title\nname,lat,lon\n"a, b",1.5,2\nc,-3,4.25\nd,5N,6E\n',
    b"x;y;z\n1,5;2;3\n1.234,5;5;6\n",
    b",a,b,c\na,0,1,inf\nb,1,0,3\nc,2,3,0\n",
    b"0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n",
    b"1 New York 1 2\n2 Rome 3 4\n3 Oslo 5 7\n",
    b"from,to,cost,oneway\na,b,1,no\nb,c,2.5,yes\nc,a,3,yes\n",
    b"4\na\nb 3\nc 5 4\nd 9 8 6\n",
    b"3 5 9\n4 8\n6\n",
    b'site,at,geom\na,"1.5, 2.5",x\nb,"3.5, 4.5",POINT (1 2)\n',
    b"n,lat,NS,lon,EW\na,1,N,2,W\nb,3,S,4,E\n",
    b'"V1" "V2"\n"1" 3 4\n"2" 5 6\n"3" 1 1\n',
    b"3 3\n0 2 17\n2 1 5\n1 0 4\n",
    b"order,n,leg_to_next,running_distance,city_number\n1,a,2,2,2\n2,b,2,4,1\n",
    b"DIMENSION: 3\nEDGE_WEIGHT_TYPE: ATT\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n"
    b"1 2 3 -1\n2 3 -1\n-1\nNODE_COORD_SECTION\n1 0 0\n2 9 0\n3 2 7\n",
    *(own if isinstance(own, bytes) else own.encode() for own in PLACES),
    *(own.encode() for own in (osrm(), valhalla(True), valhalla(False), here())),
    *(own.encode() for own in (google_matrix(), google_routes())),
    npy([[0, 1], [1, 0]]),
    b"id,u,v,cost,reverse_cost\n1,a,b,1,-1\n2,b,a,2,3\n",
    b",,a,b,c\na,71,0\nb,72,3,0\nc,73,5,4,0\n\nSum,12\n",
]
SPLINTERS = [
    *(bytes([byte]) for byte in b'\n\n\r\t ,,;|"#-.:0019e_\0\xff'),
    *b"nan inf -inf 1e999 -1 EOF x lat sep=; [ null 99999999999999999999 \xd9\xa3 \xc2\xb0".split(),
    b"9" * 5000,
]
OPTIONS = [{}] * 6 + [
    {"metric": "explicit"},
    {"metric": "haversine"},
    {"metric": "EUC_2D"},
    {"columns": [1, 2]},
    {"columns": ["x", "z"]},
    {"decimal": ","},
    {"decimal": "."},
    {"encoding": "utf-16"},
    {"directed": False},
    {"missing": [0, ""]},
    {"stops": ["a", "b"]},
    {"sheet": "lines"},
    *({"layout": layout} for layout in ("places", "matrix", "edges")),
    {"rows": (2, 4)},
    {"rows": (2, None), "layout": "matrix", "names": 0},
    {"layout": "matrix", "columns": [1, 2]},
    {"names": 1},
]
VALUES = [
    None,
    True,
    0,
    -1,
    1e308,
    10**400,
    "",
    "Point",
    "\ud800",
    [],
    {},
    [[]],
    [1],
    [{}],
    {"x": 1},
]


def with_a_value_swapped(value, rng):
    """Damage JSON so that it stays JSON."""
    if not isinstance(value, dict | list) or not value or rng.random() < 0.2:
        return rng.choice(VALUES)
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    value[key] = with_a_value_swapped(value[key], rng)
    return value


def damaged(rng):
    data = rng.choice(SAMPLES)
    if rng.random() < 0.6:
        with suppress(ValueError):
            return json.dumps(with_a_value_swapped(json.loads(data), rng)).encode()
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        other = rng.choice(SAMPLES)
        insert = rng.choice([b"", rng.choice(SPLINTERS), rng.choice(other.splitlines(True))])
        data = data[:at] + insert + data[at + rng.choice([0, 0, 1, 1, 3, 10, 1000]) :]
    return data


@pytest.mark.filterwarnings("error", "ignore::tspmeta.InputWarning")
def test_fuzzed_files_are_read_or_refused(tmp_path):
    """Set TSPMETA_FUZZ_CASES for a longer run."""
    path, rng = tmp_path / "fuzzed", random.Random(1)
    cases, accepted = int(os.environ.get("TSPMETA_FUZZ_CASES", 1500)), 0
    for _ in range(cases):
        path.write_bytes(data := damaged(rng))
        try:
            if rng.random() < 0.15:
                tour = tspmeta.read_tour(path)
                assert len(set(tour)) == len(tour) and min(tour) >= 0, data
            else:
                problem = tspmeta.read(path, **rng.choice(OPTIONS))
                assert problem.length(range(len(problem))) > -float("inf"), data
            accepted += 1
        except InputError as error:
            assert str(error).startswith(str(path)), data
    assert cases / 20 < accepted < cases / 2


def oversized(kind):
    header = "DIMENSION: {}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
    if kind == "bomb":
        return gzip.compress(b"0 " * (8 << 20)) * 1000
    if kind == "zip":
        return zipped(doc_kml=b"<kml>" + b"<a/>" * (7 << 20))
    if kind == "entities":
        doubling = "".join(f'<!ENTITY e{i + 1} "&e{i};&e{i};">' for i in range(40))
        return f'<!DOCTYPE gpx [<!ENTITY e0 "a">{doubling}]><gpx>&e40;</gpx>'.encode()
    if kind == "json":
        return gzip.compress(b"[" + b"[]," * (10 << 20) + b"[]]")
    if kind == "triangle":
        labels = [f"c{i}" for i in range(30_000)]
        return ("," + ",".join(labels) + "\n" + "\n".join(labels)).encode()
    if kind == "method":
        return b"x,y\n" + b"".join(b"%d,%d\n" % (i, i * i % 9973) for i in range(100_000))
    return (header.format(kind) + "EDGE_WEIGHT_SECTION\n1 2 3\n").encode()


@pytest.mark.skipif(sys.platform != "linux", reason="needs an enforced address-space limit")
@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        (10**12, [], "limit of 100,000,000"),
        (10**7, [], "but there are 3"),
        ("bomb", [], "gzip bomb|GB of memory"),
        ("zip", [], "GB of memory"),
        ("entities", [], "XML entity"),
        ("json", [], "GB of memory"),
        ("triangle", [], "GB of memory"),
        ("method", ["--method", "agbso", "--set", "population=100000"], "GB"),
    ],
)
def test_refusals_come_before_allocating(tmp_path, kind, options, message):
    (tmp_path / "big").write_bytes(oversized(kind))
    capped = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30));"
        "from tspmeta._cli import main; main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", capped, "solve", tmp_path / "big", *options],
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 2
    assert any(part in done.stderr for part in message.split("|")), done.stderr


def test_a_bomb_is_refused_however_much_memory_there_is(read):
    with pytest.raises(InputError, match="gzip bomb"):
        read(gzip.compress(b"0 " * (8 << 20)) * 10)


@pytest.mark.parametrize("name", ["absent", ".", "nul\0"])
def test_unreadable_paths(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        tspmeta.read(tmp_path / name)
