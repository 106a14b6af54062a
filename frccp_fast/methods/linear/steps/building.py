"""The exact model of a run, built only if there is time for it."""

from frccp_fast.methods.linear.formulation.compact import build_windowed, compact_entries
from frccp_fast.methods.linear.formulation.indicators import Indicators
from frccp_fast.methods.linear.formulation.schedule import Points
from frccp_fast.methods.linear.formulation.windowed import WindowedProgram
from frccp_fast.methods.linear.state import SearchState


def windowed_in_time(state: SearchState) -> tuple[WindowedProgram, Indicators]:
    """The model of the state's job, unless its run is over first."""
    job = state.job
    points = Points.of(job.arrays, job.objective, job.beta)
    state.before_building(compact_entries(state.precedences, points))
    indicators = Indicators(state.precedences)
    windowed = build_windowed(indicators, points)
    state.check()
    return windowed, indicators
