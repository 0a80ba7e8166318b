"""No message says more than is known, and nothing that was asked for is dropped in silence."""

import json

import pytest

HEADINGS = "Length,Width,Qty\n"


@pytest.mark.parametrize(("kind", "height", "count"), [("spp", 30, 3), ("kp", 10, 1)])
def test_a_plan_does_not_choose_its_problem(cli, file, kind, height, count):
    parts = [{"type": 0, "x": 0, "y": 10 * n, "width": 20, "height": 10} for n in range(count)]
    plan = {"problem": kind, "sheets": [{"width": 20, "height": height, "placements": parts}]}
    words = "check", file(HEADINGS + "20,10,3"), file(json.dumps(plan), "p.json"), "--sheet=20x10"
    assert f"a plan for {kind}, not bpp" in cli(*words, status=1).stderr
    cli(*words, "--problem", kind)


@pytest.mark.parametrize(
    ("rows", "options", "said"),
    [
        ("1000,1000,1001", "--roll 1000 --kerf 0.001", "at most 1000000000 steps of 0.001"),
        ("9,10,1\n11,10,1", "--roll 10 --stages 1 --first-cut horizontal", "along the roll"),
    ],
)
def test_a_roll_is_never_used_up(cli, file, rows, options, said):
    done = cli(file(HEADINGS + rows), *options.split(), "--time-limit", 1, status=1)
    assert said in " ".join(done.stdout.split()) and "used up" not in done.stdout


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        (HEADINGS + "500,800,1", "--roll 1050 --roll 1600", "--roll 1600 is used, and not 1050"),
        (HEADINGS + "400,300,1", "--sheet 2440x1220::45 --sheet 450x320:1", "320 has no price"),
        ("Width,Height,Qty\n500,800,10", "--roll 1050", '"Width" along the roll'),
        ("Width,Height,Qty\n500,800,10", "--roll 1050", "takes 4000, which saves 1000"),
        ("Length,Width,Priority\n9,8,1\n7,6,2", "--sheet 20x20", '"Priority" is not honoured'),
        ("Length,Mitre\n900,45\n700,90", "--bar 6000", '"Mitre" is not honoured'),
    ],
)  # fmt: skip
def test_notices(cli, file, content, options, said):
    assert said in cli(file(content), *options.split()).stderr


def test_a_price_may_equal_an_area(cli, file):
    done = cli(file(HEADINGS + "2,2,1"), "--sheet", "10x10:1:100", "--sheet", "5x5::1")
    assert "no price" not in done.stderr
