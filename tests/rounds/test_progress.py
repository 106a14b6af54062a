"""What real progress does to tasks, links, milestones and deadlines."""

import dataclasses

import pytest

import frccp_fast as frccp
from frccp_fast import InputError, InputWarning, Link, Milestone, Project, Task
from frccp_fast.files.instance_json import version_needed
from tests.rounds.small import boat, earliest_end, part, replan, rows, task

CHAIN = boat(task("a", 4), task("b", 2, "a"), task("c", 1, "b"), periods=7)
A, B, C = (("boat", name) for name in "abc")


@pytest.mark.parametrize(
    ("row", "hours", "length"),
    [
        ({}, 200, 2),
        ({"done": "75%"}, 100, 1),
        ({"done": 0}, 400, 4),
        ({"done": "50%", "remaining": 500}, 500, 5),
        ({"done": "100%", "remaining": 50}, 50, 1),
        ({"remaining": 300}, 300, 3),
    ],
)
def test_what_remains_of_a_task_keeps_its_pace(row, hours, length):
    made = replan(CHAIN, 3, [{"project": "boat", "task": "a", "done": None, **row}])
    assert (part(made, "a").work, part(made, "a").min_duration) == ((hours,) * 4, length)
    assert (made.behind, made.ahead) == ((A,) * (hours > 200), (A,) * (hours < 200))
    assert version_needed(made.instance) == 1


def test_the_report_counts_progress_as_the_sheet_does():
    [work] = replan(CHAIN, 3).report.this_period
    assert (work.starts, work.done) == (False, 0.75)


def test_a_price_on_change_keeps_the_last_plan():
    instance = boat(Task("a", 400, {"crew": 1}), periods=6)[0]
    start = instance, frccp.Plan.from_fractions(instance, [[0.25, 0, 0.75, 0, 0, 0]])
    free, calm = (replan(start, 2, time_limit=None, moves=2000, change_price=p) for p in (0, 9))
    assert (free.result.scores.cost, calm.plan.fractions[0, 2]) == (pytest.approx(0), 1)


def test_a_third_typed_as_33_percent_costs_no_period():
    made = replan(boat(task("a", 3), periods=3), 2, rows(a="33%"))
    assert (made.missed_deadlines, part(made, "a").work[0]) == ((), 201)


def test_work_out_of_order_goes_on_and_what_follows_waits_for_both():
    made = replan(CHAIN, 3, rows(b="50%"))
    assert made.out_of_order == ((B, A),)
    assert (part(made, "b").after, part(made, "c").after) == ((), ("b", "a"))
    assert part(replan(CHAIN, 3, rows(b="100%")), "c").after == ("a",)


def test_a_task_that_is_only_assumed_to_have_overtaken_is_named():
    with pytest.warns(InputWarning, match="boat / b has no progress"):
        replan(CHAIN, 6, rows(a="80%"))


@pytest.mark.parametrize(
    ("link", "done", "now", "end"),
    [
        (Link("a", "FS", 3), 1, 6, 9),  # a ended in 4, and b waits until 8
        (Link("a", "FS", -1), 0.25, 3, 6),
        (Link("a", "SS", 3), 0.25, 3, 6),  # two more periods of a
        (Link("a", "SS", 3), 0.75, 3, 4),
        (Link("a", "SS", 6), 0.25, 3, 9),
        (Link("a", "FF", 1), 0.25, 3, 6),
        (Link("a", "FF", 5), 1, 6, 9),
        (Link("a", "SF", 5), 0.25, 3, 6),
    ],
)
def test_a_link_counts_from_real_progress(link, done, now, end):
    made = replan(boat(task("a", 4), task("b", 2, link)), now, rows(a=done, b=0))
    assert earliest_end(made, "b") == end


def test_a_waiting_time_counts_from_the_real_end():
    start = boat(task("a", 4), task("b", 2, Link("a", "FS", 3)))
    made = replan(start, 5, [{"project": "boat", "task": "a", "done": 1, "finished_in": 2}])
    assert part(made, "b").release == 6


def test_small_steps_of_progress_add_up_for_a_link():
    made = boat(task("a", 4), task("b", 2, Link("a", "SS")))
    for now, done in enumerate((0.1, 0.2, 0.3), 2):
        made = replan(made, now, [row | {"done_before": 0} for row in rows(a=done, b=0)])
        assert len(part(made, "b").after) == (done < 0.25)


def test_work_ahead_of_its_release_may_go_on():
    start = boat(task("a", 4), task("b", 1), release=6)
    made = replan(start, 3, rows(a=0.5))
    assert (earliest_end(made, "a"), earliest_end(made, "b")) == (4, 6)


