"""A table with a row for each place."""

from dataclasses import replace

from tspmeta._io.options import Options
from tspmeta._io.tables.body import Body
from tspmeta._io.tables.rows import has_two_numbers
from tspmeta._model.problem import Problem, changed, of_points, with_source
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import quoted
from tspmeta._tables.naming import are_own_numbers, names_in
from tspmeta._tables.places import Axes, find_axes, read_places


def parse_places(body: Body, options: Options) -> Problem:
    """Return the problem whose cities are the rows."""
    options.refuse("missing directed stops", "a table of places")
    if options.metric == "explicit":
        raise InputError("this is a table of places, so the metric cannot be explicit.")
    body.refuse_wide_rows()
    if body.delimiter == " " and body.widths.max() < len(body.header) and options.columns is None:
        raise InputError(
            f"line {body.table.first_line - 1} has {len(body.header)} words for "
            f"{body.widths.max()} columns. Quote the "
            "titles that hold spaces."
        )
    places = read_places(body, _axes(body, options), options.metric, options.decimal)
    problem = of_points(places.points, places.metric, places.place)
    if body.remarks:
        warn(
            f"line {body.remarks[0]} was skipped as a remark, but could be a city. If it is one, "
            "take the sign off its start; if not, delete it."
        )
    names, reading = None, places.reading
    if (column := places.name_column) is not None:
        names = names_in(body, column)
        # The cities' own numbers, and the index that pandas writes, say nothing new.
        if are_own_numbers(names, 1) or (body.header[:1] == ("",) and are_own_numbers(names, 0)):
            names = None
        else:
            reading += f", names from column {quoted(body.title(column))}"
    table = replace(body.table, decimal=places.decimal)
    return with_source(changed(problem, names=names), table=table, reading=reading)


def _axes(body: Body, options: Options) -> Axes:
    if options.columns is not None:
        return Axes(body.positions(options.columns), "chosen")
    axes = find_axes(body, options.metric)
    if axes.reason == "numeric" and len(axes.columns) < 2:
        row = next(
            (
                i
                for i, cells in enumerate(body.rows(len(body.top[0])))
                if not has_two_numbers(cells)
            ),
            0,
        )
        raise InputError(f"line {body.lines[row]}: expected two coordinates or a row of distances.")
    if axes.reason == "numeric" and len(axes.columns) > 2 and options.metric is None:
        raise InputError(
            f"line {body.lines[0]}: {len(axes.columns)} columns of numbers are neither plain x and "
            "y "
            f"nor clearly a square table of distances. {body.remedy}, or give --metric explicit "
            "for "
            "distances, or --directed or --undirected for a list of edges."
        )
    return axes
