"""Plan a courier's day: opening hours, a parcel to fetch first, and errands if there is time."""

import tspmeta

STOPS = {
    "depot": (60.1699, 24.9384),
    "bakery": (60.1841, 24.9502),
    "school": (60.2055, 24.8790),
    "pharmacy": (60.1620, 24.9051),
    "clinic": (60.2210, 25.0790),
    "library": (60.2385, 24.8570),
    "north locker": (60.2510, 25.0100),
    "east locker": (60.2110, 25.1420),
    "print shop": (60.1760, 24.8050),
    "airport": (60.3172, 24.9633),
}

places = tspmeta.Problem.from_points(list(STOPS.values()), "haversine", STOPS, start="depot")
day = places.with_rules(
    windows={
        "depot": ("08:00", "11:15"),
        "bakery": (None, "08:45"),
        "school": ("09:30", "10:30"),
        "clinic": ("10:00", "11:30"),
    },
    service="8 min",
    speed="25 km/h",
    before=[("bakery", "school"), ("pharmacy", "clinic")],
    one_of=[["north locker", "east locker"]],
    prizes={"library": 2, "print shop": 3, "airport": 4},
)
result = tspmeta.solve(day, seed=1)

print("stop          arrive  start  leave")
for name, visit in zip(result.route, result.schedule, strict=True):
    print(f"{name:13} {visit.arrive:%H:%M}   {visit.start:%H:%M}  {visit.leave:%H:%M}")
totals = result.totals
print(
    f"Back at {totals.finish:%H:%M} after {result.length:.1f} km, with a prize of {result.prize}."
)
print(f"Leaving at {totals.latest_departure:%H:%M} would do as well.")
print("Skipped:", ", ".join(day.names[city] for city in result.skipped))
