"""Small schedules of our own, written as P6 and Project write theirs."""

import math
import random
from datetime import date

import frccp_fast as frccp

MONDAY = "2027-01-04"


def p6_days(weekdays="23456", shifts=(("08:00", "12:00"), ("13:00", "17:00")), holidays=()):
    """Sunday is 1."""
    hours = "".join(f"(0||{k}(s|{start}|f|{end})())" for k, (start, end) in enumerate(shifts))
    days = "".join(f"\x7f\x7f (0||{d}()({hours if d in weekdays else ''}))" for d in "1234567")
    serials = [(date.fromisoformat(day) - date(1899, 12, 30)).days for day in holidays]
    exceptions = "".join(f"(0||{k}(d|{serial})())" for k, serial in enumerate(serials))
    return f"(0||CalendarData()((0||DaysOfWeek()({days}))(0||Exceptions()({exceptions}))))"


class Xer:
    """One project and one calendar to begin with. An activity's id is its code."""

    suffix = ".xer"

    def __init__(self, holidays=(), **project):
        self.tables = {}
        self.add("CALENDAR", clndr_id=1, clndr_name="Yard", clndr_data=p6_days(holidays=holidays))
        self.project(1, "Ferry", **project)

    def add(self, table, **row):
        self.tables.setdefault(table, []).append(row)

    def project(self, key, name, **more):
        usual = {"clndr_id": 1, "plan_start_date": f"{MONDAY} 08:00"}
        self.add("PROJECT", proj_id=key, proj_short_name=name, **usual | more)

    def resource(self, key, name, units=1, rate=40, **more):
        usual = {"rsrc_type": "RT_Labor", "clndr_id": 1}
        self.add("RSRC", rsrc_id=key, rsrc_name=name, **usual | more)
        rates = {"max_qty_per_hr": units, "cost_per_qty": rate, "start_date": "2020-01-01 00:00"}
        self.add("RSRCRATE", rsrc_rate_id=key, rsrc_id=key, **rates)

    def task(self, code, hours, work=None, **more):
        usual = {"proj_id": 1, "clndr_id": 1, "task_name": "", "status_code": "TK_NotStart"}
        usual |= {"task_type": "TT_Task" if hours else "TT_FinMile", "remain_drtn_hr_cnt": hours}
        self.add("TASK", task_id=code, task_code=code, **usual | more)
        for resource, amount in (work or {}).items():
            self.assign(code, rsrc_id=resource, remain_qty=amount)

    def assign(self, code, **row):
        self.add(
            "TASKRSRC", taskrsrc_id=len(self.tables.get("TASKRSRC", ())) + 1, task_id=code, **row
        )

    def link(self, before, after, kind="FS", lag=0):
        key = len(self.tables.get("TASKPRED", ())) + 1
        row = {"task_id": after, "pred_task_id": before, "pred_type": f"PR_{kind}"}
        self.add("TASKPRED", task_pred_id=key, **row, lag_hr_cnt=lag)

    def text(self):
        lines = ["ERMHDR\t19.12\t2027-01-01\tProject\tadmin\tadmin\tdb\tProject Management\tEUR"]
        for name, rows in self.tables.items():
            columns = list(dict.fromkeys(column for row in rows for column in row))
            lines += [f"%T\t{name}", "\t".join(["%F", *columns])]
            lines += ["\t".join(["%R", *(str(row.get(c, "")) for c in columns)]) for row in rows]
        return "\r\n".join([*lines, "%E", ""])


def tag(name, /, *children, **fields):
    inner = "".join(f"<{key}>{value}</{key}>" for key, value in fields.items())
    return f"<{name}>{inner}{''.join(children)}</{name}>\n"


def after(uid, kind="FS", hours=0, **more):
    fields = {"Type": ["FF", "FS", "SF", "SS"].index(kind), "LinkLag": 600 * hours, "LagFormat": 7}
    return tag("PredecessorLink", PredecessorUID=uid, **fields | more)


class Mspdi:
    """Tasks are numbered from 1, as they are added."""

    suffix = ".xml"

    def __init__(self, *calendar_parts, **fields):
        self.fields = {
            "Title": "Ferry",
            "StartDate": f"{MONDAY}T08:00:00",
            "CalendarUID": 1,
        } | fields
        self.calendars = [tag("Calendar", *calendar_parts, UID=1, Name="Standard")]
        self.tasks, self.resources, self.assignments = [], [], []

    def resource(self, name, *children, **more):
        uid = len(self.resources) + 1
        usual = {"Type": 1, "MaxUnits": 1, "StandardRate": 40}
        self.resources.append(tag("Resource", *children, UID=uid, Name=name, **usual | more))

    def task(self, name, hours, *children, work=None, **more):
        uid = len(self.tasks) + 1
        usual = {"OutlineLevel": 1, "Duration": f"PT{hours}H0M0S"}
        self.tasks.append(tag("Task", *children, UID=uid, ID=uid, Name=name, **usual | more))
        for resource, amount in (work or {}).items():
            self.assign(uid, resource, amount)

    def assign(self, task, resource, hours, **more):
        fields = {"TaskUID": task, "ResourceUID": resource, "Work": f"PT{hours}H0M0S"} | more
        self.assignments.append(tag("Assignment", UID=len(self.assignments) + 1, **fields))

    def element(self):
        groups = ("Calendars", "Tasks", "Resources", "Assignments")
        root = tag("Project", *(tag(g, *getattr(self, g.lower())) for g in groups), **self.fields)
        return root.replace(
            "<Project>", '<Project xmlns="http://schemas.microsoft.com/project">', 1
        )

    def text(self):
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{self.element()}'


