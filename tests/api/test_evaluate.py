"""`amble evaluate`, run on tracks whose figures can be worked out by hand."""

import json
import math
import subprocess
from xml.etree import ElementTree

import pytest
from harness import box, floor, program

SVG = "{http://www.w3.org/2000/svg}"


def track(name, start, end, bulge=0.0, samples=21):
    """Rows of id, time, x and y, 0.4 s apart, on an arc that strays `bulge` metres in y."""
    for i in range(samples):
        share = i / (samples - 1)
        x, y = (a + (b - a) * share for a, b in zip(start, end))
        yield name, round(0.4 * i, 1), x, y + bulge * math.sin(math.pi * share)


def table(*tracks, header="id,time,x,y"):
    return "\n".join([header] + [",".join(map(str, row)) for rows in tracks for row in rows])


def run(text, *flags):
    return subprocess.run([program(), "evaluate", *flags, "-"], input=text, text=True, capture_output=True)


def evaluate(text, *flags):
    done = run(text, "--json", *flags)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("east", [0, 4_500_000])
def test_an_undisturbed_agent_walks_the_straight_line(east):
    report = evaluate(
        table(track("a", (east, 0), (east + 10, 0), bulge=1), track("sits", (east, 9), (east, 9)))
    )
    (trip,) = report["trips"]
    assert (report["tracks"], report["left_out"]["too_short"], trip["arrived"]) == (2, 1, True)
    # The mean height of a sine's arch is 2 / pi.
    assert report["straight"]["mean_gap"] == pytest.approx(2 / math.pi, abs=0.02)
    assert trip["amble"]["cost"] == pytest.approx(trip["straight"]["cost"], abs=1)


def test_the_agent_gives_way_to_the_recorded_people():
    report = evaluate(table(track("a", (0, 0), (10, 0), bulge=0.7), track("b", (10, -0.1), (0, -0.1))))
    trip = report["trips"][0]
    assert trip["person"]["closest"] == pytest.approx(0.8, abs=0.01)
    assert trip["straight"]["closest"] == pytest.approx(0.1, abs=0.01)
    assert trip["amble"]["closest"] > 0.48
    assert trip["amble"]["cost"] < trip["straight"]["cost"]


def test_people_who_came_at_another_time_are_not_met():
    later = [(name, time + 100, x, y) for name, time, x, y in track("b", (10, 0), (0, 0))]
    for trip in evaluate(table(track("a", (0, 0), (10, 0)), later))["trips"]:
        assert trip["amble"]["closest"] is None and trip["amble"]["cost"] < 4


def test_frames_and_scale_give_the_same_as_seconds_and_metres():
    rows = list(track("1", (0, 0), (10, 0), bulge=1))
    frames = "\n".join(f"{round(time * 10)} {name} {x * 4} {y * 4}" for name, time, x, y in rows)
    assert evaluate(frames, "--frame-rate", "10", "--scale", "0.25") == evaluate(table(rows))


def test_the_agent_walks_round_the_worlds_obstacles(tmp_path):
    world = tmp_path / "world.json"
    world.write_text(json.dumps(floor(-3, -6, 13, 6, box("kiosk", 5, -1, 1, 4))))
    report = evaluate(table(track("a", (0, 0), (10, 0), bulge=1.4)), "--world", world)
    assert report["amble"]["mean_gap"] < 0.25 < 0.8 < report["straight"]["mean_gap"]


def test_tracks_of_one_trip_give_the_matrix_and_the_odd_one_out():
    offsets = {"a": 0, "b": 0.1, "c": -0.1, "d": 0.2, "e": -0.2, "f": 0, "odd": 3}
    tracks = [track(name, (0, y), (10, y)) for name, y in offsets.items()]
    report = evaluate(table(*tracks), "--same-trip", "--points", "0")
    assert report["paths"] == [*offsets, "(amble)"]
    for row, first in zip(report["costs"], offsets.values()):
        assert row[:-1] == pytest.approx([21 * abs(first - y) for y in offsets.values()], abs=1e-3)
    assert (report["anova"]["df_between"], report["anova"]["df_within"]) == (7, 56)
    assert [pair["p"] < 0.05 for pair in report["tukey"]] == [
        "odd" in (p["a"], p["b"]) for p in report["tukey"]
    ]


def test_a_given_matrix_is_tested():
    done = run(",a,b,c,d\na,0,1,2,9\nb,1,0,2,8\nc,2,2,0,10\nd,9,8,10,0\n", "--matrix")
    assert "F(3, 12) = 0.789, p = 0.523" in done.stdout and done.stdout.endswith("  none\n")


@pytest.mark.parametrize("flags, agents_drawn", [((), 2), (("--same-trip",), 1)])
def test_the_drawing_is_svg_whatever_the_names(tmp_path, flags, agents_drawn):
    text = table(track("<b>&\x01é", (0, 0), (10, 0), bulge=1), track("c", (0, -1), (10, -1)))
    evaluate(text, "--svg", tmp_path / "out.svg", *flags)
    drawing = ElementTree.parse(tmp_path / "out.svg")
    kinds = [line.get("class") for line in drawing.iter(SVG + "polyline")]
    assert (kinds.count("person"), kinds.count("amble")) == (2, agents_drawn)
    assert flags or any(label.text.startswith("<b>&?é") for label in drawing.iter(SVG + "text"))


@pytest.mark.parametrize(
    "text, flags, cause",
    [
        ("id,time,x,y\n1,0,zero,0", (), 'line 2: x is "zero"'),
        (table(track("a", (0, 0), (1, 0))), (), "less than --min-distance"),
        (table(track("a", (0, 0), (200, 0))), (), "--scale and --frame-rate"),
        (table(track("a", (0, 0), (9000, 0))), (), "is --scale right"),
        (table(track("a", (0, 0), (9, 0)), track("b", (9, 0), (0, 0))), ("--same-trip",), "not of one trip"),
        (table(track("a", (0, 0), (9, 0))), ("--world", "/no/such.json"), "/no/such.json: No such file"),
        (table(track("a", (0, 0), (9, 0))), ("--svg", "/no/such.svg"), "/no/such.svg: No such file"),
        ("", ("--matrix", "--same-trip"), "does not go with"),
    ],
    ids=range(8),
)
def test_failures_name_their_cause(text, flags, cause):
    done = run(text, *flags)
    assert done.returncode in (1, 2) and done.stdout == "" and cause in done.stderr
