"""Plan a trip from Lisbon to Helsinki through European capitals, as the crow flies.

Writes road_trip.csv, road_trip.geojson and, with matplotlib, road_trip.png.
"""

from importlib.util import find_spec
from pathlib import Path

import tspmeta

problem = tspmeta.read(Path(__file__).with_name("capitals.csv"), start="Lisbon", end="Helsinki")
result = tspmeta.solve(problem, seed=1)

print(f"{result.length:,.0f} km through {len(problem)} capitals:")
for day, capital in enumerate(result.route, 1):
    print(f"{day:3}  {capital}")

result.save("road_trip.csv")
result.save("road_trip.geojson")
if find_spec("matplotlib"):
    result.save("road_trip.png")
