"""Places on streets, from three files: the places, a network's edges, and where its nodes lie."""

from dataclasses import replace

import numpy as np

from tspmeta._io.options import Options
from tspmeta._io.problems import read_cities
from tspmeta._io.text.files import File, errors_naming
from tspmeta._model.graphs.network import Network
from tspmeta._model.problem import (
    Problem,
    changed,
    of_places,
    places_of,
    source_of,
    stated_rules,
    with_source,
    without_rules,
)
from tspmeta._system.errors import InputError
from tspmeta._system.wording import counted, quoted
from tspmeta._tables.headers import geographic_columns


def read_places_on_streets(places: File, edges: File, nodes: File, options: Options) -> Problem:
    """Return the places' problem on the network, whose route is yet to be given its shape.

    The options are for the places, except `directed`, and `columns` that are not two coordinates.
    """
    options.refuse("stops", "a route through places")
    cost_columns = None if len(options.columns or ()) == 2 else options.columns
    own = replace(options, directed=None, columns=None if cost_columns else options.columns)
    sites = read_cities(places, replace(own, shape=Options.shape, is_only_network=True))
    if sites.points is None:
        with errors_naming(places):
            raise InputError("the first of three files must hold places. Edges and nodes follow.")
    plain = Options(encoding=options.encoding)
    for_edges = replace(plain, columns=cost_columns, directed=options.directed, layout="edges")
    streets = source_of(read_cities(edges, replace(for_edges, is_only_network=True)))
    if streets.stops is None:
        with errors_naming(edges):
            raise InputError("the second of three files must hold a list of edges.")
    network = _located(streets.stops.network, nodes, replace(plain, layout="places", rules={}))
    problem = of_places(network, False, without_rules(sites))
    reading = "; ".join(filter(None, [source_of(sites).reading, streets.reading]))
    stated = stated_rules(sites)
    problem = changed(problem, name=sites.name, _waiting_rules=None if stated.is_empty else stated)
    return with_source(problem, reading=reading)


def _located(network: Network, path: File, options: Options) -> Network:
    """Give the nodes their positions, by whichever column of the file holds their labels."""
    # The places will tell whether plain x and y are degrees.
    nodes = read_cities(path, replace(options, metric="euclidean"))
    table = source_of(nodes).table
    if table is not None and all(geographic_columns(table.header)):
        nodes = read_cities(path, options)
    with errors_naming(path):
        if table is None or nodes.points is None or nodes.points.shape[1] != 2:
            raise InputError(
                "the third file must be a table of nodes: a label and two coordinates."
            )
        wanted = set(network.labels)
        labels = max(map(table.texts, range(table.width)), key=lambda own: len(wanted & set(own)))
        rows: dict[object, int] = {}
        for row, label in enumerate(labels):
            first = rows.setdefault(label, row)
            if (
                label in wanted
                and first != row
                and (nodes.points[first] != nodes.points[row]).any()
            ):
                raise InputError(
                    f"{table.where(row)} gives the node {quoted(label)} a second place."
                )
        if lost := [label for label in network.labels if label not in rows]:
            raise InputError(
                f"no row says where the node {quoted(lost[0])} lies; the edges have "
                f"{counted(len(lost), 'such node')}."
            )
    degrees = places_of(nodes)
    points = np.asarray(nodes.points if degrees is None else degrees)
    return replace(
        network,
        positions=points[[rows[label] for label in network.labels]],
        is_on_map=degrees is not None,
        projection=source_of(nodes).projection,
    )
