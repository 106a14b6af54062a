"""How much sooner our annealer reaches the final value of a peer."""

from bench.quality import cases
from bench.quality.bench import OURS, Bench, median, middle
from bench.quality.cases import Case
from bench.quality.measure import Setting
from bench.quality.tables import number, show

_FIRST_LIMIT = 0.001
_TOLERANCE = 1e-6
_MANY_TASKS = 100
_STORED = "lp_search_60s (stored)"


def seconds_to_reach(bench: Bench, case: Case, target: float, objective: str) -> float | None:
    """The time of the median run at the smallest limit at which it reaches the target.

    The annealer fits its cooling to its limit, so a long run's trace would not tell. Limits double,
    and the last step is then halved.
    """
    limit = _FIRST_LIMIT
    while limit <= bench.longest:
        if (seconds := _seconds_at(bench, case, target, objective, limit)) is not None:
            sooner = _seconds_at(bench, case, target, objective, round(limit / 2**0.5, 6))
            return min(seconds, sooner or seconds)
        limit *= 2
    return None


def _seconds_at(
    bench: Bench, case: Case, target: float, objective: str, limit: float
) -> float | None:
    """The median time if most seeds reach the target. Stops once the majority is clear."""
    reached: list[float] = []
    for seed in range(1, bench.seeds + 1):
        run = bench.runs.get(case, Setting(OURS, objective, limit, 1, seed))
        if run is not None and run.value <= target + _TOLERANCE * abs(target) + 1e-9:
            reached.append(run.seconds)
        if len(reached) > bench.seeds / 2:
            return median(reached)
        if seed - len(reached) >= bench.seeds / 2:
            break
    return None


def times_sooner(theirs: float, ours: float | None) -> float:
    """0 if ours never got there."""
    return theirs / ours if ours else 0.0


def report(bench: Bench) -> None:
    rows, ratios = [], {}
    for case in bench.cases:
        for peer, (cost, theirs) in _targets(bench, case).items():
            ours = seconds_to_reach(bench, case, cost, "cost")
            ratio = times_sooner(theirs, ours)
            ratios.setdefault(peer, []).append((case.projects * case.tasks, ratio))
            rows.append([case.name, peer, number(cost), number(theirs, ".3f")])
            rows[-1] += [number(ours, ".4f"), number(ratio or None, ",.1f")]
    header = ["case", "peer", "final cost", "found after (s)", f"{OURS} (s)", "times sooner"]
    show("Time to reach each peer's final cost, 1 thread each (- not reached)", header, rows)
    summary = [
        [
            peer,
            number(median([ratio for _, ratio in found]), ",.1f"),
            number(median([ratio for tasks, ratio in found if tasks >= _MANY_TASKS]), ",.1f"),
        ]
        for peer, found in ratios.items()
    ]
    header = ["peer", "all cases", f"{_MANY_TASKS} tasks or more"]
    show("Times sooner, in the median (not reached counts as 0)", header, summary)


def _targets(bench: Bench, case: Case) -> dict[str, tuple[float, float]]:
    """By peer: its final cost, and when it first had it."""
    targets = {
        peer: (run.value, run.trace[-1][0])
        for peer in bench.peers
        if (run := middle(bench.standard(case, peer)))
    }
    cost, seconds = cases.known(case, "lp_search_60s"), cases.known(case, "lp_search_seconds")
    if not targets and cost is not None and seconds is not None:
        targets[_STORED] = (cost + 0.005, seconds)  # It is rounded to two decimals.
    return targets