def test_a_milestone_follows_from_its_links_unless_it_has_a_row():
    afloat = Milestone("afloat", ["a"], due=2, lateness_price=1000)
    start = boat(task("a", 2), task("b", 1, Link("afloat", lag=2)), milestones=[afloat])
    reached, waiting = replan(start, 4), replan(start, 4, rows(afloat=0))
    assert (reached.instance.milestone_keys, earliest_end(reached, "b")) == ((), 5)
    assert (waiting.result.lateness_cost, earliest_end(waiting, "b")) == (2000, 7)
    assert replan(start, 4, rows(a=0.5), time_limit=None, moves=2000).result.lateness_cost == 2000
    assert not replan(start, 2, rows(afloat=1)).instance.milestone_keys


def test_a_deadline_moves_as_little_as_it_can_and_comes_back():
    instance, plan = CHAIN
    other = Project("tug", [task("x", 1, release=6)])
    late = replan((instance.replace(projects=[*instance.projects, other]), plan), 3, rows(a=0))
    assert late.missed_deadlines == (("boat", "", 7, 9, ("a", "b", "c")),)
    assert [project.deadline for project in late.instance.projects] == [9, 7]
    assert late.added == (("tug", "x"),)
    assert replan(late, 4).missed_deadlines[0].periods_late == 2
    caught_up = replan(late, 4, rows(a=0.75))
    assert (caught_up.missed_deadlines, caught_up.instance.projects[0].deadline) == ((), 7)


def test_own_deadlines_are_named_on_the_page(tmp_path):
    start = boat(task("a", 2, deadline=2), milestones=[Milestone("<m>", ["a"], deadline=3)])
    made = replan(start, 4, rows(a=0))
    assert [(m.name, m.periods_late) for m in made.missed_deadlines] == [("a", 3), ("<m>", 2)]
    made.report.write(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "2 deadlines can no longer hold" in page
    assert "<m>" not in page


def test_work_may_be_left_after_the_horizon_and_none_at_its_end(tmp_path):
    assert replan(CHAIN, 9, rows(c=0.5)).missed_deadlines[0].earliest == 9
    done = replan(CHAIN, 7, rows(c=1))
    assert (done.instance.projects, done.finished) == ((), (A, B, C))
    assert len(done.write(tmp_path)) == 3
    with pytest.raises(InputError, match="no work is left"):
        replan(CHAIN, 9)


def test_done_is_a_part_of_the_instances_task_unless_the_table_has_done_before():
    first = replan(CHAIN, 3)
    with pytest.warns(InputWarning, match="work that was left"):
        assert part(replan(first, 4, rows(a=0.75)), "a").work[0] == 50
    assert part(replan(first, 4, [rows(a=0.75)[0] | {"done_before": 0.5}]), "a").work[0] == 100
    assert part(replan((CHAIN[0], first.plan), 4, rows(a=0.75)), "a").work[0] == 100


def test_grown_scope_carries_over_until_the_estimate_changes():
    first = replan(CHAIN, 3, [{"project": "boat", "task": "a", "remaining": 400}])
    for instance in (first.instance, first.instance.replace(name="renamed"), CHAIN[0]):
        assert part(replan((instance, first.plan), 4), "a").work[0] == 300
    anew = boat(Task("a", 800, {"crew": 1}, 4))[0]
    assert part(replan((anew, first.plan), 4), "a").work[0] == 300
    [project] = first.instance.projects
    tasks = [project.tasks[0].replace(work=600), task("extra", 1)]
    edited = first.instance.replace(projects=[project.replace(tasks=tasks)])
    with pytest.warns(InputWarning, match="no longer in the instance"):
        second = replan((edited, first.plan), 4, rows(b=0))
    assert part(second, "a").work[0] == 450
    assert (second.added, second.removed) == ((("boat", "extra"),), (B, C))


def test_a_finished_task_may_stay_in_the_table_and_only_the_whole_instance_reopens_it():
    first = replan(CHAIN, 5)
    assert replan(first, 6, rows(a=1), pinned=[B]).finished == ()
    with pytest.raises(InputError, match="finished in an earlier round"):
        replan(first, 6, rows(a=0.9))
    assert part(replan((CHAIN[0], first.plan), 5, rows(a=0.9)), "a").work[0] == 40


def test_files_that_do_not_belong_together_are_refused():
    third, fourth = replan(CHAIN, 3), replan(CHAIN, 4)
    damaged = {**third.plan.record["round"], "orders": [["crew", "hired", 4]]}
    dated = boat(task("a", 4), calendar=frccp.Calendar("2027-01-04", "week"))
    shifted = dated[0].replace(calendar=frccp.Calendar("2027-01-11", "week"))
    for start, now, words in [
        (fourth, 3, "the last round was in period 4"),
        ((third.instance, fourth.plan), 5, "the same round"),
        ((boat(task("x", 1))[0], CHAIN[1]), 2, "none of the instance's tasks"),
        ((third.instance, dataclasses.replace(third.plan, record={"round": damaged})), 4, "orders"),
        ((shifted, replan(dated, "2027-W02").plan), 3, "calendar's start"),
    ]:
        with pytest.raises(InputError, match=words):
            replan(start, now)
