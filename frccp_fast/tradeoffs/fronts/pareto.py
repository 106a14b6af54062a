"""The trade between two scores: the paper's Figure 5."""

import reprlib
from collections.abc import Iterator, Sequence
from typing import Any, Unpack

from frccp_fast.methods.options import SearchOptions, with_options
from frccp_fast.methods.registry import DEFAULT_METHOD, method_named
from frccp_fast.methods.result import Interrupted, Result
from frccp_fast.methods.settings import budget_of, default_time_limit
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.scores import DEFAULT_BETA, SCORE_NAMES
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown
from frccp_fast.tradeoffs.fronts.front import Front
from frccp_fast.tradeoffs.series.solves import SolveSeries

DEFAULT_PLANS = 12
MAX_PLANS = 200

# Parts of the budget.
_EACH_END = 0.17
_EACH_END_AGAIN = 0.05
_ALL_GAPS = 1 - 2 * (_EACH_END + _EACH_END_AGAIN)
# Some solves only replace a plan by a better one.
_SOLVES_A_PLAN = 2
_DEFAULT_SOLVES = 5


@with_options
def pareto(
    instance: Instance,
    objectives: Sequence[str] = ("cost", "r1"),
    *,
    plans: int = DEFAULT_PLANS,
    beta: float = DEFAULT_BETA,
    method: str = DEFAULT_METHOD,
    **options: Unpack[SearchOptions],
) -> list[Result]:
    """Up to `plans` results, none better than another in both scores, by the first score rising.

    `time_limit` and `moves` cover the whole call. The other arguments are those of `solve`.
    """
    checked_instance(instance)
    names = checked_objectives(objectives)
    plans = values.whole_number("plans", plans, 2, MAX_PLANS)
    if method_named(method).costs_only and {"r1", "r2"} & set(names):
        raise InputError(f"{method} takes only the two costs; use anneal for r1 and r2")
    budget = budget_of(options, _DEFAULT_SOLVES * default_time_limit(instance))
    series = SolveSeries(1.0, *budget, options)
    front = Front(names)
    try:
        for effort, objective, start in _solves(front, plans):
            plan = None if start is None else start.plan
            front.add(
                series.solve(
                    instance, effort, objective=objective, start=plan, beta=beta, method=method
                )
            )
            if series.stopped or series.out_of_time():
                break
    except KeyboardInterrupt:
        series.interrupted = True
    if series.interrupted:
        raise Interrupted(front.thinned(plans))
    return front.thinned(plans)


def checked_objectives(objectives: Any) -> tuple[str, str]:
    names = objectives.split(",") if isinstance(objectives, str) else objectives
    match names:
        case [str(first), str(second)] if first.strip() != second.strip():
            pair = first.strip(), second.strip()
        case _:
            raise InputError(
                "objectives must name two different scores, such as cost and r1, "
                f"not {reprlib.repr(objectives)}"
            )
    for name in pair:
        if name not in SCORE_NAMES:
            raise unknown("score", name, SCORE_NAMES)
    return pair


def _solves(front: Front, plans: int) -> Iterator[tuple[float, dict[str, float], Result | None]]:
    """Effort, objective and start of each solve, chosen from the front as it then stands."""
    for name in front.names:
        yield _EACH_END, {name: 1.0}, None
    gaps = _SOLVES_A_PLAN * plans
    for _ in range(gaps):
        yield _ALL_GAPS / gaps, *front.aim_at_widest_gap()
    for end in (0, 1):
        yield _EACH_END_AGAIN, *front.aim_at_end(end)
