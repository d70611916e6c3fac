"""Acceptance part by part."""

from tspmeta.reference._swarms.moves import Edge, Table, Tour, edges


def adopt_parts(table: Table, tour: Tour, offer: Tour) -> set[Edge]:
    """The edges of `tour` once it has taken over, best first, each harmless part of `offer`."""

    def cost(chosen: set[Edge]) -> int:
        return sum(table.rows[tail][head] for tail, head in chosen)

    own, offered = edges(tour, table.symmetric), edges(offer, table.symmetric)
    differing, parts = own ^ offered, []
    while differing:
        cities = _connected(min(map(min, differing)), differing)
        parts.append({edge for edge in differing if edge[0] in cities})
        differing -= parts[-1]
    for part in sorted(parts, key=lambda part: cost(part & offered) - cost(part - offered)):
        changed = own ^ part
        if cost(changed) <= cost(own) and len(_connected(0, changed)) == len(tour):
            own = changed
    return min(own, offered, key=cost)


def _connected(start: int, links: set[Edge]) -> set[int]:
    cities = {start}
    while more := {city for edge in links if cities & set(edge) for city in edge} - cities:
        cities |= more
    return cities
