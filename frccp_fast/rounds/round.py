"""What `replan` returns, and the folder that holds it."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path

from frccp_fast.files.instance_json import write_instance_json
from frccp_fast.methods.result import Result
from frccp_fast.model.graph import Key
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.replanning.ledger import MissedDeadline, Order
from frccp_fast.reports.report import Report
from frccp_fast.rounds.rest.network import OutOfOrder
from frccp_fast.rounds.sheet import write_progress
from frccp_fast.support.atomic import PathLike, blaming, checked_path

INSTANCE_FILE, PLAN_FILE, REPORT_FILE = "instance.json", "plan.json", "report.html"


@dataclass(frozen=True, kw_only=True, repr=False)
class Round:
    """`instance` and `plan` are the next round's input. Tasks are (project, task) names."""

    now: int
    instance: Instance  # the work that remains, and the hours that can still be had
    result: Result
    report: Report
    finished: tuple[Key, ...]  # since the last round
    behind: tuple[Key, ...]  # with more work left than the last plan had
    ahead: tuple[Key, ...]
    added: tuple[Key, ...]
    removed: tuple[Key, ...]
    out_of_order: tuple[OutOfOrder, ...]

    @property
    def plan(self) -> Plan:
        return self.result.plan

    @property
    def missed_deadlines(self) -> tuple[MissedDeadline, ...]:
        return self.report.terms.missed_deadlines

    @property
    def orders(self) -> tuple[Order, ...]:
        """All that are placed, from now on."""
        return self.report.terms.ordered

    def write(self, folder: PathLike) -> list[Path]:
        """Write the instance, the plan, the report and the next round's progress sheet."""
        with blaming(folder, "the folder cannot be made"):
            (path := checked_path(folder)).mkdir(exist_ok=True)
        files = [path / name for name in (INSTANCE_FILE, PLAN_FILE, REPORT_FILE)]
        self.plan.write(files[1])
        write_instance_json(self.instance, files[0])
        self.report.write(files[2])
        if self.instance.task_keys:
            then = next_round(self.instance, self.now)
            files.append(path / sheet_name(self.instance, then))
            write_progress(self.instance, self.plan, then, files[3])
        return files

    def __repr__(self) -> str:
        return f"<Round of period {self.now}: {len(self.instance.task_keys):,} tasks remain>"


def next_round(instance: Instance, now: int) -> int:
    """The next period or, where periods are days, the day a week later."""
    calendar = instance.calendar
    if calendar is None or calendar.unit != "day":
        return now + 1
    return max(calendar.period_of(calendar.first_day(now) + dt.timedelta(weeks=1)), now + 1)


def sheet_name(instance: Instance, period: int) -> str:
    return f"progress-{instance.calendar.label(period) if instance.calendar else period}.xlsx"
