"""A route as a pandas frame."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tspmeta._io.writers.plan import plan_columns
from tspmeta._model.result import ResultData
from tspmeta._system.extras import require

if TYPE_CHECKING:
    from pandas import DataFrame


def route_frame(result: ResultData) -> DataFrame:
    """Return the plan's rows, indexed by city so that they join the user's own frame."""
    require("pandas", extra="experiment")
    import pandas

    columns = plan_columns(result)
    cities = pandas.Index([number - 1 for number in columns.pop("city_number")])
    # Whole numbers stay whole beside the empty cells of skipped cities.
    gappy = [title for title, cells in columns.items() if {*map(type, cells)} == {int, type(None)}]
    whole = {title: pandas.array(columns[title], dtype="Int64") for title in gappy}
    return pandas.DataFrame({**columns, **whole}, index=cities)
