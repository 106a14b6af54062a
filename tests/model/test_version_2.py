"""Links, milestones, due dates and limits: worked examples, messages, files and what stays."""

import copy
import dataclasses
import json
import pickle

import pytest

import frccp_fast as frccp
from frccp_fast import InputError, Instance, Link, Milestone, Plan, Project, Resource, Task
from frccp_fast.files.instance_json import instance_from_dict, instance_to_dict
from frccp_fast.model.dates import deadlines_unchecked
from frccp_fast.model.plan import PlannedTask
from frccp_fast.model.tiers import unmet_hours

DOCUMENT = json.loads("""{"format": "frccp-instance", "version": 2, "periods": 30,
 "calendar": {"start": "2027-01-04", "unit": "week"},
 "resources": [{"name": "dock", "regular": 168, "subcontracted": 0, "costs": {"unmet": 5000}},
               {"name": "paint", "regular": 80, "costs": {"subcontracted": 80}}],
 "projects": [
  {"name": "ferry", "due": 12, "lateness_price": 20000, "tasks": [
    {"name": "blast", "work": 300, "min_duration": 4, "shares": {"paint": 0.5, "dock": 0.5}},
    {"name": "coat", "work": 200, "min_duration": 3, "shares": {"paint": 1}, "after": [
      {"task": "blast", "type": "SS", "lag": 2}, {"task": "blast", "type": "FF", "lag": 1}]}],
   "milestones": [
    {"name": "afloat", "after": ["coat"], "deadline": 14, "due": 10, "lateness_price": 5000}]},
  {"name": "tug", "tasks": [{"name": "dock", "work": 40, "shares": {"dock": 1},
    "after": [{"project": "ferry", "task": "afloat"}]}]}]}""")
SHOP = Resource("shop", 10, costs=(1, 2, 3))


def read(old="", new=""):
    text = json.dumps(DOCUMENT)
    assert old in text
    return instance_from_dict(json.loads(text.replace(old, new, 1)))


def plan_of(blast, coat, dock):
    rows = ("ferry", "blast", *blast), ("ferry", "coat", *coat), ("tug", "dock", *dock)
    return Plan.from_tasks([PlannedTask(*row) for row in rows])


def test_lateness_is_part_of_both_costs_and_of_no_robustness():
    plan = plan_of((1, [0.25] * 4), (11, [1 / 3] * 3), (14, [1]))
    assert frccp.score(read(), plan) == pytest.approx((20000 + 3 * 5000, 35000, 1, 1))


def test_hours_beyond_all_tiers_are_unmet_at_their_price():
    instance = read('"work": 40', '"work": 170')
    plan = plan_of((1, [0.25] * 4), (5, [1 / 3] * 3), (8, [1]))
    assert frccp.score(instance, plan).cost == pytest.approx(2 * 5000)
    unmet = unmet_hours(instance.arrays, frccp.Scorer(instance).measures(plan).workload)
    assert unmet[0, 7].tolist() == [2] * 4
    assert unmet.sum() == 8
    assert instance.arrays.prices.tolist() == [[5000] * 3, [800, 800, 80]]


@pytest.mark.parametrize(
    ("blast", "coat", "dock", "words"),
    [
        ((1, [0.2] * 5), (3, [0.2] * 5), 9, r"link SS\+2 from 'blast': it starts in period 3 "),
        ((1, [0.25] * 2 + [0.1] * 5), (3, [1 / 3] * 3), 9, r"FF\+1 .* last 33% .* period 8 \(2"),
        ((1, [0.25] * 4), (5, [1 / 3] * 3), 7, "'afloat' of project 'ferry' is reached at the end"),
        ((1, [0.25] * 4), (13, [1 / 3] * 3), 20, r"milestone 'afloat' .* period 14 \(2027-W14\)"),
    ],
)
def test_a_broken_link_or_milestone_is_named(blast, coat, dock, words):
    with pytest.raises(InputError, match=words):
        frccp.check_plan(read(), plan_of(blast, coat, (dock, [1])))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"SS"', '"SX"', "task 'coat': the link from 'blast': type must be FS, SS, FF or SF"),
        ('"lag": 2', '"lag": 1.5', "lag must be a whole number"),
        ('"lag": 2', '"lags": 2', "did you mean 'lag'"),
        ('"task": "blast", ', "", "lacks its 'task'"),
        ('"project": "ferry"', '"project": "Ferry"', "task 'dock': .* did you mean 'ferry'"),
        ('"task": "afloat"', '"task": "float"', "in project 'ferry': .* did you mean 'afloat'"),
        ('["coat"]', '["cot"]', "milestone 'afloat': unknown predecessor 'cot'"),
        ('["coat"]', '[{"project": "tug", "task": "dock"}]', r"dock -> afloat \[ferry\] -> dock"),
        ('"name": "afloat"', '"name": "coat"', "a task and a milestone are named 'coat'"),
        ('"due": 12, ', "", "'ferry': it has a lateness_price but no due"),
        ('"due": 12', '"due": "2027-02-30"', "project 'ferry': due: there is no such date"),
        ('"due": 10', '"due": "2026-06-01"', "milestone 'afloat': due .* before the first period"),
        ('"subcontracted": 0, ', "", "'dock': costs lack a price for subcontracted"),
        ('"subcontracted": 0', '"subcontracted": [0, null]', "'dock': costs lack a price"),
        ('"regular": 80', '"regular": 80, "subcontracted": [1]', "lists 1 numbers for 30"),
        ('"unmet": 5000', '"unmet": 5, "hired": 6', "unmet price, 5, is below the hired price"),
    ],
)
def test_a_fault_is_named(old, new, words):
    with pytest.raises(InputError, match=words):
        read(old, new)


