"""`tspmeta.animate`."""

import numpy as np
import pytest
import tspmeta
from PIL import Image
from tspmeta import Problem
from tspmeta._api import animate
from tspmeta._plot.animation import common_edges

PROBLEM = Problem.from_points(np.random.default_rng(0).random((12, 2)), name="$\\bad{$")


def test_the_run_is_that_of_solve_and_its_frames_differ(tmp_path):
    result = tspmeta.animate(PROBLEM, "aeo", tmp_path / "run.gif", seed=1, iterations=9, frames=4)
    assert result.tour.tolist() == tspmeta.solve(PROBLEM, "aeo", seed=1, iterations=9).tour.tolist()
    with Image.open(tmp_path / "run.gif") as picture:
        assert picture.n_frames == 4  # Pillow merges equal frames.


def test_a_long_run_keeps_few_frames_from_its_start_to_its_end(tmp_path, monkeypatch):
    drawn, film = [], animate.Film(PROBLEM, frames=10)
    monkeypatch.setattr(animate, "animation", lambda *given: drawn.extend(given[2:]) or b"")
    film.save(film.solve(tspmeta.SA(moves=0.1), seed=1, iterations=900), tmp_path / "run.gif")
    iterations = [frame.iteration for frame in drawn[0]]
    assert len(film._frames) <= 30 and len(drawn[1].best) == 900
    assert np.sqrt(iterations) == pytest.approx(np.linspace(1, 30, 10), abs=2.5)
    assert (iterations[0], iterations[-1]) == (1, 900)


@pytest.mark.parametrize("closed", [True, False])
def test_an_edges_share_is_that_of_the_routes_that_hold_it(closed):
    problem = Problem.from_points(np.eye(4), closed=closed)
    edges, shares = common_edges(problem, np.array([[0, 1, 2, 3], [0, 2, 1, 3]]))
    expected = dict.fromkeys([(0, 1), (2, 3), (0, 2), (1, 3)], 0.5) | {(1, 2): 1}
    found = dict(zip(map(tuple, edges.tolist()), shares, strict=True))
    assert found == expected | ({(0, 3): 1} if closed else {})


def test_skipped_cities_have_no_edges():
    edges, _ = common_edges(PROBLEM, np.array([[0, 5, 2, -1, -1]]))
    assert edges.tolist() == [[0, 2], [0, 5], [2, 5]]


def test_after_ctrl_c_the_run_so_far_is_drawn(tmp_path):
    def interrupted(search):
        yield np.arange(12)
        raise KeyboardInterrupt

    with pytest.raises(tspmeta.Interrupted) as caught:
        tspmeta.animate(PROBLEM, interrupted, tmp_path / "run.gif")
    assert caught.value.result.iterations == 1 and (tmp_path / "run.gif").exists()


def test_a_bad_path_is_refused_before_the_search(tmp_path):
    with pytest.raises(tspmeta.InputError, match="no folder"):
        tspmeta.animate(PROBLEM, lambda _: 1 / 0, tmp_path / "lost" / "run.gif")
