"""Rewrite the catalogue of public instances: python scripts/make_catalogue.py DATA_FOLDER.

The folder holds optima.csv (name, optimum, proven) and the files in tsp/ and atsp/.
"""

import csv
import hashlib
import sys
from pathlib import Path

import tspmeta
from tspmeta.experiment._store.catalogue import Entry
from tspmeta.experiment._store.content import unordered_fingerprint

CATALOGUE = Path(__file__).parents[1] / "python/tspmeta/experiment/_store/catalogue.csv"
# The VLSI, national, DIMACS and Oliver instances, which the download source does not hold.
NOT_IN_TSPLIB = """
    bch2762 dca1389 dea2382 dja1436 dka1376 dkc3938 dkg813 fdp3256 icw1483 pds2566 rbv1583
    rby1599 xqd4966 xql662 dj38 lu980 rw1621 C10k.0 E100k.0 oliver30
"""

data = Path(sys.argv[1])
with open(data / "optima.csv", newline="") as optima, open(CATALOGUE, "w", newline="") as file:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(Entry._fields)
    for row in csv.DictReader(optima):
        name = row["name"]
        (path,) = data.glob(f"*tsp/{name}.*tsp")
        problem = tspmeta.read(path)
        is_at_source = name not in NOT_IN_TSPLIB.split()
        checksum = hashlib.sha256(path.read_bytes()).hexdigest() if is_at_source else ""
        facts = [path.suffix[1:], len(problem), row["optimum"], row["proven"]]
        writer.writerow([name, *facts, unordered_fingerprint(problem), checksum])
