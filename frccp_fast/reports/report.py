"""The report on a plan: its tables, and the files made from them."""

from dataclasses import dataclass

from frccp_fast.model.calendar import DateLike
from frccp_fast.model.feasibility import check_plan
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan, recorded_run
from frccp_fast.model.scores import DEFAULT_BETA, checked_beta
from frccp_fast.replanning.comparison import compare
from frccp_fast.replanning.ledger import ledger_of
from frccp_fast.reports.certainty import DEFAULT_CERTAINTY
from frccp_fast.reports.data import ReportData
from frccp_fast.reports.loading import Loading
from frccp_fast.reports.terms import LeadTimesLike, Terms
from frccp_fast.scoring.encoding import score_slots
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import blamed_on


@dataclass(frozen=True, eq=False, repr=False)
class Report(ReportData):
    """What `report` returns. `loading`, `terms` and `comparison` are internal."""

    def write(self, path: PathLike, *, table: str | None = None) -> None:
        """Write the page (.html), a workbook (.xlsx), one `table` (.csv) or a folder of CSV."""
        from frccp_fast.reports.outputs import write_report

        write_report(self, path, table)

    def __repr__(self) -> str:
        return f"<Report on {self.instance.name!r}: likely cost {self.forecast.likely:,.2f}>"


def report(
    instance: Instance,
    plan: Plan,
    *,
    beta: float | None = None,
    certainty: str = DEFAULT_CERTAINTY,
    lead_times: LeadTimesLike = None,
    now: int | DateLike | None = None,
    earlier: Plan | None = None,
) -> Report:
    """Read a feasible plan as a planner does: what it costs, why, and what to book by when.

    `beta` defaults to the one recorded in the plan. The bookings cover all hours that are at
    least as sure as `certainty`. `now` is the period or date at which orders can still be placed;
    it defaults to the first period that was still open when the plan was made. With the `earlier`
    plan, the report also says what changed.
    """
    plan = check_plan(instance, plan)
    recorded = recorded_run(plan)
    with blamed_on("the plan's record of its run"):
        if beta is None:
            beta = checked_beta(recorded.get("beta", DEFAULT_BETA))
        if now is None:
            frozen = values.whole_number("frozen_until", recorded.get("frozen_until") or 0)
            now = min(values.whole_number("now", recorded.get("now", frozen + 1)), instance.periods)
    beta = checked_beta(beta)
    terms = Terms.checked(certainty, lead_times, now, instance, ledger_of(plan))
    scores = score_slots(instance.arrays, plan.to_slots(instance), beta)
    since = None if earlier is None else compare(instance, plan, scores, beta, earlier, terms.now)
    return Report(instance, scores, Loading.of(instance, plan, beta), terms, since)
