"""Order the holes of a circuit board so that the drill travels least.

The machine moves both axes at once, so a move takes as long as its longer side: the Chebyshev
metric. The drill leaves from its home corner and need not return. Writes drilling.csv and, with
matplotlib, drilling.png.
"""

from importlib.util import find_spec

import tspmeta

PITCH = 2.54  # Millimetres between pins.


def part(left, bottom, pins, rows, row_spacing):
    """Return the holes for a part with `rows` rows of `pins` pins."""
    return [
        (left + pin * PITCH, bottom + row * row_spacing)
        for pin in range(pins)
        for row in range(rows)
    ]


holes = [(0.0, 0.0), (4.0, 4.0), (156.0, 4.0), (4.0, 96.0), (156.0, 96.0)]  # Home, then screws.
holes += part(30, 6, pins=40, rows=2, row_spacing=PITCH)  # The edge connector.
holes += part(112, 40, pins=12, rows=12, row_spacing=PITCH)  # The processor's socket.
for column in range(3):
    for row in range(4):
        holes += part(14 + 30 * column, 22 + 19 * row, pins=8, rows=2, row_spacing=3 * PITCH)

problem = tspmeta.Problem.from_points(holes, "chebyshev", closed=False, start=0, name="board")
result = tspmeta.solve(problem, seed=1)

as_listed = problem.length(range(len(holes)))
print(f"{len(holes) - 1} holes: {as_listed:,.0f} mm as listed, {result.length:,.0f} mm as solved")

result.save("drilling.csv")
if find_spec("matplotlib"):
    result.save("drilling.png")
