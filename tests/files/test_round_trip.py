"""Whatever is written down is read back as the same problem, or a message leads to it."""

import os
import random

import pytest
from advice import attempt, settled
from drawn import draw, is_same, written

CASES = int(os.environ.get("TSPMETA_FUZZ_CASES", 320))


def check(seed, kind):
    rng = random.Random(seed)
    drawing = draw(rng)
    content, rows, has_footer = written(rng, drawing, kind)
    problem, said = attempt(content)
    assert said or is_same(problem, drawing.problem), ("misread in silence", seed, content)
    assert not said or has_footer or not drawing.is_plain, ("a needless doubt", seed, content, said)
    if said:
        is_reached = any(is_same(own, drawing.problem) for own in settled(content))
        assert is_reached, ("the advice fails", seed, content, said)
    problem, said = attempt(content, layout=drawing.layout, rows=rows, **drawing.options)
    assert not said and is_same(problem, drawing.problem), ("pointed at", seed, content, said)


@pytest.mark.parametrize(
    ("kind", "count"), [("text", CASES), ("json", CASES // 4), ("workbook", CASES // 80)]
)
def test_a_drawn_problem_is_read_back(kind, count):
    for seed in range(count):
        check(seed, kind)


@pytest.mark.parametrize("seed", [3565, 3696, 4933])
def test_rare_drawings_that_once_failed(seed):
    check(seed, "text")
