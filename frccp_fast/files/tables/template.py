"""A small filled-in workbook to start from."""

from frccp_fast.files.cells import write_workbook
from frccp_fast.files.tables import schema
from frccp_fast.files.tables.writing import sheets_of
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Project, Resource, Task
from frccp_fast.support.atomic import PathLike

_GUIDE = [
    ("", "", "Type your own rows over the example, save, and run: frccp check FILE.xlsx"),
    ("", "", "Time is counted in periods, such as weeks, from 1. Work and capacity are in hours."),
    ("", "", "You may add columns and sheets of your own, and use formulas."),
    (),
    ("tasks", "project, task", "A project from the projects sheet, and a name unique within it."),
    ("", "work_min, work_max", "The least and the most hours that the task could take."),
    ("", "work_low, work_high", "The likeliest range. They may be equal, or both empty."),
    ("", "min_duration", "The fewest periods that it takes, however many work on it. Empty is 1."),
    ("", "after", "Tasks of the same project that must end first, as in: Design; Cutting"),
    ("", "resources", "Who does the work: welding, or with shares: welding[70%]; fitting[30%]"),
    ("", "", "A task without work and resources is a waiting time."),
    ("", "release, deadline", "The task's own first and last period, if it has any."),
    (),
    ("resources", "regular", "Hours in each period at no extra cost."),
    ("", "overtime, hired", "Extra hours that can be had in each period. Empty is 0."),
    ("", "the three costs", "The price of one extra hour. Subcontracting has no limit."),
    (),
    ("projects", "release, deadline", "The first and last period in which it may be worked on."),
    (),
    ("capacity", "resource, period", "A period that differs from the usual, such as a holiday."),
    ("", "regular, overtime, hired", "The hours in that period. An empty cell keeps the usual."),
    (),
    ("instance", "periods", "The last period of the plan. Empty is the latest deadline."),
]  # fmt: skip


def example() -> Instance:
    """Two orders in a workshop, which between them use every column."""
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
    heading = (("format", "version", "periods"), [(schema.TABLES_FORMAT, schema.TABLES_VERSION)])
    guide = (("sheet", "column", "what to fill in"), _GUIDE)
    write_workbook(path, {"guide": guide, **sheets_of(example()), "instance": heading})
