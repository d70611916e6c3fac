"""Times as people write them, and the schedule that comes back."""

import json
from datetime import datetime, time, timedelta, timezone

import numpy as np
import pandas as pd
import pytest
import tspmeta
from tspmeta import InputError, InputWarning, NoRouteError, Problem

pytestmark = pytest.mark.filterwarnings("error")
MINUTES = np.array([[0, 10, 20, 30], [10, 0, 15, 25], [20, 15, 0, 10], [30, 25, 10, 0]])
PLAIN = Problem.from_matrix(MINUTES, names=["depot", "mill", "quay", "farm"])
WINDOWS = {"depot": (480, 720), "farm": (520, 540), "mill": (600, 660)}
MIDNIGHT = datetime(2030, 5, 17)
WAYS = {
    "text": lambda minutes: f"{minutes // 60}:{minutes % 60:02}",
    "am and pm": lambda minutes: (MIDNIGHT + timedelta(minutes=minutes)).strftime("%I:%M %p"),
    "time": lambda minutes: time(*divmod(minutes, 60)),
    "timedelta": lambda minutes: timedelta(minutes=minutes),
    "datetime": lambda minutes: MIDNIGHT + timedelta(minutes=minutes),
    "zoned": lambda minutes: (
        MIDNIGHT.replace(tzinfo=timezone(timedelta(hours=9))) + timedelta(minutes=minutes)
    ),
    "iso": lambda minutes: (MIDNIGHT + timedelta(minutes=minutes)).isoformat(),
    "numpy": lambda minutes: np.datetime64(MIDNIGHT) + np.timedelta64(minutes, "m"),
    "pandas": lambda minutes: pd.Timestamp(MIDNIGHT) + pd.Timedelta(minutes=minutes),
}
RETURNED_AS = {"text": "time", "am and pm": "time", "iso": "datetime"}


def test_a_schedule_keeps_travel_waiting_and_service_apart():
    result = tspmeta.solve(PLAIN.with_rules(windows=WINDOWS, service=5, before=[("farm", "quay")]))
    assert result.schedule == (
        (0, 480, 480, 480, 0),
        (3, 510, 520, 525, 0),
        (2, 535, 535, 540, 0),
        (1, 555, 600, 605, 0),
    )
    assert result.totals._asdict() == {
        "travel": 65,
        "waiting": 55,
        "service": 15,
        "departure": 480,
        "latest_departure": 510,
        "finish": 615,
    }
    assert (result.length, result.lateness, result.prize, result.skipped) == (65, 0, 0, [])


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    "travel", [{"times": 60 * MINUTES}, {"speed": "1/min"}, {"times": MINUTES.astype("m8[m]")}]
)
def test_clock_times_give_the_same_day_and_come_back_in_their_type(way, travel):
    windows = {name: tuple(map(WAYS[way], window)) for name, window in WINDOWS.items()}
    day = PLAIN.with_rules(windows=windows, service="5 min", before=[("farm", "quay")], **travel)
    result, moment = tspmeta.solve(day), WAYS[RETURNED_AS.get(way, way)]
    assert [visit.start for visit in result.schedule] == list(map(moment, (480, 520, 535, 600)))
    assert (result.totals.waiting, result.totals.latest_departure) == (55 * 60, moment(510))


@pytest.mark.parametrize(
    "rules",
    [
        {"windows": [(480, 720), (600, 660), None, (520, 540)], "service": [9, 5, 5, 5]},
        {
            "windows": np.array([[480, 720], [600, 660], [np.nan, np.inf], [520, 540]]),
            "service": np.full(4, 5),
        },
        {"windows": pd.DataFrame(WINDOWS).T, "service": pd.Series(5, ["farm", "quay", "mill"])},
        {
            "windows": pd.DataFrame(
                [(480, 720), (600, 660), (None, None), (520, 540)], [7, 3, 2, 9]
            ),
            "service": 5,
        },
    ],
)
def test_dicts_arrays_and_frames_say_the_same(rules):
    expected = tspmeta.solve(PLAIN.with_rules(windows=WINDOWS, service=5), seed=0)
    assert tspmeta.solve(PLAIN.with_rules(**rules), seed=0).schedule == expected.schedule


def test_rules_add_up_over_calls_and_leave_the_problem_alone():
    first = PLAIN.with_rules(windows=WINDOWS, service=1)
    second = first.with_rules(service=5).with_rules(
        before=[("farm", "quay")], windows={"mill": (590, None)}
    )
    assert tspmeta.solve(second).schedule[3] == (1, 555, 590, 595, 0)
    assert tspmeta.solve(first).totals.service == 3
    assert tspmeta.solve(PLAIN).schedule is tspmeta.solve(PLAIN.with_rules()).totals is None


