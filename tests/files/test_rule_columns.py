"""Rules in a table's columns give the route that `with_rules` gives."""

import csv
import io
import json
import random
from datetime import datetime, time, timedelta

import pytest
import tspmeta
from advice import attempt, options_in
from samples import workbook
from tspmeta import InputError, Problem

pytestmark = pytest.mark.filterwarnings("error")

TITLES = {
    "opens": ["opens", "Opening time", "Earliest arrival", "tw_start", "From", "Deliver after"],
    "closes": ["closes", "Closing Time", "Deadline", "TimeWindowEnd", "Until", "due by"],
    "service": ["service", "Visit length", "Service time", "Duration", "Time on site"],
    "after": ["after", "Must follow", "predecessors"],
    "together": ["group", "Together"],
    "one_of": ["one of", "Alternative"],
    "prizes": ["priority", "Prize", "profit"],
}
CLOCKS = [
    lambda hour, minute: f"{hour:02}:{minute:02}",
    lambda hour, minute: f"{hour}:{minute:02}:00",
    lambda hour, minute: f"{(hour - 1) % 12 + 1}:{minute:02} {'AP'[hour > 11]}M",
    lambda hour, minute: f"{hour}h{minute:02}",
]
SPANS = [("{} min".format, ""), ("0:{:02}".format, ""), (int, " (min)"), (lambda m: 60 * m, "_s")]
DAY = "name,lat,lon,opens,closes,service\nHome,60,10,8:00,17:00,\nMill,60.1,10,9:00,10:00,{}\n"


def drawn_day(rng):
    """Return a problem with rules, and the values of its columns."""
    names = ["Depot", "Mill", "Quay, East", "Farm", "Weir", "Barn", "Kiln"]
    points = [[round(60 + rng.random() / 9, 4), round(10 + rng.random() / 5, 4)] for _ in names]
    opens = [(8, 0)] + [rng.choice([None, (rng.randint(8, 13), 30)]) for _ in range(5)] + [(9, 5)]
    closes = [(17, 0)] + [own and (own[0] + 2, 15) for own in opens[1:]]
    minutes = [None] + [rng.randint(5, 40) for _ in range(6)]
    a, b, c, d, e, f = rng.sample(range(1, 7), 6)
    rules = {
        "windows": [
            (own and time(*own), end and time(*end)) for own, end in zip(opens, closes, strict=True)
        ],
        "service": [own and timedelta(minutes=own) for own in minutes],
        "before": [(a, b)],
        "together": [[a, c]],
        "one_of": [[d, e]],
        "prizes": {f: 7, c: 9},
    }
    problem = Problem.from_points(points, "haversine", names)
    labels = {"after": {b: names[a]}, "together": {a: "N", c: "n"}, "one_of": {d: 1, e: 1}}
    columns = {
        rule: list(map(own.get, range(7)))
        for rule, own in (labels | {"prizes": rules["prizes"]}).items()
    }
    columns |= {"opens": opens, "closes": closes, "service": minutes}
    return problem.with_rules(**rules, speed="20 km/h", allow_late=True), columns


def written_day(rng, problem, columns, kind):
    clock, (span, unit) = rng.choice(CLOCKS), rng.choice(SPANS)
    if kind == "workbook":
        clock, span, unit = time, lambda minutes: timedelta(minutes=minutes), ""
    titles = {rule: rng.choice(own) for rule, own in TITLES.items()}
    titles["service"] += unit
    cells = dict(columns, service=[own and span(own) for own in columns["service"]])
    cells |= {rule: [own and clock(*own) for own in columns[rule]] for rule in ("opens", "closes")}
    table = [[titles[rule], *own] for rule, own in cells.items()]
    if kind == "text" and rng.random() < 0.3:
        spans = [
            own and f"{own} - {end}"
            for own, end in zip(cells["opens"], cells["closes"], strict=True)
        ]
        table = [own for own in table if own[0] not in (titles["opens"], titles["closes"])]
        table.append([rng.choice(["Opening hours", "time window"]), *spans])
    table += [
        ["Customer", *problem.names],
        ["lat", *problem.points[:, 0]],
        ["lon", *problem.points[:, 1]],
    ]
    header, *rows = zip(*rng.sample(table, len(table)), strict=True)
    if kind == "text":
        csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t")).writerows([header, *rows])
        return text.getvalue()
    records = [dict(zip(header, row, strict=True)) for row in rows]
    return json.dumps(records) if kind == "json" else workbook(Day=[header, *rows])


@pytest.mark.parametrize(("kind", "count"), [("text", 40), ("json", 8), ("workbook", 3)])
def test_a_day_in_any_spelling_gives_one_plan(read, kind, count):
    for seed in range(count):
        stated, columns = drawn_day(rng := random.Random(seed))
        content = written_day(rng, stated, columns, kind)
        found = read(content, rules=True).with_rules(speed="20 km/h", allow_late=True)
        ours, theirs = (tspmeta.solve(own, "exact", seed=0) for own in (found, stated))
        assert (ours.schedule, ours.prize) == (theirs.schedule, theirs.prize), content
        plain, [message] = attempt(content)
        assert "rules=True" in message and len(tspmeta.solve(plain).tour) == 7
        assert attempt(content, rules={})[1] == [] and plain.names == stated.names


