"""The tables and their columns."""

from typing import NamedTuple

from frccp_fast.files.cells import MAX_SHEET_ROWS
from frccp_fast.model import limits

TABLES_FORMAT = "frccp-tables"
TABLES_VERSION = 2

EXTRA_COLUMNS = ("overtime", "hired", "subcontracted")
HOUR_COLUMNS = ("regular", *EXTRA_COLUMNS)
COST_COLUMNS = tuple(f"{tier}_cost" for tier in EXTRA_COLUMNS)
FOUR_POINTS = ("work_min", "work_low", "work_high", "work_max")
WORK_COLUMNS = ("work_min", "work_low", "work", "work_likely", "work_high", "work_max")
# The columns that a row may fill, each from the least work to the most.
WORK_LAYOUTS = (
    ("work",),
    ("work_likely",),
    ("work_min", "work_max"),
    ("work_min", "work_likely", "work_max"),
    ("work_min", "work", "work_max"),
    FOUR_POINTS,
)
WORK_HINT = (
    "use work; or work_min and work_max; or those two with work_likely; "
    "or those two with work_low and work_high"
)
LAST_PERIOD_COLUMNS = ("deadline", "due", "until", "periods")
PERIOD_COLUMNS = ("release", "period", *LAST_PERIOD_COLUMNS)

# What the numbers in a column measure.
WORK, CAPACITY_HOURS, PRICE, TIME, TIME_PRICE = "work", "capacity", "price", "time", "time price"
MEASURES = {
    **dict.fromkeys((*WORK_COLUMNS, "hours_per_day", "remaining", "hours"), WORK),
    **dict.fromkeys(HOUR_COLUMNS, CAPACITY_HOURS),
    **dict.fromkeys((*COST_COLUMNS, "unmet_cost"), PRICE),
    **dict.fromkeys(("min_duration", "lag"), TIME),
    "lateness_price": TIME_PRICE,
}


class Schema(NamedTuple):
    """One table. Its first required column names what a row is about.

    A title that is nearly that of a `required` or `usual` column is a fault. The `further` ones
    are rarer, so there it is more likely the user's own. So is a sheet named like a further table.
    """

    name: str
    required: tuple[str, ...]
    usual: tuple[str, ...]
    further: tuple[str, ...] = ()
    is_needed: bool = False
    is_further: bool = False
    most_rows: int = MAX_SHEET_ROWS

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.usual + self.further


_LATENESS = ("due", "lateness_price")
_LINKING = ("id", "successors", "link_type", "lag", "predecessor_project")
_OUTLINE = ("wbs", "outline_level", "level", "parent", "summary")
_ACTIVITY = ("active", "inactive", "status")

TASKS = Schema(
    "tasks",
    ("task", "project", "resources"),
    (*WORK_COLUMNS, "min_duration", "after", "release", "deadline"),
    (*_LINKING, "milestone", "kind", *_LATENESS, *_OUTLINE, *_ACTIVITY),
    is_needed=True,
)
RESOURCES = Schema(
    "resources",
    ("resource", "regular"),
    ("overtime", "hired", *COST_COLUMNS),
    ("subcontracted", "unmet_cost"),
    is_needed=True,
)
PROJECTS = Schema(
    "projects", ("project",), ("release", "deadline"), (*_LATENESS, *_ACTIVITY), is_needed=True
)
CAPACITY = Schema(
    "capacity",
    ("resource", "period"),
    HOUR_COLUMNS[:3],
    ("subcontracted", "until", "closed"),
    most_rows=limits.MAX_CELLS + MAX_SHEET_ROWS,
)
INSTANCE = Schema(
    "instance",
    (),
    ("format", "version", "name", "periods"),
    ("start", "unit", "workdays", "holidays", "hours_per_day"),
)
MILESTONES = Schema(
    "milestones",
    ("task", "project"),
    (),
    ("after", "release", "deadline", *_LATENESS, *_LINKING, *_ACTIVITY),
    is_further=True,
)
LINKS = Schema(
    "links",
    ("predecessor", "successor"),
    (),
    ("project", "predecessor_project", "link_type", "lag"),
    is_further=True,
)
HOLIDAYS = Schema(
    "holidays", ("period",), (), ("resource", "until", "closed", *HOUR_COLUMNS), is_further=True
)
SCHEMAS = {
    schema.name: schema
    for schema in (TASKS, RESOURCES, PROJECTS, CAPACITY, INSTANCE, MILESTONES, LINKS, HOLIDAYS)
}

# The tables of a planning round, which are no part of an instance.
PROGRESS = Schema(
    "progress",
    ("task", "project"),
    ("done", "remaining"),
    ("finished_in", "done_before", "as_of"),
    is_needed=True,
)
ORDERS = Schema("orders", ("resource", "tier", "period", "hours"), (), is_needed=True)

# Sheets and files that are passed over without a word: those for people, and a report's tables.
NOT_TABLES = (
    *("guide", "notes", "readme", "assumptions", "progress", "orders", "cancellations"),
    *("summary", "bookings", "fallbacks", "drivers", "extrahours", "unmethours", "duedates"),
    *("workload", "schedule", "linkeffects", "plan"),
    *("grid", "thisperiod", "projectcosts", "changes"),
)
OWN_MARK = "#"  # in front of the title of a column or sheet that is the user's own