def test_a_night_shift_runs_through_midnight():
    windows = {"depot": ("22:00", "06:00"), "mill": ("01:00", "01:30"), "farm": ("23:30", "00:10")}
    result = tspmeta.solve(PLAIN.with_rules(windows=windows, speed="1/min"))
    starts = {visit.city: visit.start for visit in result.schedule}
    assert (starts[3], starts[1]) == (time(23, 30), time(1))


@pytest.mark.parametrize("speed", ["30 km/h", "30/h", "0.5 km/min", "18.64113576712 mph", 30])
def test_places_take_a_speed_with_any_unit(speed):
    places = Problem.from_points([[60, 25], [60.1, 25]], "haversine")
    result = tspmeta.solve(places.with_rules(windows={0: ("8:00", None)}, speed=speed))
    assert result.totals.travel == pytest.approx(result.length * 120)


def test_rounding_makes_no_stop_late_and_a_real_delay_does():
    chain = Problem.from_matrix([[0, 0.1, 9], [9, 0, 0.2], [9, 9, 0]], start=0, closed=False)
    assert tspmeta.solve(chain.with_rules(windows={2: (0, 0.3)})).lateness == 0
    with pytest.raises(NoRouteError):
        chain.with_rules(windows={2: (0, 0.2999999)})


def test_a_late_return_is_counted_at_the_start():
    result = tspmeta.solve(
        PLAIN.with_rules(windows={"depot": (0, 50), "quay": (0, 12)}, allow_late=True)
    )
    assert [(visit.city, visit.late) for visit in result.schedule if visit.late] == [
        (0, 15),
        (2, 8),
    ]
    assert (result.lateness, result.optimal) == (23, True)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({}, "costs were taken as seconds"),
        ({"speed": 2}, "cost covered in a second"),
        ({"speed": "1/min", "service": 10}, "service was taken as seconds"),
    ],
)
def test_a_plain_number_beside_clock_times_is_told(rules, message):
    with pytest.warns(InputWarning, match=message):
        PLAIN.with_rules(windows={"depot": ("8:00", "17:00")}, **rules)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"windows": {"mill": ("8:00", 9)}}, r"windows\['mill'\] holds a time, but .* a number"),
        (
            {"windows": {"mill": ("8.30", "9:00")}},
            r"windows\['mill'\] is '8.30', not a number or a time",
        ),
        ({"windows": {"mill": ("9:00", "5:00")}, "speed": "1/s"}, "'mill' closes before it opens"),
        ({"windows": {"mill": (9, 5)}}, "'mill' closes before it opens"),
        ({"windows": {"mill": 5}}, "not a pair"),
        ({"windows": np.zeros((3, 2))}, r"shape \(4, 2\), not an array of shape \(3, 2\)"),
        ({"windows": {"mill": (8, 17)}, "service": "5 min"}, "windows are plain numbers"),
        ({"service": "0:10"}, 'a duration such as "10 min"'),
        ({"service": {"quay": -1}}, "'quay' is negative"),
        ({"speed": "30 km/h"}, "unit of the costs is not known"),
        ({"speed": 0}, "above 0"),
        ({"speed": 1, "times": MINUTES}, "not both"),
        ({"times": -MINUTES}, r"times\[0, 1\] is -10"),
        ({"times": np.where(MINUTES == 25, np.inf, 1)}, "from 'mill' to 'farm' takes for ever"),
    ],
)
def test_times_that_cannot_be_read_are_named(rules, message):
    with pytest.raises(InputError, match=message):
        PLAIN.with_rules(**rules)


def test_distances_are_never_taken_for_seconds():
    with pytest.raises(InputError, match="Clock times need travel times"):
        Problem.from_points([[0, 0], [1, 1]]).with_rules(windows={1: ("8:00", "9:00")})


@pytest.mark.parametrize("never", [10**9, 1e18, 2**63 - 1, np.inf])
@pytest.mark.parametrize("no_road", [15, 1e18])
def test_a_huge_close_means_none_and_blurs_no_other(never, no_road):
    problem = Problem.from_matrix(np.where(MINUTES == 15, no_road, MINUTES + 0.01))
    result = tspmeta.solve(
        problem.with_rules(windows=[(0, never), (0, never), (0, 20.1), (0, never)])
    )
    assert (result.tour[1], result.optimal) == (2, True)


def test_a_routers_times_are_seconds_without_a_warning(tmp_path):
    reply = tmp_path / "table.json"
    reply.write_text(json.dumps({"code": "Ok", "durations": (60 * MINUTES).tolist()}))
    result = tspmeta.solve(tspmeta.read(reply).with_rules(windows={0: ("8:00", None)}))
    assert result.totals.finish == time(9, 5)
