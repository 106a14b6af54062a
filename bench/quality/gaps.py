"""Our annealer's gap to the best known on portfolios, at short budgets, and for robustness."""

import statistics
from collections.abc import Sequence

import click

from bench.quality import cases
from bench.quality.bench import OURS, Bench
from bench.quality.cases import Case
from bench.quality.measure import Figures, Setting
from bench.quality.tables import number, percent, show

_SHORT_LIMITS = (0.1, 0.02)
_NETWORK_LIMITS = (5.0, 0.5)
_MOST_TASKS_TO_PROVE = 30
_OPTIMAL = 2e-4
_DEAR_CASES = ("grid-3x20", "grid-5x20", "grid-2x50", "weekly-5x20", "weekly-8x25", "daily-4x25")
_DEAR_FACTOR = 1000


def families(bench: Bench) -> None:
    chosen = cases.families()[: 2 if bench.quick else None]
    _table(bench, "Families", chosen, bench.seconds, bench.threads)
    rows = []
    for case in chosen:
        bounds = [run.bound or 0.0 for run in bench.standard(case, OURS)]
        if bounds and (best := bench.best(case)):
            rows.append([case.name, percent(statistics.median(bounds) / best)])
    show("The annealer's own bound, as a part of the best known", ["case", "bound"], rows)


def short(bench: Bench) -> None:
    chosen = cases.families()[: 2 if bench.quick else None] + bench.cases
    for limit in _SHORT_LIMITS:
        _table(bench, "Families and grid", chosen, limit, 1)


def optima(bench: Bench) -> None:
    rows = []
    for case in bench.cases:
        if cases.is_proven(case) and case.projects * case.tasks <= _MOST_TASKS_TO_PROVE:
            gaps = [_gap(bench, case, run) for run in bench.standard(case, OURS)]
            met = f"{sum(gap <= _OPTIMAL for gap in gaps)}/{len(gaps)}"
            rows.append([case.name, met, number(max(gaps, default=None), "z.4%")])
    show(f"Proven optima, met within {_OPTIMAL:.2%}", ["case", "runs", "worst"], rows)


def lateness(bench: Bench) -> None:
    _table(bench, "Due dates", cases.with_due_dates(), bench.seconds, bench.threads)


def networks(bench: Bench) -> None:
    if bench.networks is None:
        click.echo("\nNo real networks were run; name their folder with --networks.")
        return
    for limit in _NETWORK_LIMITS[bench.quick :]:
        _table(bench, "Real networks", cases.listed_in(bench.networks), limit, bench.threads)


def risk(bench: Bench) -> None:
    """The gap is that of 1 - r, on the cases for which a long run's is stored."""
    chosen = [*cases.families()[: 1 if bench.quick else None], *bench.cases]
    for score in ("r1", "r2"):
        gaps = {
            case.name: [
                (1 + run.value) / best - 1
                for run in bench.over_seeds(case, OURS, bench.seconds, bench.threads, score)
            ]
            for case in chosen
            if (best := cases.known(case, f"{score}_loss"))
        }
        _show(f"{score}, {bench.seconds:g} s on {bench.threads} threads", gaps)


def dear(bench: Bench) -> None:
    gaps = {}
    for name in _DEAR_CASES[: 1 if bench.quick else None]:
        case = cases.with_dear_subcontracting(cases.stored(name), _DEAR_FACTOR)
        setting = Setting(OURS, "cost", bench.seconds * bench.long_run, bench.threads, 0)
        if long := bench.runs.get(case, setting):
            gaps[case.name] = [run.value / long.value - 1 for run in bench.standard(case, OURS)]
    title = f"Subcontracting at {_DEAR_FACTOR:,} times overtime"
    _show(f"{title}, against a run {bench.long_run:g} times as long", gaps)


def _gap(bench: Bench, case: Case, run: Figures) -> float:
    best = bench.best(case) or 0.0
    return (run.value - best) / max(best, cases.known(case, "scale") or 0.0, 1e-9)


def _table(bench: Bench, title: str, chosen: Sequence[Case], limit: float, threads: int) -> None:
    gaps = {
        case.name: [_gap(bench, case, run) for run in bench.over_seeds(case, OURS, limit, threads)]
        for case in chosen
    }
    _show(f"{title}, {limit:g} s on {threads} thread{'s' * (threads > 1)}", gaps)


def _show(title: str, gaps: dict[str, list[float]]) -> None:
    gaps["all"] = [gap for own in gaps.values() for gap in own]
    rows = [
        [name, len(own), *map(percent, (statistics.median(own), statistics.mean(own), max(own)))]
        for name, own in gaps.items()
        if own
    ]
    show(title, ["case", "runs", "median", "mean", "worst"], rows)
