"""A route as one HTML page for the traveller. It has no script and loads nothing."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from tspmeta._io.writers.own_columns import details_of, own_columns
from tspmeta._io.writers.plan import legs_after, name_of, nodes_between, times_at
from tspmeta._model.problem import Problem, degrees_of
from tspmeta._model.result import ResultData, schedule_of, skipped_stops, visited_degrees
from tspmeta._model.units import with_unit
from tspmeta._system.errors import InputError, warn
from tspmeta._system.extras import MissingExtraError
from tspmeta._system.wording import counted, printable

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = """
body { font: 16px/1.4 system-ui, sans-serif; color: #1a202c; background: #fff; margin: 0 auto;
  padding: 12px; max-width: 72rem; overflow-wrap: anywhere }
h1 { font-size: 1.4rem; margin: 0 } h2 { font-size: 1.1rem } h3 { font-size: 1rem; margin: 0 }
p, dl, dd, figure, ol, ul { margin: 0; padding: 0 }
figure { margin: 10px 0 }
svg { display: block; width: 100%; max-height: 92vh; background: #f7fafc; border-radius: 8px }
figcaption, dt, .leg, header p { color: #4a5568 }
li { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 10px; padding: 10px 0;
  border-top: 1px solid #e2e8f0; break-inside: avoid }
li:target { background: #fefcbf }
.order { min-width: 1.5rem; padding: 0 .25rem; height: 2rem; line-height: 2rem; color: #fff;
  border-radius: 1rem; background: #2b6cb0; text-align: center; font-weight: 600 }
ol li:first-child .order, #home .order { background: #2f855a } ul .order { background: #718096 }
dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); column-gap: 10px }
dd { white-space: pre-line } .late { color: #c53030 } .leg { font-size: .9rem }
.times span { display: inline-block; margin-right: .6em }
nav a { display: inline-block; margin: 6px 8px 4px 0; padding: 10px 14px; color: #2b6cb0;
  border: 1px solid; border-radius: 8px; text-decoration: none }
@media (min-width: 56rem) { main { display: grid; grid-template-columns: 3fr 2fr; gap: 24px }
  figure { position: sticky; top: 10px; align-self: start } }
@media print { nav { display: none } * { print-color-adjust: exact } }
"""


def plan_page(result: ResultData, figure: str) -> str:
    """Return the page. `figure` is the map's markup, whose numbers link to #stop-1 and so on."""
    problem, tour = result.problem, result.tour.tolist()
    columns, links = own_columns(problem), _navigation(result)
    schedule, between = schedule_of(problem, result.tour), nodes_between(result)
    returns = problem.closed and len(tour) > 1

    def item(anchor: str, mark: object, title: str, *parts: str) -> str:
        return (
            f'<li id="{anchor}"><span class="order">{mark}</span>'
            f'<div><h3 dir="auto">{_text(title)}</h3>{"".join(parts)}</div></li>'
        )

    def title(city: int) -> str:
        return name_of(problem, city) if problem.names else f"City {city + 1}"

    def times(step: int) -> str:
        return _times(times_at(schedule, step)) if schedule else ""

    stops = []
    for step, (city, leg) in enumerate(zip(tour, legs_after(result), strict=True)):
        parts = [times(step), _details(details_of(columns, city)), links.get(city, "")]
        if (has_next := step + 1 < len(tour)) or returns:
            via = f", via {_text(between[step])}" if between and between[step] else ""
            goal = "to the next stop" if has_next else "back to the start"
            parts.append(f'<p class="leg">↓ {_cost(problem, leg)} {goal}{via}</p>')
        stops.append(item(f"stop-{step + 1}", step + 1, title(city), *parts))
    if returns:
        home = tour[0]
        stops.append(
            item("home", 1, f"Back at {title(home)}", times(len(tour)), links.get(home, ""))
        )
    skipped = [
        item(f"skipped-{city + 1}", "&times;", title(city), _details(details_of(columns, city)))
        for city in skipped_stops(result)
    ]
    heading = _text(problem.name or "Route")
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="referrer" content="no-referrer">',
            f"<title>{heading}</title><style>{_STYLE}</style></head><body>",
            f"<header><h1>{heading}</h1>{_summary(result, len(skipped))}</header>",
            f"<main>{figure}<section><ol>",
            *stops,
            "</ol>",
            *(["<h2>Skipped</h2><ul>", *skipped, "</ul>"] if skipped else []),
            "</section></main></body></html>\n",
        ]
    )


def _summary(result: ResultData, skipped: int) -> str:
    problem = result.problem
    facts = [counted(len(result.tour), "stop"), f"length {_cost(problem, result.length)}"]
    facts += ["round trip" if problem.closed else "one way"]
    facts += [f"{skipped:,} skipped"] * bool(skipped)
    facts += [f"prize {result.prize:,.10g}"] * bool(result.prize)
    schedule = schedule_of(problem, result.tour)
    return f"<p>{', '.join(facts)}</p>" + (f"<p>{schedule.summary()}</p>" if schedule else "")


def _navigation(result: ResultData) -> dict[int, str]:
    """Return the links of each visited city, if the cities lie on the globe."""
    try:
        if degrees_of(result.problem) is None:
            return {}
        places = visited_degrees(result).tolist()
    except (InputError, MissingExtraError) as error:
        warn(f"the page has no navigation links. {error}")
        return {}
    links = {}
    for city, (longitude, latitude) in zip(result.tour.tolist(), places, strict=True):
        at = f"{latitude:.6f},{longitude:.6f}"
        links[city] = (
            f'<nav><a href="https://www.google.com/maps/dir/?api=1&amp;destination={at}">Navigate'
            f'</a><a href="geo:{at}?q={at}">Map app</a></nav>'
        )
    return links


def _times(times: Iterable[tuple[str, str]]) -> str:
    spans = (f'<span class="{word}">{word} <b>{text}</b></span>' for word, text in times)
    return f'<p class="times">{" ".join(spans)}</p>'


def _details(details: Sequence[tuple[str, str]]) -> str:
    rows = (f'<dt>{_text(title)}</dt><dd dir="auto">{_text(cell)}</dd>' for title, cell in details)
    return f"<dl>{''.join(rows)}</dl>" if details else ""


def _cost(problem: Problem, cost: int | float) -> str:
    if isinstance(cost, int) or abs(cost) >= 1000:
        return with_unit(problem, f"{round(cost):,}")
    return with_unit(problem, np.format_float_positional(cost, 3, fractional=False, trim="-"))


def _text(text: str) -> str:
    return escape("\n".join(map(printable, text.splitlines())))
