"""Other titles that people give the columns, the likeliest first."""

from frccp_fast.files.tables.layout.schema import EXTRA_COLUMNS, HOUR_COLUMNS

_TRADES = "trade, trades, discipline, craft, skill, department, work centre, work center"
_PRICES = "cost {0}, {0} costs, {0} price, {0} rate"

# Titles that can mean nothing else.
_SYNONYMS = {
    "task": "task name, name, activity name, activity, work package, job name",
    "project": "project name, vessel, vessel name, ship, ship name",
    "resource": f"resource name, resources, {_TRADES}",
    "resources": f"resource, shares, resource names, resource name, {_TRADES}",
    "after": "predecessor details, predecessors, predecessor, depends on, dependencies, preds",
    "successors": "successor details, successor, followed by",
    "predecessor": "predecessors, predecessor id, from, after",
    "successor": "successors, successor id, to, task",
    "predecessor_project": "after project, from project",
    "id": "task id, activity id, no, nr, #, number, task no, task number, row, line, unique id",
    "link_type": "relationship type, relationship, relation, dependency type, link, type",
    "lag": "link lag, time lag",
    "kind": "activity type, task type, row type",
    "wbs": "outline number, wbs code, outline",
    "outline_level": "indent level, indent, wbs level",
    "parent": "parent task, parent id, summary task",
    "active": "is active, include, included, enabled",
    "inactive": "exclude, excluded, cancelled, canceled",
    "status": "activity status, task status, state",
    "min_duration": "minimum duration, duration min",
    "release": "release period, earliest start, start no earlier than, not before",
    "deadline": "deadline period, finish no later than",
    "due": "due period, due date",
    "lateness_price": "lateness cost, late price, late fee, penalty, liquidated damages",
    "period": "periods, from, first period, week, weeks, date, dates, month, day, start",
    "until": "to, last period, end, through, finish",
    "work": "work hours, effort",
    "done": "complete, completed, percent done, percent complete, work complete, progress",
    "remaining": "remaining hours, hours remaining, remaining work, hours left, hours to go",
    "finished_in": "finished on, actual finish",
    "tier": "kind, type",
    "hours": "ordered, hours ordered, ordered hours",
    "hours_per_day": "day length, hours a day",
    "workdays": "working days",
    **{f"work_{p}": f"{p} work" for p in ("min", "low", "likely", "high", "max")},
    **{kind: f"{kind} hours" for kind in HOUR_COLUMNS},
    "subcontracted": "subcontracted hours, subcontracted limit, subcontracting limit",
    **{f"{tier}_cost": _PRICES.format(tier) for tier in (*EXTRA_COLUMNS, "unmet")},
}
# Those of them that version 1 knew.
_FIRST_SYNONYMS = {
    **{column: f"{column} name, name" for column in ("task", "project", "resource")},
    "resources": "resource, shares",
    "after": "predecessors, predecessor, depends on",
    "min_duration": "minimum duration, duration min",
    **{column: f"{column} period" for column in ("release", "deadline")},
    **{column: f"{column} hours" for column in ("work", *HOUR_COLUMNS)},
    **{f"work_{p}": f"{p} work" for p in ("min", "low", "likely", "high", "max")},
    **{f"{tier}_cost": f"cost {tier}, {tier} costs, {tier} price" for tier in EXTRA_COLUMNS},
}
_IN_ONE_TABLE = {
    ("projects", "project"): "name",
    ("resources", "resource"): "name",
    ("milestones", "task"): "milestone, milestone name",
    ("links", "project"): "successor project",
    ("instance", "start"): "start date, calendar start",
    ("instance", "unit"): "period unit, calendar unit",
}

# Titles that are taken to mean a column that is otherwise absent, with a warning.
_GUESSES = {
    ("tasks", "task"): "job, operation, description",
    ("tasks", "project"): "job",
    ("tasks", "work"): "hours, man hours, person hours, labour hours, man days, person days",
    ("tasks", "min_duration"): "duration, original duration",
    ("projects", "project"): "job",
    ("projects", "release"): "start, arrival",
    ("projects", "deadline"): "finish, end",
    ("holidays", "period"): "holiday",
    ("resources", "regular"): "capacity, hours, fte, headcount",
}

# Words in a title that may mean the column, or may not.
RELATED_WORDS = {
    "after": ("after", "pred", "preced", "depend", "follows"),
    "min_duration": ("duration",),
    "release": ("release", "start", "earliest"),
    "deadline": ("deadline", "due", "finish", "latest"),
    "work_likely": ("likely", "mode"),
    "regular": ("regular", "hours", "capacity"),
    "overtime": ("overtime",),
    "hired": ("hire", "hiring"),
    "subcontracted_cost": ("subcon",),
    "periods": ("horizon",),
}


def synonyms(table: str, column: str) -> list[str]:
    return _listed(_IN_ONE_TABLE.get((table, column))) + _listed(_SYNONYMS.get(column))


def first_synonyms(column: str) -> list[str]:
    return _listed(_FIRST_SYNONYMS.get(column))


def guesses(table: str, column: str) -> list[str]:
    return _listed(_GUESSES.get((table, column)))


def _listed(titles: str | None) -> list[str]:
    return titles.split(", ") if titles else []
