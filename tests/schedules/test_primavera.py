from datetime import date

import pytest

import frccp_fast as frccp
from tests.schedules.files import (
    Xer,
    converted,
    earliest_periods,
    likely_hours,
    links,
    p6_days,
    parts,
    saved,
)


@pytest.fixture
def xer():
    xer = Xer()
    xer.resource(1, "Welding", units=2)
    return xer


def test_tasks_links_and_hours(xer, tmp_path):
    xer.resource(2, "Crane", rsrc_type="RT_Equip", rate=200)
    xer.resource(3, "Plate", rsrc_type="RT_Mat")
    xer.task("A", 40, {1: 60, 2: 20, 3: 5000}, task_name='Cut 2"" plate')
    xer.task("B", 24, {1: "22,5"}, task_name="Weld")
    xer.task("M", 0, task_name="Afloat")
    xer.link("A", "B", "SS", 16)
    xer.link("A", "B", "FF", 8)
    xer.link("B", "M", "FS", -8)
    conversion = converted(xer, tmp_path)
    cut, weld, afloat = parts(instance := conversion.instance).values()
    assert (cut.name, cut.min_duration, cut.work) == ('A Cut 2" plate', 5, (72, 80, 80, 104))
    assert cut.shares == {"Welding": 0.75, "Crane": 0.25}
    assert links(weld) == [(cut.name, "SS", 2), (cut.name, "FF", 1)]
    assert isinstance(afloat, frccp.Milestone)
    assert links(afloat) == [("B Weld", "FS", -1)]
    assert instance.calendar == frccp.Calendar("2027-01-04", "day")
    assert instance.periods == 6
    assert instance.resources[0] == frccp.Resource("Welding", 16, 4, 8, costs=(60, 80, 100))
    assert "Hours: 102.5 of 102.5 are planned." in conversion.notes
    assert "Materials and costs, which are not hours, left out on (1)" in str(conversion)


def test_projects_are_linked_and_empty_ones_and_baselines_left_out(xer, tmp_path):
    xer.project(2, "Tug")
    xer.project(3, "Empty")
    xer.project(4, "Ferry - B1", orig_proj_id=1)
    xer.task("A", 16, {1: 16})
    xer.task("B", 8, {1: 8}, proj_id=2)
    xer.task("copy", 16, {1: 16}, proj_id=4)
    xer.link("A", "B")
    xer.link("elsewhere", "A")
    conversion = converted(xer, tmp_path)
    assert [(p.name, p.deadline) for p in conversion.instance.projects] == [
        ("Ferry", 2),
        ("Tug", 3),
    ]
    assert parts(conversion.instance)["B"].links == (frccp.Link("A", project="Ferry"),)
    assert "Hours: 24 of 40 are planned.\n  16 are on baselines" in str(conversion)
    assert "outside the file (1): 'elsewhere -> A'" in str(conversion)


def test_progress(tmp_path):
    xer = Xer(last_recalc_date="2027-01-18 08:00")
    xer.resource(1, "Welding")
    begun = {"act_start_date": "2027-01-14 08:00", "status_code": "TK_Active"}
    xer.task(
        "done", 0, task_type="TT_Task", status_code="TK_Complete", act_end_date="2027-01-15 17:00"
    )
    xer.assign("done", rsrc_id=1, act_reg_qty=70, act_ot_qty=10, remain_qty=0, target_qty=75)
    xer.task("running", 24, **begun, restart_date="2027-01-18 08:00")
    xer.assign("running", rsrc_id=1, act_reg_qty=16, remain_qty=30, target_qty=40)
    xer.task("too early", 8, **begun, restart_date="2027-01-18 08:00")
    xer.task("retained", 8, **begun, restart_date="2027-01-21 08:00")
    xer.task("cured", 8)
    xer.task("follows", 8)
    xer.link("done", "cured", "FS", 16)
    xer.link("running", "follows", "SS", 24)
    xer.link("running", "too early")
    xer.link("running", "retained")
    conversion = converted(xer, tmp_path)
    assert conversion.instance.calendar.start == date(2027, 1, 18)
    assert earliest_periods(conversion.instance) == {
        **{"running": (1, 3), "too early": (1, 1), "retained": (4, 4)},
        **{"cured": (3, 3), "follows": (2, 2)},
    }
    assert "Hours: 30 of 126 are planned.\n  96 are done.\nLinks: 1 of 4" in str(conversion)
    assert "overtaken by progress (1): 'running -> too early'" in str(conversion)


