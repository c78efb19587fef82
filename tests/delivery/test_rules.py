import json
import math
from itertools import islice

import pytest

import tspdkit as tk
from conftest import ROOT
from delivery_oracle import orders, timed, tiny_day
from tspdkit.problems.delivery import DeliverySolution, Step

LINE = [[0, 0], [10, 0], [20, 0], [30, 0]]
ANY_TIME = [0, math.inf]
PLAN = "launch 2, drive 1, serve 1, recover 2, drive 3, serve 3, drive 0"


def on_a_line(**options):
    return tk.create(LINE, **{"problem": "delivery", "drones": 1, "demand": [0, 1, 2, 3]} | options)


def written(*trucks, unserved=()):
    def step(action, node, start=None):
        return Step(action, int(node), start and float(start))

    steps = (tuple(step(*words.split()) for words in truck.split(",")) for truck in trucks)
    return DeliverySolution(tuple(steps), unserved)


def window(node, opens, closes):
    return {"windows": [[opens, closes] if each == node else ANY_TIME for each in range(4)]}


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ({}, 65),  # the drone takes 10 + 5, and the truck 20 + 30 more
        ({"launch": 1, "recovery": 2, "drone_service": 3}, 71),
        ({"service": [0, 7, 50, 1]}, 68),
        (window(2, 14, 14), 69),
        (window(0, 100, 165), 65),
        ({"objective": "cost", "truck_cost": 2}, 121.5),
    ],
)
def test_a_plan_costs_what_it_does_by_hand(options, cost):
    assert on_a_line(**options).evaluate(written(PLAN)) == pytest.approx(cost)


@pytest.mark.parametrize(
    ("options", "plan", "fault"),
    [
        ({"endurance": 14}, PLAN, r"step 4 \(recover 2\).*away for 15.*lasts 14"),
        ({"payload": 1}, PLAN, "step 1 .*over the payload"),
        ({"flyable": [1, 1, 0, 1]}, PLAN, "step 1 .*does not accept"),
        ({"capacity": 5}, PLAN, "step 6 .*above the capacity"),
        ({"shift": 64}, PLAN, "truck 1 is done at 65, after the shift"),
        ({"open_routes": True}, PLAN, "step 7 .*ends at a customer"),
        ({"rules": "sacramento"}, PLAN, "step 4 .*recover, launch, serve"),
        (window(0, 0, 64), PLAN, "after the depot closes"),
        (window(2, 0, 9), PLAN, "drone delivers at 10"),
        (window(3, 0, 34), PLAN, "step 6 .*service starts at 35"),
        (window(1, 12, 20), "drive 1, serve 1 11", "step 2 .*only opens at 12"),
        ({}, "drive 1, serve 1 9", "step 2 .*only free at 10"),
        ({}, "launch 2, drive 1, recover 2 14", "step 3 .*only back at 15"),
        ({}, "launch 2, recover 2", "step 2 .*later stop"),
        ({}, "launch 2, launch 3", "step 2 .*no drone is aboard"),
        ({}, "drive 1, recover 2", "step 2 .*no drone of this truck"),
        ({}, "drive 1, drive 2", "step 2 .*without serving"),
        ({}, "drive 1, serve 2", "step 2 .*is at node 1"),
        ({}, "drive 1, serve 1, launch 1", "step 3 .*twice"),
        ({}, "drive 1, serve 1, drive 0, drive 2", "step 4 .*one trip"),
        ({}, "drive 4", "step 1 .*from 0 to 3"),
        ({}, "drive 1, serve 1", "does not return"),
        ({}, "launch 2, drive 1, serve 1, drive 0", "does not recover"),
        ({}, "drive 1, serve 1, drive 0", "customer 2 is neither served"),
    ],
)
def test_a_broken_rule_is_named_with_its_step(options, plan, fault):
    with pytest.raises(tk.InvalidSolution, match=fault):
        on_a_line(**options).evaluate(written(plan))


def test_there_are_no_more_trucks_than_the_day_has():
    plan = written("drive 1, serve 1, drive 0", "drive 2, serve 2, drive 0", unserved=(3,))
    assert on_a_line(vehicles=2).evaluate(plan) == 40
    with pytest.raises(tk.InvalidSolution, match="2 trucks are at work"):
        on_a_line().evaluate(plan)


@pytest.mark.parametrize("seed", range(20))
def test_the_evaluator_accepts_just_the_orders_that_can_be_timed(seed):
    day = {key: value for key, value in tiny_day(seed, 3).items() if key != "capacity"}
    day.pop("rules", None)  # under which a drone's landing is not the driver's step
    instance = tk.create(**day)
    for steps in islice(orders(day), 0, None, 5):
        unserved = tuple({1, 2, 3} - {node for _, node in steps})
        if found := timed(day, steps):
            trip = tuple(Step(*step, start) for step, start in zip(steps, found[2], strict=True))
            cost = instance.evaluate(DeliverySolution((trip,), unserved))
            assert cost == pytest.approx(found[day["objective"] == "cost"])
        else:
            with pytest.raises(tk.InvalidSolution):
                instance.evaluate(DeliverySolution((tuple(Step(*s) for s in steps),), unserved))


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"capacity": 2.5}, "too heavy"),
        (window(3, 0, 5), "window out of reach"),
        ({"shift": 45, "drones": 0}, "day too short"),
        ({"capacity": 3, "vehicles": 1}, "not enough trucks"),
    ],
)
def test_a_day_that_cannot_be_met_says_who_is_left_out_and_why(options, reason):
    result = tk.solve(on_a_line(**options), iterations=500)
    assert result.to_json()["unserved"] == [3]
    assert reason in result.details["reasons"][0]


def test_the_example_day_is_inferred_solved_and_checked(command, tmp_path):
    day, plan = ROOT / "data/examples/day.csv", tmp_path / "plan.json"
    options = ["--vehicles", 2, "--drones", 2, "--payload", 2.5, "--truck-speed", 30]
    solved = command("solve", day, *options, "--iterations", 2000, "--json")
    (record,) = solved.records
    plan.write_text(solved.out)
    assert (record["problem"], record["unserved"]) == ("delivery", [])
    assert command("check", day, plan, *options).status == 0
    record["trucks"][0][-1]["start"] = 0
    plan.write_text(json.dumps(record))
    checked = command("check", day, plan, *options)
    assert checked.status == 1
    assert f"truck 1, step {len(record['trucks'][0])}" in checked.out + checked.err


@pytest.mark.parametrize(
    ("name", "options", "best"),
    [
        ("sacramento/6.5.1.txt", {}, 1.09821),
        ("mfstsp/20170608T121944818056", {"drone_type": 101, "drones": 1}, 1048.716531),
        ("mfstsp/20170608T121944818056", {"drone_type": 101, "drones": 2}, 993.152066),
        ("solomon/C101.txt", {}, 827.3),
    ],
)
def test_published_optima_are_met(public_data, name, options, best):
    day = tk.read(public_data / name, **options)
    assert tk.solve(day, iterations=10_000).cost == pytest.approx(best, rel=1e-5)
