"""All methods side by side, in the layout of Tables 2 and 3 of Masmoudi, Hans and Haït (2016)."""

import statistics

from bench.quality import cases, plot
from bench.quality.bench import OURS, Bench, gap, middle
from bench.quality.cases import Case
from bench.quality.measure import Figures
from bench.quality.tables import number, percent, show

_MOST_PROJECTS_OF_SMALL = 2
_REFERENCE_PEERS = ("lp_search_60s", "highs_milp_60s")

Results = dict[Case, dict[str, list[Figures]]]


def report(bench: Bench) -> None:
    results = {
        case: {method: bench.standard(case, method) for method in bench.methods}
        for case in bench.cases
    }
    small = [case for case in results if case.projects <= _MOST_PROJECTS_OF_SMALL]
    large = [case for case in results if case not in small]
    header = ["N", "Nj", "best known"]
    header += [title for method in bench.methods for title in (method, "gap", "time (s)")]
    for size, chosen in (("Small", small), ("Large", large)):
        rows = [_row(bench, case, results[case]) for case in chosen]
        show(f"{size} instances: the median run's cost (* proven optimal)", header, rows)
    _summary(bench, results)
    if OURS in bench.methods:
        _against_peers(results)
    plot.cost_against_time(bench, results)


def _row(bench: Bench, case: Case, by_method: dict[str, list[Figures]]) -> list[object]:
    best = bench.best(case)
    row: list[object] = [case.projects, case.tasks, number(best)]
    for run in map(middle, by_method.values()):
        if run is None:
            row += ["-"] * 3
        else:
            cost = number(run.value) + "*" * run.optimal
            row += [cost, percent(gap(run.value, best)), number(run.seconds)]
    return row


def _summary(bench: Bench, results: Results) -> None:
    rows = []
    for method in bench.methods:
        found = [
            gap(run.value, bench.best(case)) for case in results for run in results[case][method]
        ]
        if gaps := [part for part in found if part is not None]:
            budget = (bench.seconds, bench.threads) if method == OURS else (bench.peer_seconds, 1)
            figures = statistics.median(gaps), statistics.mean(gaps), max(gaps)
            rows.append([method, *budget, len(gaps), len(found) - len(gaps)])
            rows[-1] += map(percent, figures)
    header = ["method", "limit (s)", "threads", "runs", "missed a best of 0"]
    show("Gap to the best known, over all runs", [*header, "median", "mean", "worst"], rows)


def _against_peers(results: Results) -> None:
    excesses: dict[str, list[tuple[float, str]]] = {}
    for case, by_method in results.items():
        costs = {m: run.value for m in by_method if m != OURS and (run := middle(by_method[m]))}
        stored = {f"{name} (stored)": cases.known(case, name) for name in _REFERENCE_PEERS}
        for peer, cost in (costs | stored).items():
            for run in by_method[OURS] if cost is not None else ():
                excess = gap(run.value, cost)
                excess = float("inf") if excess is None else excess
                excesses.setdefault(peer, []).append((excess, case.name))
    rows = [
        [
            *(peer, len(found), percent(statistics.median(part for part, _ in found))),
            *(percent(max(found)[0]), max(found)[1]),
        ]
        for peer, found in excesses.items()
    ]
    header = ["peer", "runs", "median", "worst", "worst on"]
    show(f"Cost of {OURS} above each peer's (negative is better)", header, rows)
