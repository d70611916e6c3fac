"""Plan a van's round through a town with one-way streets, and draw it along the streets.

    python examples/deliveries.py

It needs networkx and the plot extra. For a real town, osmnx.graph_from_place gives such a graph.
"""

import math
import random

import networkx as nx
import tspmeta

BLOCKS = 16
rng = random.Random(1)

town = nx.DiGraph()
for column in range(BLOCKS):
    for row in range(BLOCKS):
        town.add_node(
            (column, row), x=120 * column + rng.gauss(0, 14), y=90 * row + rng.gauss(0, 14)
        )
for here, there in nx.grid_2d_graph(BLOCKS, BLOCKS).edges:
    if rng.random() < 0.12:
        continue  # A park or a canal is in the way.
    metres = math.dist(*((town.nodes[end]["x"], town.nodes[end]["y"]) for end in (here, there)))
    ways = [(here, there), (there, here)]
    is_avenue = here[1] == there[1]
    town.add_edges_from([ways[here[1] % 2]] if is_avenue else ways, length=metres)

reachable = sorted(max(nx.strongly_connected_components(town), key=len))
depot, *customers = rng.sample(reachable, 21)
problem = tspmeta.Problem.from_graph(
    town, customers, weight="length", start=depot, name="Deliveries"
)
result = tspmeta.solve(problem, seed=1)

print(f"{result.length / 1000:.1f} km through {len(result.walk)} junctions")
print("First stops:", result.route[:4])
result.save("deliveries.csv")
result.save("deliveries.png")