def test_a_finished_schedule_is_an_empty_instance(xer, tmp_path):
    xer.task("A", 8, status_code="TK_Complete")
    conversion = converted(xer, tmp_path)
    assert "No work remains." in conversion.notes
    assert frccp.solve(conversion.instance, moves=10).scores.cost == 0


def test_level_of_effort_and_wbs_summaries_drive_nothing(xer, tmp_path):
    span = {"early_start_date": "2027-01-05 08:00", "early_end_date": "2027-01-08 17:00"}
    xer.task("A", 40, {1: 40})
    xer.task("watch", 32, {1: 8}, task_type="TT_LOE", **span)
    xer.task("manage", 32, {1: 4}, task_type="TT_WBS", **span)
    xer.task("heading", 32, task_type="TT_WBS", **span)
    xer.link("watch", "A")
    conversion = converted(xer, tmp_path)
    assert earliest_periods(conversion.instance) == {"A": (1, 5), "watch": (2, 5), "manage": (2, 5)}
    assert likely_hours(conversion.instance) == {"Welding": 52}
    assert "level-of-effort or summary tasks (1): 'watch -> A'" in str(conversion)


def test_roles_and_hours_without_a_resource(xer, tmp_path):
    xer.add("ROLES", role_id=7, role_name="Fitter")
    xer.add("ROLERATE", role_id=7, cost_per_qty=30)
    xer.task("A", 16, remain_work_qty=48)
    xer.assign("A", role_id=7, remain_qty=48)
    xer.task("B", 8, remain_work_qty=12, remain_equip_qty=3)
    conversion = converted(xer, tmp_path)
    hours = {"Fitter": 48, "Unassigned": 12, "Unassigned equipment": 3}
    assert likely_hours(conversion.instance) == hours
    assert conversion.instance.resources[0] == frccp.Resource(
        "Fitter", 24, 6, 12, costs=(45, 60, 75)
    )
    assert "without a rate, given 30 an hour (2)" in str(conversion)
    assert "without capacity, given enough for their mean load (3)" in str(conversion)


def test_calendars_inherit_holidays_and_limits_change(tmp_path):
    xer = Xer(holidays=["2027-01-06"])
    mornings = p6_days(shifts=[("08:00", "12:00")], holidays=["2027-01-05"])
    xer.add("CALENDAR", clndr_id=2, base_clndr_id=1, clndr_data=mornings)
    xer.resource(1, "Welding", clndr_id=2)
    xer.add("RSRCRATE", rsrc_id=1, max_qty_per_hr=3, start_date="2027-01-11 00:00")
    xer.task("A", 48, {1: 20})
    instance = converted(xer, tmp_path).instance
    assert instance.calendar.holidays == (date(2027, 1, 6),)
    assert instance.resources[0].regular == (4, 0, 4, 4, 12, 12)
    assert converted(xer, tmp_path, unit="week").instance.resources[0].regular == (12, 60)


@pytest.mark.parametrize(
    ("option", "start"), [("Predecessor", 8), ("Successor", 10), ("24Hour", 6)]
)
def test_the_calendar_of_lags(option, start, xer, tmp_path):
    xer.add("CALENDAR", clndr_id=2, clndr_data=p6_days(shifts=[("08:00", "12:00")]))
    xer.add("SCHEDOPTIONS", proj_id=1, sched_calendar_on_relationship_lag=f"rcal_{option}")
    xer.task("A", 40)
    xer.task("B", 4, clndr_id=2)
    xer.link("A", "B", "FS", 16)
    assert earliest_periods(converted(xer, tmp_path).instance)["B"] == (start, start)


