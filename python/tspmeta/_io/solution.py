"""What the writers need of a result, so that they need not import the class that calls them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.problem import Problem

JSON_FORMAT = "tspmeta-result"
JSON_VERSION = 1


class Solution(NamedTuple):
    """A route, and its result's `to_dict()` as `facts`."""

    problem: Problem
    tour: NDArray[np.int32]
    facts: dict[str, Any]
