"""The instances, and the best costs known for them."""

import csv
import fnmatch
import io
import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import frccp_fast as frccp
from frccp_fast.files.text import read_text
from frccp_fast.support.atomic import write_text

FOLDER = Path(__file__).resolve().parent.parent / "cases"
REFERENCE = FOLDER / "reference.csv"
_FAMILY = r"(weekly|daily|planted)-\d+x\d+"


class Case(NamedTuple):
    name: str
    load: Callable[[], frccp.Instance]
    projects: int = 0
    tasks: int = 0  # in each project
    reference: Path | None = None  # if not ours


def stored(name: str) -> Case:
    size = re.search(r"(\d+)x(\d+)", name)
    load = partial(frccp.read, FOLDER / f"{name}.json")
    return Case(name, load, int(size[1]), int(size[2])) if size else Case(name, load)


def families() -> list[Case]:
    """Portfolios shaped like a yard's, and planted ones whose optimum is proven."""
    return [stored(name) for name in reference() if re.fullmatch(_FAMILY, name)]


def with_due_dates() -> list[Case]:
    return [stored(name) for name in reference() if name.endswith("-due")]


def listed_in(folder: Path) -> list[Case]:
    """The instances that the folder's own reference.csv lists."""
    path = folder / "reference.csv"
    loads = {name: partial(frccp.read, folder / f"{name}.json") for name in reference(path)}
    return [Case(name, load, reference=path) for name, load in loads.items()]


def with_dear_subcontracting(case: Case, factor: float) -> Case:
    def load() -> frccp.Instance:
        instance = case.load()
        prices = [(r, [*r.costs[:2], factor * r.costs.overtime]) for r in instance.resources]
        return instance.replace(resources=[r.replace(costs=costs) for r, costs in prices])

    return Case(f"dear-{case.name}", load)


def generated(label: str, projects: int, tasks: int, **settings: float) -> Case:
    load = partial(frccp.generate, projects, tasks, **settings)
    return Case(f"{label}-{projects}x{tasks}", load, projects, tasks)


def grid(patterns: Sequence[str], fresh_seed: int | None) -> list[Case]:
    """The grid cases whose size, such as 3x20, matches a pattern; or new ones of those sizes."""
    rows = {name: row for name, row in reference().items() if re.fullmatch(r"grid-\d+x\d+", name)}
    names = set()
    for pattern in patterns:
        if not (matches := fnmatch.filter(rows, "grid-" + pattern.removeprefix("grid-"))):
            raise frccp.InputError(f"no case matches {pattern!r}; write sizes, as in 3x20 or *x50")
        names.update(matches)
    cases = [stored(name) for name in rows if name in names]
    if fresh_seed is None:
        return cases
    return [
        generated(
            f"fresh{fresh_seed}",
            case.projects,
            case.tasks,
            resources=int(rows[case.name]["resources"]),
            seed=10_000 * fresh_seed + 100 * case.projects + case.tasks,
        )
        for case in cases
    ]


def public(folder: Path) -> list[Case]:
    """The files that the folder's makespans.csv lists, each with its makespan as the deadline."""
    path = folder / "makespans.csv"
    cases = []
    for line, row in enumerate(csv.DictReader(io.StringIO(read_text(path))), 2):
        file, makespan = ((row.get(column) or "").strip() for column in ("file", "makespan"))
        if not file or not makespan.isdecimal():
            raise frccp.InputError(f"{path}, row {line}: expected the columns file,makespan")
        cases.append(Case(f"{file}@{makespan}", partial(frccp.read, folder / file, int(makespan))))
    return cases


@cache
def reference(path: Path | None = None) -> dict[str, dict[str, str]]:
    return {row["case"]: row for row in csv.DictReader(io.StringIO(read_text(path or REFERENCE)))}


def known(case: Case, column: str = "best_known") -> float | None:
    text = _row(case).get(column)
    return float(text) if text else None


def is_proven(case: Case) -> bool:
    return _row(case).get("proven") == "yes"


def _row(case: Case) -> dict[str, str]:
    return (reference(case.reference) if case.reference else reference()).get(case.name, {})


def record_best(case: Case, cost: float) -> None:
    rows = reference()
    rows[case.name]["best_known"] = f"{cost:.4f}"
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[case.name]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows.values())
    write_text(REFERENCE, text.getvalue())
