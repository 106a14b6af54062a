"""Fuzzy rough-cut capacity planning.

The names below are the public interface. Each loads on first use, so importing is instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from frccp_fast.support.version import VERSION

if TYPE_CHECKING:
    from frccp_fast.files.instances import read as read
    from frccp_fast.files.instances import write as write
    from frccp_fast.files.plan_json import read_plan as read_plan
    from frccp_fast.methods.linear.mps import write_mps as write_mps
    from frccp_fast.methods.monitor import Progress as Progress
    from frccp_fast.methods.result import Interrupted as Interrupted
    from frccp_fast.methods.result import Result as Result
    from frccp_fast.methods.solve import solve as solve
    from frccp_fast.model.changes import fuzzify as fuzzify
    from frccp_fast.model.feasibility import check_plan as check_plan
    from frccp_fast.model.generator import generate as generate
    from frccp_fast.model.instance import Instance as Instance
    from frccp_fast.model.parts import Costs as Costs
    from frccp_fast.model.parts import Project as Project
    from frccp_fast.model.parts import Resource as Resource
    from frccp_fast.model.parts import Task as Task
    from frccp_fast.model.plan import Plan as Plan
    from frccp_fast.model.scores import Scores as Scores
    from frccp_fast.reports.charts.gantt import plot_gantt as plot_gantt
    from frccp_fast.reports.charts.profile import plot_loading as plot_loading
    from frccp_fast.reports.charts.risk import plot_risk as plot_risk
    from frccp_fast.reports.report import Report as Report
    from frccp_fast.reports.report import report as report
    from frccp_fast.scoring.measures import Measures as Measures
    from frccp_fast.scoring.plans import score as score
    from frccp_fast.scoring.scorer import Scorer as Scorer
    from frccp_fast.scoring.state import PlanState as PlanState
    from frccp_fast.scoring.violations import Violation as Violation
    from frccp_fast.studies.analysis.analyze import analyze as analyze
    from frccp_fast.studies.analysis.result import Analysis as Analysis
    from frccp_fast.studies.definition.study import Study as Study
    from frccp_fast.studies.definition.study import read_study as read_study
    from frccp_fast.studies.running.progress import SweepProgress as SweepProgress
    from frccp_fast.studies.running.sweep import sweep as sweep
    from frccp_fast.studies.store.dry_run import dry_run as dry_run
    from frccp_fast.studies.store.runs import Runs as Runs
    from frccp_fast.studies.store.runs import read_runs as read_runs
    from frccp_fast.studies.tuning.result import Tuning as Tuning
    from frccp_fast.studies.tuning.tune import tune as tune
    from frccp_fast.support.errors import InputError as InputError
    from frccp_fast.support.errors import InputWarning as InputWarning
    from frccp_fast.tradeoffs.fronts.pareto import pareto as pareto
    from frccp_fast.tradeoffs.fronts.plot import plot_pareto as plot_pareto
    from frccp_fast.tradeoffs.quoting.quote import quote as quote
    from frccp_fast.tradeoffs.quoting.result import Quote as Quote

__version__ = VERSION

_HOMES = {
    "Analysis": "studies.analysis.result",
    "Costs": "model.parts",
    "InputError": "support.errors",
    "InputWarning": "support.errors",
    "Instance": "model.instance",
    "Interrupted": "methods.result",
    "Measures": "scoring.measures",
    "Plan": "model.plan",
    "PlanState": "scoring.state",
    "Progress": "methods.monitor",
    "Project": "model.parts",
    "Quote": "tradeoffs.quoting.result",
    "Report": "reports.report",
    "Resource": "model.parts",
    "Result": "methods.result",
    "Runs": "studies.store.runs",
    "Scorer": "scoring.scorer",
    "Scores": "model.scores",
    "Study": "studies.definition.study",
    "SweepProgress": "studies.running.progress",
    "Task": "model.parts",
    "Tuning": "studies.tuning.result",
    "Violation": "scoring.violations",
    "analyze": "studies.analysis.analyze",
    "check_plan": "model.feasibility",
    "dry_run": "studies.store.dry_run",
    "fuzzify": "model.changes",
    "generate": "model.generator",
    "pareto": "tradeoffs.fronts.pareto",
    "plot_gantt": "reports.charts.gantt",
    "plot_loading": "reports.charts.profile",
    "plot_pareto": "tradeoffs.fronts.plot",
    "plot_risk": "reports.charts.risk",
    "quote": "tradeoffs.quoting.quote",
    "read": "files.instances",
    "read_plan": "files.plan_json",
    "read_runs": "studies.store.runs",
    "read_study": "studies.definition.study",
    "report": "reports.report",
    "score": "scoring.plans",
    "solve": "methods.solve",
    "sweep": "studies.running.sweep",
    "tune": "studies.tuning.tune",
    "write": "files.instances",
    "write_mps": "methods.linear.mps",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
