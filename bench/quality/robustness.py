"""r1 and r2 as objectives, against the paper's better annealer and against the cheapest plan."""

from bench.quality.bench import OURS, Bench, median, middle
from bench.quality.reach import seconds_to_reach, times_sooner
from bench.quality.tables import number, show

_PEER = "sa2"


def report(bench: Bench) -> None:
    for score in ("r1", "r2"):
        rows, ratios, above_peer, above_cheapest = [], [], 0, 0
        for case in bench.cases:
            ours, theirs, cheapest = (
                middle(bench.over_seeds(case, method, bench.seconds, bench.threads, objective))
                for method, objective in ((OURS, score), (_PEER, score), (OURS, "cost"))
            )
            if ours is None or theirs is None or cheapest is None:
                continue
            values = [getattr(run, score) for run in (ours, theirs, cheapest)]
            above_peer += values[0] > values[1]
            above_cheapest += values[0] > values[2]
            seconds = seconds_to_reach(bench, case, theirs.value, score)
            ratios.append(times_sooner(theirs.trace[-1][0], seconds))
            rows.append([case.name, *(number(value, ".5f") for value in values)])
            rows[-1] += [number(seconds, ".4f"), number(ratios[-1] or None, ",.1f")]
        if rows:
            wins = [f"beaten on {count}/{len(rows)}" for count in (above_peer, above_cheapest)]
            rows.append(["all", "", *wins, "median", number(median(ratios), ",.1f")])
        show(
            f"{score} as the objective, {bench.seconds:g} s on {bench.threads} threads each",
            ["case", OURS, _PEER, "cheapest plan", f"to {_PEER}'s, 1 thread (s)", "times sooner"],
            rows,
        )
