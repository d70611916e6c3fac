"""A numbered map as SVG inside a page, sized for a phone. It needs no matplotlib."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from tspmeta._model.result import ResultData, skipped_stops
from tspmeta._plot.badges import numbered_steps, spread
from tspmeta._plot.course import Points, course_of, wrapped
from tspmeta._plot.layout import layout
from tspmeta._plot.scale import scale_bar

_WIDTH, _MARGIN, _FOOT = 400, 26, 20
_LOWEST, _TALLEST = 200, 440
_ROUTE, _CITY, _START, _STREET, _SKIPPED = "#2b6cb0", "#1a202c", "#2f855a", "#cbd5e0", "#718096"


def page_map(result: ResultData) -> str:
    """Return a <figure> whose numbers link to #stop-1 and so on. It holds no text of the user's."""
    positions, kind = places = layout(result.problem)
    course, skipped = course_of(result.problem, result.tour, places), skipped_stops(result)
    everything = np.vstack((course.path, course.visits, positions[skipped]))
    low, high = everything.min(axis=0), everything.max(axis=0)
    middle = (low + high) / 2
    shape = np.array([max(0.02, math.cos(math.radians(middle[1]))) if kind == "map" else 1, -1])
    extent = (high - low) * np.abs(shape)
    per_pixel = max(extent / (_WIDTH - 2 * _MARGIN, _TALLEST - 2 * _MARGIN)) or 1.0
    height = round(max(_LOWEST, extent[1] / per_pixel + 2 * _MARGIN))
    size = np.array([_WIDTH, height], float)

    def pixels(points: Points) -> Points:
        return np.asarray((points - middle) * shape / per_pixel + size / 2)

    visits, crosses = pixels(course.visits), pixels(positions[skipped])
    route = pixels(wrapped(course.path) if kind == "map" else course.path)
    weight = min(2.0, 30 / math.sqrt(len(visits)))
    arms = np.array([[[-3, -3], [3, 3]], [[-3, 3], [3, -3]]]) * weight / 2
    doors = np.stack((visits, pixels(course.feet)), axis=1)
    parts = [
        _path(map(pixels, course.streets), _STREET, 0.8),
        _path((cross + arm for cross in crosses for arm in arms), _SKIPPED, 0.7 * weight),
        _path([route], _ROUTE, weight),
        _path(doors, _CITY, 0.6) if (course.feet != course.visits).any() else "",
        _path(np.stack((visits, visits), axis=1), _CITY, 2 * weight),
        *_badges(visits, size),
    ]
    if kind != "estimated" and extent.any():
        latitudes = (low[1], high[1]) if kind == "map" else None
        bar = scale_bar(_WIDTH * per_pixel / shape[0], latitudes)
        end, y = 12 + bar.width * shape[0] / per_pixel, height + _FOOT - 9
        parts.append(
            f'<path id="scale" d="M12 {y - 5}V{y}H{end:.1f}v-5" fill="none" stroke="{_CITY}"/>'
            f'<text x="{end + 6:.1f}" y="{y}" font-size="11">{bar.label}</text>'
        )
    caption = "<figcaption>Positions are estimated from the costs.</figcaption>"
    return (
        f'<figure><svg viewBox="0 0 {_WIDTH} {height + _FOOT}" aria-label="Map of the route">'
        f"{''.join(parts)}</svg>{caption if kind == 'estimated' else ''}</figure>"
    )


def _badges(visits: Points, size: Points) -> Iterator[str]:
    steps = numbered_steps(len(visits))
    radius = max(9, 3 + 3 * len(str(len(visits))))
    centres = spread(visits[steps], 2 * radius + 1, np.full(2, radius + 1.0), size - radius - 1)
    yield _path(np.stack((visits[steps], centres), axis=1), _CITY, 0.6)
    for step, (x, y) in zip(steps.tolist(), centres.tolist(), strict=True):
        fill, ink = ("#fff", _CITY) if step else (_START, "#fff")
        yield (
            f'<a href="#stop-{step + 1}"><circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" '
            f'fill="{fill}" stroke="{_ROUTE if step else _START}"/><text x="{x:.1f}" '
            f'y="{y + 4:.1f}" font-size="11" text-anchor="middle" fill="{ink}">{step + 1}'
            "</text></a>"
        )


def _path(lines: Iterable[Points], colour: str, width: float) -> str:
    """Return one element for all the lines. A point that is NaN lifts the pen."""
    moves = []
    for line in lines:
        command = "M"
        for x, y in line.tolist():
            if math.isnan(x):
                command = "M"
            else:
                moves.append(f"{command}{x:.1f} {y:.1f}")
                command = "L"
    return (
        f'<path d="{"".join(moves)}" fill="none" stroke="{colour}" stroke-width="{width:.2g}" '
        'stroke-linecap="round" stroke-linejoin="round"/>'
    )