def test_dates_stand_wherever_periods_may_and_are_written_as_numbers():
    dated = copy.deepcopy(DOCUMENT) | {"periods": "2027-W30"}
    dated["projects"][0] |= {"release": "2027-01-04", "due": "2027-03-24"}
    dated["projects"][0]["milestones"][0] |= {"deadline": "2027-W14", "due": "2027-W10"}
    assert instance_to_dict(instance_from_dict(dated)) == instance_to_dict(read())
    with pytest.raises(InputError, match=r"periods is the date 2027-W30, but .* no calendar"):
        instance_from_dict(dated | {"calendar": None})


def test_impossible_dates_name_the_chain_and_the_deadline_that_would_do():
    with pytest.raises(InputError) as caught:
        read('"name": "ferry", ', '"name": "ferry", "release": 4, "deadline": 30, ').replace(
            periods=8
        )
    assert str(caught.value) == (
        "project 'tug': the end of the horizon, period 8 (2027-W08), cannot be met: the earliest "
        "possible end of task 'dock' is period 9 (2027-W09). The critical chain, from the release "
        "of project 'ferry' in period 4 (2027-W04), is blast [ferry] -> (SS+2) coat [ferry] -> "
        "afloat [ferry] -> dock. The earliest deadline that would do is period 9 (2027-W09). "
        "Move it there, or shorten the chain"
    )


def test_an_impossible_instance_can_be_held_to_be_mended():
    with deadlines_unchecked():
        held = read('"name": "tug"', '"name": "tug", "deadline": 2')
    assert held.earliest_ends == {"ferry": 5, "tug": 6}
    with pytest.raises(InputError, match=r"project's deadline, period 2 .* cannot be met"):
        frccp.solve(held)
    assert held.replace(projects=[p.replace(deadline=None) for p in held.projects]) == read()


def test_a_deadline_given_on_reading_replaces_an_impossible_one(tmp_path):
    (path := tmp_path / "tight.json").write_text(json.dumps(DOCUMENT | {"periods": 4}), "utf-8")
    assert frccp.read(path, deadline=6).earliest_ends == {"ferry": 5, "tug": 6}
    with pytest.raises(InputError, match=r"tight\.json: .* period 5 .* cannot be met"):
        frccp.read(path, deadline=5)


def test_a_task_stretches_between_an_early_start_and_a_late_finish():
    tasks = [
        Task("long", 0, min_duration=6),
        Task("watch", 0, min_duration=2.5, after=[Link("long", "FF")]),
        Task("follow", 0, after=[Link("watch", "SS", 2)], deadline=3),
    ]
    instance = Instance(6, [SHOP], [Project("p", tasks)])
    plan = frccp.check_plan(instance, Plan.from_slots(instance, instance.arrays.earliest_slots()))
    assert plan.fractions[1] == pytest.approx([0.4, 0.4, 0, 0, 0, 0.2])


def test_what_needs_nothing_new_is_version_1():
    after = ["a", Link("a"), {"task": "a", "type": "fs", "lag": 0}, Link("a", project="p")]
    project = Project("p", [Task("a", 0), Task("b", 0, after=after)], deadline=4, due=None)
    instance = Instance(5, [SHOP.replace(subcontracted=[None] * 5)], [project])
    assert instance_to_dict(instance)["version"] == 1
    assert project.tasks[1].after == ("a",) * 4
    assert (project.due(3), project.due(9), tuple(SHOP.costs)) == (3, 4, (1, 2, 3))
    for changes in (
        {"calendar": frccp.Calendar("2027-01-04")},
        {"resources": [SHOP.replace(costs={"subcontracted": 3})]},
        {"resources": [SHOP.replace(unmet_price=3)]},
        {"resources": [SHOP.replace(subcontracted=[1, None, 0, 0, 0])]},
        {"projects": [project.replace(due=2)]},
        {"projects": [project.replace(milestones=[Milestone("m")])]},
    ):
        document = json.loads(
            json.dumps(instance_to_dict(instance.replace(**changes)), allow_nan=False)
        )
        assert document["version"] == 2
        assert instance_from_dict(document) == instance.replace(**changes)


def test_copies_keep_what_they_do_not_change():
    instance = read()
    ferry, dock = instance.projects[0], instance.resources[0]
    assert dataclasses.replace(ferry, release=2).due_period == 12
    assert ferry.replace(due=None, lateness_price=0).due_period is None
    assert dock.replace(costs=(1, 2, 3)).unmet_price == 5000
    assert pickle.loads(pickle.dumps(instance)) == instance


def test_free_unmet_hours_are_warned_of():
    with pytest.warns(frccp.InputWarning, match="'dock': unmet hours cost nothing"):
        Instance(1, [Resource("dock", 1, subcontracted=0, costs={})], [])