def test_plain_numbers_need_no_speed(read):
    table = (
        "CUST NO.,X,Y,READY TIME,DUE DATE,SERVICE TIME\n1,0,0,0,99,0\n2,0,3,50,60,5\n3,4,0,0,9,2"
    )
    read(table, warns="'READY TIME', 'DUE DATE' and 'SERVICE TIME' seem to hold rules")
    schedule = tspmeta.solve(read(table, rules=True)).schedule
    assert [(visit.city, visit.start, visit.leave) for visit in schedule] == [
        (0, 0, 0),
        (2, 4, 6),
        (1, 50, 55),
    ]


def test_a_mapping_names_columns_beside_a_matrix(read):
    table = ",a,b,c,p,q\nc,1,9,0,,\na,0,1,9,,\nb,9,0,1,c,30"
    assert tspmeta.solve(read(table, rules={})).route == ["a", "b", "c"]
    result = tspmeta.solve(read(table, rules={"after": "p", "open": 5}))
    assert (result.route, result.schedule[2].start) == (["a", "c", "b"], 30)


@pytest.mark.parametrize("after", ["20", "20.0", "Mill", "Depot; 20"])
@pytest.mark.parametrize("title", ["id", "No", "CUST NO."])
def test_a_stop_is_named_by_its_name_or_its_id(read, after, title):
    table = f"{title},name,x,y,after\n10,Depot,0,0,\n30,Quay,1,0,{after}\n20,Mill,2,0,"
    route = tspmeta.solve(read(table, rules=True, start="Depot", closed=False)).route
    assert route == ["Depot", "Mill", "Quay"]


@pytest.mark.parametrize("late", [timedelta(hours=24.5), datetime(1900, 1, 1, 0, 30), time(0, 30)])
def test_a_workbooks_day_may_pass_midnight(read, late):
    rows = [["x", "y", "from", "to"], [0, 0, time(22), timedelta(hours=26)], [0, 60, late, late]]
    result = tspmeta.solve(read(workbook(S=rows), rules=True).with_rules(speed="1/min"))
    assert (result.schedule[1].start, result.totals.finish) == (time(0, 30), time(1, 30))


def test_what_a_table_cannot_say_is_asked_for_before_any_search(read):
    waiting = read(DAY.format("5 min"), rules=True)
    for use in (tspmeta.solve, tspmeta.lower_bound, lambda own: tspmeta.solve_many([own])):
        with pytest.raises(InputError, match=r'with_rules\(speed="30 km/h"\)'):
            use(waiting)
    late = read("x,y,due\n0,0,\n0,9,4", rules=True)
    with pytest.raises(tspmeta.NoRouteError, match="allow_late"):
        tspmeta.solve(late)
    assert tspmeta.solve(late.with_rules(allow_late=True)).lateness == 5


@pytest.mark.parametrize(
    ("content", "cause", "leave"),
    [
        (DAY.format(10), "has no unit, and was taken as minutes", time(9, 10)),
        (DAY.format("10 min").replace(":00", ""), "8 has no unit", timedelta(hours=9, minutes=10)),
        (DAY.format("10 min,9").replace("service", "service,dwell"), "the same rule", time(9, 10)),
        (
            DAY.format("1h,1").replace("service", "service,priority").replace(",\n", ",,2\n"),
            "higher number",
            time(10),
        ),
    ],
)
def test_a_doubt_about_rules_is_settled_by_its_advice(content, cause, leave):
    _, [message] = attempt(content, rules=True)
    problem, said = attempt(content, **next(options_in(message)))
    assert cause in message and not said
    assert tspmeta.solve(problem.with_rules(speed="60 km/h")).schedule[1].leave == leave


@pytest.mark.parametrize(
    ("content", "rules", "message"),
    [
        ("x,y\n0,0\n3,4", True, "no column has the header of a rule"),
        (DAY.format("1 min") + "Quay,60,10.1,noon,,", True, "line 4, column 'opens' is 'noon'"),
        ("n,x,y,after\na,0,0,\nb,3,4,z", True, "line 3, column 'after': no city is named 'z'"),
        ("n,x,y,after\na,0,0,\nb,3,4,b", True, "line 3.*this stop itself"),
        ("n,x,y,after\na,0,0,\nb,3,4,c\nc,1,1,b", True, "'b'.*'c'"),
        ("x,y,prize\n0,0,3\n1,1,4\n3,4,top", True, "line 4, column 'prize' is 'top'"),
        (DAY.format(""), {"lunch": "opens"}, "rules names 'lunch'"),
        (DAY.format(""), {"opens": "opns"}, "Did you mean 'opens'"),
        (DAY.format(""), "opens", "rules must be True, or a dict"),
        ("from,to,km\na,b,1\nb,a,2", True, "rules cannot be chosen.*edges"),
    ],
)
def test_refusals(read, content, rules, message):
    with pytest.raises(InputError, match=message):
        read(content, rules=rules)


def test_other_columns_are_no_rules(read):
    header = "stop,x,y,open,service,due date,end,visit time,minutes,slot"
    assert len(read(f"{header}\n7,0,0,yes,gold,2030-01-05,A,09:10,5,top-left")) == 1
