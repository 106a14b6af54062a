"""What a run of the benchmark covers, and the medians over its seeds."""

import statistics
from dataclasses import dataclass
from pathlib import Path

from bench.quality import cases
from bench.quality.cases import Case
from bench.quality.measure import Figures, Setting
from bench.quality.runs import Runs

OURS = "anneal"


@dataclass(frozen=True, kw_only=True)
class Bench:
    runs: Runs
    cases: list[Case]
    methods: list[str]
    seeds: int
    peer_seeds: int
    threads: int
    seconds: float
    peer_seconds: float
    longest: float
    public: Path | None
    public_seconds: float
    networks: Path | None
    long_run: float
    quick: bool

    @property
    def peers(self) -> list[str]:
        return [method for method in self.methods if method != OURS]

    def over_seeds(
        self, case: Case, method: str, limit: float, threads: int = 1, objective: str = "cost"
    ) -> list[Figures]:
        count = self.seeds if method == OURS else 1 if method == "lp-search" else self.peer_seeds
        settings = [Setting(method, objective, limit, threads, 1 + seed) for seed in range(count)]
        return [run for setting in settings if (run := self.runs.get(case, setting))]

    def standard(self, case: Case, method: str) -> list[Figures]:
        """The runs of the main tables."""
        if method == OURS:
            return self.over_seeds(case, method, self.seconds, self.threads)
        return self.over_seeds(case, method, self.peer_seconds)

    def best(self, case: Case) -> float | None:
        """The best known cost; for a case without one, the least that any run has found."""
        known = cases.known(case)
        return min(self.runs.costs(case), default=None) if known is None else known


def middle(runs: list[Figures]) -> Figures | None:
    """The run with the median value, or the worse of two."""
    return sorted(runs, key=lambda run: run.value)[len(runs) // 2] if runs else None


def median(values: list[float]) -> float | None:
    return statistics.median(values) if values else None


def gap(cost: float, best: float | None) -> float | None:
    """The part by which a cost lies above another. There is none above 0, unless it is 0 too."""
    if best is None or best < 1e-9:
        return 0.0 if best is not None and cost < 1e-9 else None
    return cost / best - 1