def saved(schedule, folder, encoding="utf-8"):
    path = folder / f"schedule{schedule.suffix}"
    path.write_bytes(schedule.text().encode(encoding))
    return path


def converted(schedule, folder, **options):
    return frccp.read_schedule(saved(schedule, folder), **options)


def parts(instance):
    return {x.name: x for p in instance.projects for x in (*p.tasks, *p.milestones)}


def links(part):
    return [(link.task, link.type, link.lag) for link in part.links]


def earliest_plan(instance):
    return frccp.Plan.from_slots(instance, instance.arrays.earliest_slots())


def earliest_periods(instance):
    """Each task's first and last period, if it ends as early as it can, without a pause."""
    lasts = {
        task.name: task.start + len(task.fractions) - 1 for task in earliest_plan(instance).tasks()
    }
    tasks = parts(instance)
    return {
        name: (last + 1 - math.ceil(tasks[name].min_duration), last) for name, last in lasts.items()
    }


def likely_hours(instance):
    hours = dict.fromkeys((resource.name for resource in instance.resources), 0.0)
    for project in instance.projects:
        for task in project.tasks:
            for name, share in task.shares.items():
                hours[name] += share * (task.work[1] + task.work[2]) / 2
    return hours


def random_xer(seed, tasks, trades=4, constrained=0.1):
    """Five calendars, projects that are linked or empty, every kind of link, tasks of hours."""
    rng = random.Random(seed)
    shutdown = [f"2027-02-{day:02}" for day in range(8, 20)]
    xer = Xer(holidays=["2027-01-06", "2027-03-26", "2027-12-24", *shutdown])
    weeks = [("1234567", [("08:00", "16:00")]), ("234567", [("07:00", "17:00")])]
    weeks += [("1234567", [("00:00", "00:00")]), ("2345", [("06:00", "11:00"), ("12:00", "17:00")])]
    for key, (days, shifts) in enumerate(weeks, 2):
        xer.add("CALENDAR", clndr_id=key, clndr_name=f"C{key}", clndr_data=p6_days(days, shifts))
    for key in range(2, 6):
        xer.project(key, f"Hull {key}")
    for key in range(1, trades + 1):
        units = rng.choice([0, 1, 4, 10])
        xer.resource(
            key, f"Trade {key}", units, rng.choice([0, 35, 60]), clndr_id=rng.randint(1, 5)
        )
    reach = max(3, tasks // 25)
    for key in range(1, tasks + 1):
        hours = rng.choice([0, 1, 2, 4, 6, 8, 8, 12, 16, 24, 40, 40, 80, 160])
        chosen = rng.sample(range(1, trades + 1), rng.randint(0, 3)) if hours else []
        more = {
            "proj_id": 1 + 3 * (key - 1) // tasks,
            "clndr_id": rng.choice([1] * 6 + [2, 3, 4, 5]),
        }
        more["task_name"] = rng.choice(["Weld", "Fit", "Paint, 2nd coat", "Test (FAT) 50% + 1"])
        if rng.random() < constrained:
            more["cstr_type"] = "CS_" + rng.choice(["MSO", "MSOA", "MSOB", "MEO", "MEOA", "MEOB"])
            more["cstr_date"] = f"2027-0{rng.randint(1, 4)}-{rng.randint(10, 28)} 08:00"
        xer.task(key, hours, {trade: hours * rng.choice([0.5, 1, 3]) for trade in chosen}, **more)
        for before in {rng.randint(max(1, key - reach), key) for _ in range(2)} - {key}:
            kind = rng.choice(["FS"] * 7 + ["SS", "SS", "FF", "SF"])
            xer.link(before, key, kind, rng.choice([0] * 6 + [4, 8, 40, -8]))
    return xer


def planned_hours(instance, plan):
    """By task, resource and period."""
    tasks = parts(instance)
    return {
        (row.name, resource, period): share * fraction * sum(tasks[row.name].work[1:3]) / 2
        for row in plan.tasks()
        for resource, share in tasks[row.name].shares.items()
        for period, fraction in enumerate(row.fractions, row.start)
        if fraction
    }
