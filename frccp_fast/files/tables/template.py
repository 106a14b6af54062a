"""A small filled-in workbook to start from."""

from frccp_fast.files.cells import write_workbook
from frccp_fast.files.tables.layout import schema
from frccp_fast.files.tables.writing import sheets_of
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Project, Resource, Task
from frccp_fast.support.atomic import PathLike

_GUIDE = [
    ("", "", "Type your own rows over the example, save, and run: frccp check FILE.xlsx"),
    ("", "", "Time is counted in periods, such as weeks, from 1. Work and capacity are in hours."),
    ("", "", "For dates, type them in place of periods: 2027-02-01, or the week 2027-W05."),
    ("", "", "You may use formulas. Put # in front of the name of a column or sheet of your own."),
    (),
    ("tasks", "project, task", "A project from the projects sheet, and a name unique within it."),
    ("", "work_min, work_max", "The least and the most hours that the task could take."),
    ("", "work_low, work_high", "The likeliest range. They may be equal, or both empty."),
    ("", "min_duration", "The fewest periods that it takes, however many work on it. Empty is 1."),
    ("", "after", "Tasks or milestones that must end first, as in: Design; Cutting"),
    ("", "", "With a type and a lag: Design SS+1. In another project: Tank / Design"),
    ("", "resources", "Who does the work: welding, or with shares: welding 70%; fitting 30%"),
    ("", "", "A task without work and resources is a waiting time."),
    ("", "release, deadline", "The task's own first and last period, if it has any."),
    (),
    ("milestones", "project, milestone, after", "A moment without work, such as a launch."),
    ("", "the others", "As for a project. The sheet may stay empty."),
    (),
    ("resources", "regular", "Hours in each period at no extra cost."),
    ("", "overtime, hired", "Extra hours that can be had in each period. Empty is 0."),
    ("", "subcontracted", "The most hours in each period; 0 for none. Empty is no limit."),
    ("", "the three costs", "The price of one extra hour, where there are such hours."),
    ("", "unmet_cost", "For an hour that nobody can do. Empty is ten times the highest price."),
    (),
    ("projects", "release, deadline", "The first and last period in which it may be worked on."),
    ("", "due, lateness_price", "A date that may be missed, and the price of each period late."),
    (),
    ("capacity", "resource", "One whose hours differ from the usual for a while, or All."),
    ("", "period, until", "When: one period, or the first and the last."),
    ("", "closed", "Yes for a shutdown: no regular hours, overtime, hiring or subcontracting."),
    ("", "the four hours", "The hours in each of those periods. An empty cell keeps the usual."),
    (),
    ("instance", "periods", "The last period of the plan. Empty is the latest deadline."),
    ("", "start, unit", "The first day of period 1, and day, week or month. They give dates."),
    ("", "hours_per_day", "For work that is given in days, as in: 5 d. Empty is 8."),
]  # fmt: skip


def example() -> Instance:
    """Two orders in a workshop, which between them use the usual columns."""
    welding_hours = [80 if period == 5 else 120 for period in range(1, 11)]
    resources = [
        Resource("engineering", 60, 10, costs=(70, 85, 120)),
        Resource("welding", welding_hours, 20, 40, costs=(50, 65, 90)),
        Resource("fitting", 80, 12, 32, costs=(48, 60, 85)),
    ]
    tank = [
        Task("Design", (70, 80, 90, 120), {"engineering": 1}, 2),
        Task("Shell", (320, 360, 420, 520), {"welding": 0.8, "fitting": 0.2}, 2, ["Design"]),
        Task("Coating dries", 0, None, 1, ["Shell"]),
        Task("Pipework", (120, 150, 150, 210), {"fitting": 1}, 1.5, ["Design"], release=4),
        Task("Leak test", 24, {"fitting": 1}, 1, ["Coating dries", "Pipework"]),
    ]
    bridge = [
        Task("Design", (110, 130, 150, 190), {"engineering": 1}, 2, deadline=5),
        Task("Girders", (300, 340, 380, 480), {"welding": 1}, 3, ["Design"]),
        Task("Assembly", (140, 160, 190, 240), {"fitting": 0.7, "welding": 0.3}, 2, ["Girders"]),
    ]
    return Instance(10, resources, [Project("Tank", tank, 1, 8), Project("Bridge", bridge, 2, 10)])


def write_template(path: PathLike) -> None:
    # With no name column, the instance is called after the file, and so after each copy of it.
    titles = ("format", "version", "periods", "start", "unit", "hours_per_day")
    heading = (titles, [(schema.TABLES_FORMAT, schema.TABLES_VERSION)])
    guide = (("sheet", "column", "what to fill in"), _GUIDE)
    sheets = sheets_of(example(), schema.TABLES_VERSION)
    write_workbook(path, {"guide": guide, **sheets, "instance": heading})
