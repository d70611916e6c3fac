"""Lengths to measure gaps from, beyond the published ones: the user's own, and proven ones."""

from __future__ import annotations

import math
import os
from collections.abc import Collection, Mapping
from pathlib import Path

from tspmeta._api.solve import solve
from tspmeta._io.tables.delimited import split_rows
from tspmeta._io.tables.rows import is_remark
from tspmeta._io.text.files import errors_naming, read_content
from tspmeta._model.problem import Problem, rules_in
from tspmeta._system.errors import InputError, NoRouteError
from tspmeta._system.numbers import checked_float
from tspmeta._system.wording import quoted, suggestion
from tspmeta._tables.cells import decimal_mark, is_number, number
from tspmeta.experiment._store.settings import Settings
from tspmeta.experiment._store.standing import Reference, Standing, objective_of

BestKnown = Mapping[str, float] | str | os.PathLike[str]
_LENGTH_TITLES = (
    "length",
    "optimum",
    "best_known",
    "best known",
    "best",
    "bks",
    "value",
    "cost",
    "prize",
)


def best_known_lengths(source: BestKnown | None, labels: Collection[str]) -> dict[str, int | float]:
    """Return the lengths of those instances that the study has."""
    if source is None:
        return {}
    given = source if isinstance(source, Mapping) else _read_lengths(source)
    lengths: dict[str, int | float] = {}
    for name, length in given.items():
        label = next((own for own in (str(name), Path(str(name)).stem) if own in labels), None)
        checked = checked_float(length, f"best_known[{name!r}]", -math.inf)
        if label is not None:
            lengths[label] = length if isinstance(length, int) else checked
        elif isinstance(source, Mapping):
            raise InputError(
                "best_known: the study has no instance "
                f"{quoted(name)}.{suggestion(str(name), labels)}"
            )
    if not lengths:
        raise InputError(
            f"best_known names none of the instances, such as {quoted(next(iter(labels)))}."
        )
    return lengths


def prove_optima(settings: Settings, problems: Mapping[str, Problem], seconds: float) -> None:
    """Give `exact` so long for each instance whose optimum is not known."""
    for label, problem in problems.items():
        if not settings.instances[label].proven:
            try:
                result = solve(problem, "exact", seed=0, time_limit=seconds)
            except NoRouteError:
                if rules_in(problem) is None:
                    raise
                continue  # The study's own runs may have more time to find one.
            if result.optimal:
                best = Standing(result.length, result.prize, result.lateness)
                value, _, objective = Reference.of(
                    best, "optimum", objective_of(problem) or "length"
                )
                assert value is not None
                settings.refer_to(label, value, is_proven=True, objective=objective)


def _read_lengths(path: object) -> dict[str, int | float]:
    """Read lines of a name and a length, as a table or as TSPLIB's "name : length"."""
    with errors_naming(path) as file:
        if isinstance(content := read_content(file), bytes):
            raise InputError("save the best known lengths as CSV.")
        text = content.content
        last = text.rstrip().rpartition("\n")[2]
        delimiter = next((mark for mark in "\t;:," if mark in last), " ")
        rows = [row for row in split_rows(text, delimiter) if not is_remark(row[1])]
        column = 1
        if rows and not any(map(is_number, rows[0][1][1:])) and len(rows) > 1:
            titles = [title.lower() for title in rows.pop(0)[1]]
            column = next((titles.index(title) for title in _LENGTH_TITLES if title in titles), 1)

        def place(row: int) -> str:
            return f"line {rows[row][0]}"

        cells = ["".join(cells[column : column + 1]) for _, cells in rows]
        mark, lengths = decimal_mark(cells, delimiter, place), {}
        for row, cell in enumerate(cells):
            try:
                lengths[rows[row][1][0]] = number(cell, mark)
            except ValueError as why:
                raise InputError(f"{place(row)}: {why}.") from None
        return lengths
