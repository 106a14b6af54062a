"""The tables and their columns."""

import re
import unicodedata
from typing import NamedTuple

from frccp_fast.files.cells import MAX_SHEET_ROWS
from frccp_fast.model import limits
from frccp_fast.model.parts import HOUR_KINDS, TIERS

TABLES_FORMAT = "frccp-tables"
TABLES_VERSION = 1

COST_COLUMNS = tuple(f"{tier}_cost" for tier in TIERS)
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


class Schema(NamedTuple):
    """One table. Its first required column names what a row is about."""

    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    is_needed: bool = True
    most_rows: int = MAX_SHEET_ROWS

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional


TASKS = Schema(
    "tasks",
    ("task", "project", "resources"),
    (*WORK_COLUMNS, "min_duration", "after", "release", "deadline"),
)
RESOURCES = Schema("resources", ("resource", "regular", *COST_COLUMNS), HOUR_KINDS[1:])
PROJECTS = Schema("projects", ("project",), ("release", "deadline"))
CAPACITY = Schema(
    "capacity", ("resource", "period"), HOUR_KINDS, False, limits.MAX_CELLS + MAX_SHEET_ROWS
)
INSTANCE = Schema("instance", (), ("format", "version", "name", "periods"), False)
SCHEMAS = {schema.name: schema for schema in (TASKS, RESOURCES, PROJECTS, CAPACITY, INSTANCE)}

# Other titles that can mean nothing else.
SYNONYMS = {
    "task": ("task name", "name"),
    "project": ("project name", "name"),
    "resource": ("resource name", "name"),
    "resources": ("resource", "shares"),
    "after": ("predecessors", "predecessor", "depends on"),
    "min_duration": ("minimum duration", "duration min"),
    "release": ("release period",),
    "deadline": ("deadline period",),
    "work": ("work hours",),
    **{f"work_{p}": (f"{p} work",) for p in ("min", "low", "likely", "high", "max")},
    **{kind: (f"{kind} hours",) for kind in HOUR_KINDS},
    **{f"{tier}_cost": (f"cost {tier}", f"{tier} costs", f"{tier} price") for tier in TIERS},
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
    "periods": ("horizon",),
}


def key(title: str) -> str:
    """What is left of a title when case, spacing and punctuation do not count."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", title).casefold())
