"""Branch and cut on the compact model."""

import contextlib
import warnings

import numpy as np

from frccp_fast.methods.linear.formulation.compact import compact_program
from frccp_fast.methods.linear.formulation.indicators import Indicators
from frccp_fast.methods.linear.solvers.highs_options import usable_options
from frccp_fast.methods.linear.solvers.lp_solver import INTERIOR_ENTRIES
from frccp_fast.methods.linear.solvers.mip_process import CRASHED, mip_news
from frccp_fast.methods.linear.state import CLOSED_GAP, SearchState
from frccp_fast.methods.linear.steps.building import windowed_in_time
from frccp_fast.methods.linear.steps.window_lp import cleaned
from frccp_fast.model.arrays import Floats

_LARGEST_INT = 2**31 - 1
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": CLOSED_GAP / 5,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
}
# It starts from a good plan, and its LPs are dear: the time is better spent on plain nodes.
_FOR_SPEED = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}


def branch_and_cut(state: SearchState) -> None:
    """Improve the state's plan and bound until they meet. A move is a node of the tree."""
    job = state.job
    windowed, indicators = windowed_in_time(state)
    # HiGHS reports no bound for a model without whole columns, so there always is one.
    program = compact_program(windowed, indicators).with_columns(np.ones(1))
    model = program.highs_arguments(integral=len(indicators.started.mark) + 1)
    most_nodes = min(job.monitor.moves or _LARGEST_INT, _LARGEST_INT)
    lp_solver = "ipm" if program.matrix.nnz > INTERIOR_ENTRIES else "choose"
    options = usable_options(
        _OPTIONS | {"random_seed": job.seed % _LARGEST_INT, "mip_max_nodes": most_nodes},
        _FOR_SPEED | {"mip_lp_solver": lp_solver},
    )
    windows = state.precedences.around(state.slots)
    start = np.append(indicators.of(windows), 0.0)
    state.check()
    nodes = 0
    with contextlib.closing(mip_news(model, options, start)) as stream:
        for news in stream:
            if news.solution is not None:
                _offer(state, indicators, news.solution[:-1])
            state.prove(news.bound * windowed.cost_unit)
            nodes = max(nodes, news.nodes)
            if news.status is not None:
                state.moves = nodes
                _finish(state, news.status)
            else:
                # HiGHS ends a budget of nodes itself: news of progress depends on the clock.
                state.moves = min(nodes, most_nodes - 1)
                state.check(until_proven=job.monitor.moves is None)


def _finish(state: SearchState, status: str) -> None:
    state.details["solver_status"] = status
    if status.startswith(CRASHED):
        warnings.warn(f"HiGHS {status}; the plan and bound so far stand", stacklevel=1)


def _offer(state: SearchState, indicators: Indicators, solution: Floats) -> None:
    arrays = state.job.arrays
    values = solution[len(solution) - len(indicators) :]
    windows = indicators.precedences.windows_at(indicators.starts(values))
    state.offer(cleaned(state.precedences, solution[: arrays.slot_offsets[-1]], windows))
