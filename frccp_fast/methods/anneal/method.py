"""The `anneal` method: chains anneal the whole plan and parts of it, and share the best."""

import math
from collections.abc import Callable

import numpy as np

from frccp_fast.kernels.annealing.putting_back import put_back
from frccp_fast.kernels.annealing.state import COUNTS, PUSHES, REFITS, TRANSFERS, TRIALS, Plan
from frccp_fast.kernels.randomness import seeded_states
from frccp_fast.kernels.threads import available_threads
from frccp_fast.methods.anneal.bound import least_cost
from frccp_fast.methods.anneal.crew import Crew
from frccp_fast.methods.anneal.encoding import encoding_of
from frccp_fast.methods.anneal.home import with_home
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.anneal.plans import empty_plan, hold_earliest, hold_start, slots_of
from frccp_fast.methods.anneal.schedule import Assignment, Schedule
from frccp_fast.methods.anneal.worker import Worker
from frccp_fast.methods.job import Acceptance, Found, Job
from frccp_fast.methods.monitor import StopReason
from frccp_fast.methods.registry import Method
from frccp_fast.methods.result import OPTIMALITY_TOLERANCE
from frccp_fast.model.features import ALL_FEATURES

_MOVE_KINDS = {"refit": REFITS, "push": PUSHES, "transfer": TRANSFERS}
_RESIDUE = 1e-4  # of the typical loss: what single precision may leave
_FINISHING_TIME = 0.4  # times that of preparing


def _copy_of(plan: Plan) -> Plan:
    return Plan._make(map(np.copy, plan))


class _Search:
    def __init__(self, job: Job) -> None:
        began = job.monitor.elapsed()
        self._job, self._encoding = job, encoding_of(job)
        problem = self._problem = with_home(self._encoding, job.anchor)
        self._seeds = seeded_states(job.seed, job.chains + 1)
        self._workers = [Worker(problem, self._seeds[1])]
        self._shared, self._best = empty_plan(problem.network), empty_plan(problem.network)
        self._begin(self._workers[0])
        self._start = _copy_of(self._best) if job.anchor is not None else None
        self._put_back()  # to load its kernel
        self._bound = self._encoding.least_lateness
        self.threads = min(job.threads, job.chains, available_threads())
        with job.monitor.reserving(_FINISHING_TIME * (job.monitor.elapsed() - began)):
            self.schedule = Schedule(job, self._encoding, self.threads)
        chains = self.schedule.chains
        self._workers += [Worker(problem, seed) for seed in self._seeds[2 : chains + 1]]
        self._at_work: dict[int, tuple[Assignment, Worker]] = {}
        self._found_bound = 0.0
        self._counts, self._moves = np.zeros((chains + 1, COUNTS), np.int64), 0
        self.reason: StopReason | None = "optimal" if self._is_optimal() else None
        self.stopped = self.reason is not None

    def _begin(self, worker: Worker) -> None:
        job, network = self._job, self._encoding.problem.network
        if job.start is not None:
            hold_start(job.arrays, self._encoding.nodes, network, worker.chain.kept, job.start)
            worker.offer(self._shared, self._best)
        if self._best.loss[0] == math.inf:
            hold_earliest(network, worker.chain.kept)
            worker.offer(self._shared, self._best)
        worker.load_kernels()

    def next_work(self, chain: int) -> Assignment | None:
        self._take_in(chain)
        if self._is_optimal():
            self.reason, self.stopped = "optimal", True
            return None
        is_near = self._best.loss[1] - self._bound < _RESIDUE * self._encoding.scale.loss
        if (assignment := self.schedule.next(bool(is_near))) is None:
            return None
        if not assignment.trials["warmth"][0] and self._shared.loss[0] > self._best.loss[0]:
            self._shared = _copy_of(self._best)
            self._take_in(chain)
        self._encoding.price_level.apply(assignment.trials, self._best)
        worker = self._relaxed_worker() if assignment.is_bounding else self._workers[chain]
        self._at_work[chain] = assignment, worker
        return assignment

    def do(self, chain: int, work: Assignment, must_stop: Callable[[], bool]) -> None:
        worker = self._at_work[chain][1]
        worker.work(work, must_stop)
        if work.is_bounding:
            self._found_bound = least_cost(worker.problem, worker.chain.draft)
        elif self.stopped and self.reason != "optimal":
            worker.hurry()

    def report(self) -> None:
        ideal = self._job.objective.ideal
        moves = self._moves + sum(worker.made for _, worker in list(self._at_work.values()))
        best, bound = float(self._best.loss[1]) + ideal, self._bound + ideal
        if self._job.monitor.report(best, moves, bound) == "callback" and not self.stopped:
            self.reason, self.stopped = "callback", True

    def found(self) -> Found:
        """Work that was under way counts, unless the best plan is proven: then the run repeats."""
        for chain in sorted(self._at_work) if self.reason != "optimal" else ():
            self._workers[chain].hurry()
            self._take_in(chain)
        self._put_back()
        job, encoding, counts = self._job, self._encoding, self._counts.sum(axis=0).tolist()
        all_moves = self._moves == job.monitor.moves
        is_ideal = self.reason == "optimal" and self._best.loss[1] <= encoding.scale.negligible
        return Found(
            slots_of(job.arrays, encoding.nodes, encoding.problem.network, self._best),
            self.reason or ("moves" if all_moves else "time_limit"),
            self._moves,
            bound=None if is_ideal else self._bound + job.objective.ideal,
            acceptance={kind: Acceptance(*counts[at : at + 2]) for kind, at in _MOVE_KINDS.items()},
            details={
                "rounds": self.schedule.rounds,
                "trials": counts[TRIALS],
                "trials_kept": counts[TRIALS + 1],
                "loss_unit": encoding.scale.loss,
            },
        )

    def _take_in(self, chain: int) -> None:
        self._workers[chain].exchange(self._shared, self._best)
        if chain in self._at_work:
            assignment, worker = self._at_work.pop(chain)
            self._moves += worker.made
            self.schedule.take_back(assignment.moves - worker.made)
            worker.made = 0
            self._counts[-1 if assignment.is_bounding else chain] = worker.counts
            if assignment.is_bounding:
                self._bound += self._found_bound

    def _put_back(self) -> None:
        if self._start is not None:
            put_back(self._problem, self._best, self._start)

    def _relaxed_worker(self) -> Worker:
        relaxation = self._encoding.relaxation
        worker = Worker(relaxation, self._seeds[0])
        hold_earliest(relaxation.network, worker.chain.kept)
        plan = empty_plan(relaxation.network)
        worker.offer(plan, plan)
        return worker

    def _is_optimal(self) -> bool:
        """Work in a closed period may cost nothing, and is still worth moving."""
        loss, closed = self._best.loss[1], self._encoding.problem.network.closed_loss
        near = OPTIMALITY_TOLERANCE / 2 * min(loss, abs(loss + self._job.objective.ideal))
        if loss - self._bound > max(near, self._encoding.scale.negligible):
            return False
        return not (closed * self._best.workload[3 : 4 * len(closed) : 4]).any()


def _run(job: Job) -> Found:
    search = _Search(job)
    crew = Crew(search, search.schedule.chains, in_order=job.monitor.moves is not None)
    try:
        crew.run(min(search.threads, search.schedule.chains))
        if search.reason is None:
            search.report()
    except KeyboardInterrupt:
        search.reason = "interrupted"
    return search.found()


ANNEAL = Method(_run, AnnealParams, features=ALL_FEATURES, prices_change=True)