@pytest.mark.parametrize(
    ("constraint", "day", "release", "deadline"),
    [
        *[
            ("MSO", "06 08:00", 3, 4),
            ("MANDSTART", "06 08:00", 3, 4),
            ("MSOA", "06 08:00", 3, None),
        ],
        *[("MEO", "07 17:00", 3, 4), ("MANDFIN", "07 17:00", 3, 4), ("MEOA", "07 17:00", 3, None)],
        *[("MSOB", "06 08:00", None, 4), ("MEOB", "10 17:00", None, 5), ("ALAP", "06", None, None)],
    ],
)
def test_constraints(constraint, day, release, deadline, xer, tmp_path):
    xer.task("long", 80)
    xer.task("A", 16, cstr_type=f"CS_{constraint}", cstr_date=f"2027-01-{day}")
    task = parts(converted(xer, tmp_path).instance)["A"]
    assert (task.release, task.deadline) == (release, deadline)


def test_dates_that_contradict_links_become_due_dates(tmp_path):
    xer = Xer(plan_end_date="2027-01-07 17:00")
    xer.task("A", 40)
    xer.task("B", 8, cstr_type="CS_MANDSTART", cstr_date="2027-01-05 08:00")
    xer.task("M", 0, cstr_type2="CS_MEOB", cstr_date2="2027-01-06 17:00")
    xer.link("A", "B")
    xer.link("B", "M")
    conversion = converted(xer, tmp_path)
    (project,) = conversion.instance.projects
    assert (project.due_period, project.deadline) == (4, 6)
    assert [(m.name, m.due, m.deadline) for m in project.milestones] == [
        ("B (due)", 2, None),
        ("M", 3, None),
    ]
    assert project.lateness_price > 0
    assert "made due dates (3): 'B', 'M', 'Ferry'" in str(conversion)


def test_a_required_finish_gives_slack(tmp_path):
    xer = Xer(plan_end_date="2027-01-15 17:00")
    xer.task("A", 8)
    assert converted(xer, tmp_path).instance.periods == 10


def test_a_loop_is_cut_and_named(xer, tmp_path):
    for code, day in (("A", 4), ("B", 5), ("C", 6)):
        xer.task(code, 8, early_start_date=f"2027-01-0{day} 08:00")
    for before, after in ("AB", "BC", "CA", "BB"):
        xer.link(before, after)
    conversion = converted(xer, tmp_path)
    assert earliest_periods(conversion.instance) == {"A": (1, 1), "B": (2, 2), "C": (3, 3)}
    assert "close a loop (2): 'C -> A', 'B -> B'" in str(conversion)


NAMES = {
    "cp1252": ["Rumpf schweißen", "Tür prüfen"],
    "cp1250": ["Spawanie kadłuba", "Montaż śruby", "Próby końcowe"],
    "cp1251": ["Сварка корпуса", "Монтаж гребного винта"],
    "cp1256": ["لحام الهيكل", "تركيب المحرك الرئيسي", "أعمال الدهان والتشطيبات"],
    "gb18030": ["船体焊接工作", "主机安装和调试", "油漆工程的完成"],
    "utf-8": ["Сварка", "Tür"],
    "utf-8-sig": ["Tür"],
    "utf-16": ["Сварка", "Tür"],
}


@pytest.mark.parametrize("encoding", NAMES)
def test_code_pages(encoding, xer, tmp_path):
    for code, name in enumerate(NAMES[encoding]):
        xer.task(code, 8, task_name=name)
    instance = frccp.read_schedule(saved(xer, tmp_path, encoding)).instance
    assert [name[2:] for name in parts(instance)] == NAMES[encoding]


def test_a_named_code_page_and_line_breaks_and_tabs_in_fields(xer, tmp_path):
    xer.task("A", 8, task_name="Gövde\nkaynağı\t2")
    conversion = frccp.read_schedule(saved(xer, tmp_path, "cp1254"), encoding="cp1254")
    assert list(parts(conversion.instance)) == ["A Gövde kaynağı 2"]
