"""`frccp report`."""

from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, schedules
from frccp_fast.support.atomic import check_writable

if TYPE_CHECKING:
    from frccp_fast.reports.report import Report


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
    default="1,2,4",
    show_default=True,
    help="Periods of notice for overtime, hiring and subcontracting; or by name, as in hired=3.",
)
@click.option(
    "--now",
    type=options.PERIOD,
    help="The current period or date; 0 or less is before the plan starts.  "
    "[default: the first that is not frozen]",
)
@click.option("--beta", type=float, help="Caution, from 0 to 1.  [default: the plan's own]")
@options.deadline
@schedules.flags
def command(
    instance_path: str,
    plan_path: str,
    targets: tuple[str, ...],
    table: str | None,
    deadline: int | str | None,
    **settings: Any,
) -> None:
    """Show where a plan needs extra hours, how surely, and by when to book them."""
    from frccp_fast import report
    from frccp_fast.files.instances import files_of
    from frccp_fast.reports.outputs import CSV, checked_output

    has_csv = any(target.lower().endswith(CSV) for target in targets)
    tables = [table if target.lower().endswith(CSV) or not has_csv else None for target in targets]
    for target, its_table in zip(targets, tables, strict=True):
        if checked_output(target, its_table):
            check_writable(target, [plan_path, *files_of(instance_path)])
    instance = schedules.read_instance(instance_path, deadline)
    findings = report(instance, options.feasible_plan(plan_path, instance), **settings)
    for target, its_table in zip(targets, tables, strict=True):
        findings.write(target, table=its_table)
    console.say(_summary(findings))
    console.note(f"Wrote {', '.join(targets)}.")


def _summary(report: "Report") -> str:
    from frccp_fast.reports.wording import amount, count, hours, percent

    least, *_, most = report.cost_range
    lines = [
        f"Expected extra cost {amount(report.scores.cost, most)} "
        f"(from {amount(least, most)} to {amount(most, most)}), "
        f"robustness {percent(report.scores.r1, 1)}."
    ]
    when, parts = report.period_names, report.cost_parts
    if report.loading.is_unmet.any():
        unmet = hours(float(report.loading.expected_unmet.sum()))
        lines.append(f"Of that, {amount(parts.unmet, most)} is for {unmet} hours that are unmet.")
    if missed := [row for row in report.due_dates if row.periods_late]:
        dates = count(len(missed), "missed due date")
        lines.append(f"Of that, {amount(parts.lateness, most)} is for lateness: {dates}.")
    for driver in report.drivers[:1]:
        span = when.within(driver.first_period, driver.last_period)
        part = "peak" if report.lateness_cost else "part"
        lines.append(
            f"The largest {part}, {percent(driver.share)}, is for {driver.resource} {span}."
        )
    late = sum(booking.hours for booking in report.bookings if booking.too_late)
    if late > report.loading.negligible:
        lines.append(f"{hours(late)} hours can no longer be ordered in time.")
    return "\n".join(lines)
