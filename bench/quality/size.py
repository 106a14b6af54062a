"""Our annealer on many tasks and on long horizons."""

from bench.quality import cases
from bench.quality.bench import OURS, Bench, gap, middle
from bench.quality.measure import Setting
from bench.quality.tables import number, percent, show

_SCALE_LIMITS = (0.5, 1.0, 2.0, 5.0, 10.0)
_GROWTH_PROJECTS = (7, 70, 700)
_SLACKS = (10, 30, 100, 300, 1000)
_HORIZON_SECONDS = 0.5
# More work than capacity, so that no run ends early at a cost of 0.
_OVERLOADED = 1.2


def scale(bench: Bench) -> None:
    case, rows = cases.stored("scale-70x50"), []
    limits = _SCALE_LIMITS[:2] if bench.quick else _SCALE_LIMITS
    for limit in limits:
        setting = Setting(OURS, "cost", limit, bench.threads, 1)
        alone = bench.runs.get(case, setting, memory=True) if limit == limits[-1] else None
        runs = bench.over_seeds(case, OURS, limit, bench.threads)
        if run := middle(runs):
            rows.append([limit, number(run.value), percent(gap(run.value, bench.best(case)))])
            rows[-1] += [number(max(each.seconds for each in runs), ".3f")]
            rows[-1] += [number(alone and alone.megabytes, ".0f")]
    header = ["limit (s)", "median cost", "gap", "longest call (s)", "peak memory (MB)"]
    show(f"{case.name} on {bench.threads} threads", header, rows)


def growth(bench: Bench) -> None:
    """A limit of 0 leaves only the set-up, and the making of the result."""
    rows = []
    for projects in _GROWTH_PROJECTS[:2] if bench.quick else _GROWTH_PROJECTS:
        case = cases.generated("growth", projects, 50, resources=20)
        if run := bench.runs.get(case, Setting(OURS, "cost", 0.0, bench.threads, 1), memory=True):
            tasks, slots = projects * case.tasks, case.load().arrays.slot_offsets[-1]
            added = run.megabytes and run.megabytes - (run.idle_megabytes or 0)
            rows.append([f"{tasks:,}", f"{slots:,}", number(run.load_seconds, ".3f")])
            rows[-1] += [number(run.seconds, ".4f"), number(run.seconds / tasks * 1e6, ".1f")]
            rows[-1] += [number(run.megabytes, ".0f"), number(added, ".1f")]
    header = ["tasks", "window periods", "generate (s)", "set-up (s)", "µs a task"]
    show("Set-up and memory against size", [*header, "peak (MB)", "above idle (MB)"], rows)


def horizon(bench: Bench) -> None:
    rows, costs = [], []
    for slack in _SLACKS[::2] if bench.quick else _SLACKS:
        case = cases.generated(f"slack{slack}", 5, 20, slack=slack, utilisation=_OVERLOADED)
        runs = bench.over_seeds(case, OURS, _HORIZON_SECONDS)
        if moves := sum(run.moves for run in runs):
            costs.append(sum(run.seconds for run in runs) / moves * 1e9)
            periods = case.load().periods
            rows.append([periods, number(costs[-1], ".0f"), number(costs[-1] / costs[0])])
    show("A move against the horizon: 100 tasks, 1 thread", ["periods", "ns a move", "ratio"], rows)
