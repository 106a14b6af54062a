"""`frccp report`."""

from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, outputs, schedules
from frccp_fast.cli.outputs import kinds

if TYPE_CHECKING:
    from frccp_fast.reports.report import Report

_KINDS = {".xlsx": kinds.REPORT_WORKBOOK, ".csv": kinds.REPORT_TABLE, ".xml": kinds.PROJECT_XML}


@click.command("report")
@options.instance_path
@options.plan_path
@click.option(
    "--out",
    "targets",
    type=options.PATH,
    multiple=True,
    default=["report.html"],
    show_default=True,
    help="An .html page, an .xlsx workbook, a .csv file, a folder for CSV, or .xml for Project. "
    "May be repeated.",
)
@click.option("--table", help="The table for a .csv file, such as bookings.  [default: plan]")
@click.option(
    "--certainty",
    default="completely-possible",
    show_default=True,
    help="Book the hours that are at least this sure: "
    "certain, quite-certain, completely-possible or possible.",
)
@click.option(
    "--lead-times",
    help="Periods of notice for overtime, hiring and subcontracting; or by name, as in hired=3.  "
    "[default: those of the plan's round, or 1,2,4]",
)
@click.option(
    "--now",
    type=options.PERIOD,
    help="The current period or date; 0 or less is before the plan starts.  "
    "[default: the first that the plan left open]",
)
@click.option("--earlier", type=options.PATH, metavar="PLAN", help="Show what changed since it.")
@click.option("--beta", type=float, help="Caution, from 0 to 1.  [default: the plan's own]")
@options.deadline
@schedules.flags
@outputs.overwrite
def command(
    instance_path: str,
    plan_path: str,
    targets: tuple[str, ...],
    table: str | None,
    deadline: int | str | None,
    earlier: str | None,
    **settings: Any,
) -> None:
    """Show what a plan will likely cost, who works on what, and which hours to book by when."""
    from frccp_fast import read_plan, report
    from frccp_fast.files.instances import files_of
    from frccp_fast.reports.outputs import CSV, checked_output
    from frccp_fast.reports.sheets import SHEETS

    has_csv = any(target.lower().endswith(CSV) for target in targets)
    tables = [table if target.lower().endswith(CSV) or not has_csv else None for target in targets]
    for target, its_table in zip(targets, tables, strict=True):
        inputs = [plan_path, earlier, *files_of(instance_path)]
        if suffix := checked_output(target, its_table):
            outputs.check(target, _KINDS.get(suffix, kinds.PAGE), inputs)
        else:
            outputs.check_folder(target, ((f"{n}.csv", kinds.REPORT_TABLE) for n in SHEETS), inputs)
    instance = schedules.read_instance(instance_path, deadline)
    plan = options.feasible_plan(plan_path, instance)
    findings = report(instance, plan, earlier=read_plan(earlier) if earlier else None, **settings)
    for target, its_table in zip(targets, tables, strict=True):
        findings.write(target, table=its_table)
    console.say(headline(findings))
    if findings.changes is not None:
        console.say(f"\n{findings.changes.text(instance.calendar, 'earlier')}")
    console.note(f"Wrote {', '.join(targets)}.")


def headline(report: "Report") -> str:
    """The page's first answers."""
    from frccp_fast.cli.summary import forecast_text
    from frccp_fast.reports.wording import amount, count, hours, percent

    when, most = report.period_names, report.cost_range[-1]
    lines = [forecast_text(report.loading, bool(report.terms.ordered))]
    if missed := [row for row in report.due_dates if row.periods_late]:
        lines.append(f"It misses {count(len(missed), 'due date')}.")
    lines.append(
        f"The cautious cost, a score and not a forecast, is {amount(report.scores.cost, most)}; "
        f"robustness is {percent(report.scores.r1, 1)}."
    )
    for driver in report.drivers[:1]:
        span = when.within(driver.first_period, driver.last_period)
        lines.append(f"Its largest peak, {percent(driver.share)}, is {driver.resource} {span}.")
    late = sum(booking.hours for booking in report.bookings if booking.too_late)
    if late > report.loading.negligible:
        lines.append(f"{hours(late)} hours can no longer be ordered in time.")
    return "\n".join(lines)
