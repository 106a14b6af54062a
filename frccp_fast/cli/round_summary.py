"""What `frccp replan` says of a round."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from frccp_fast.cli.report import headline
from frccp_fast.model.graph import path_text
from frccp_fast.reports.certainty import DEGREES
from frccp_fast.reports.wording import count, hours
from frccp_fast.rounds.round import Round, next_round

_MOST_LISTED = 10
_NEWS = ("finished", "behind", "ahead", "added", "removed")


def text(made: Round, files: Sequence[Path]) -> str:
    changes = made.report.changes
    parts = [
        _progress(made),
        _deadlines(made),
        headline(made.report),
        _orders(made),
        "" if changes is None else changes.text(made.instance.calendar, "earlier"),
        _next(made, files),
    ]
    return "\n\n".join(filter(None, parts))


def document(made: Round, files: Sequence[Path]) -> dict[str, Any]:
    report = made.report
    return {
        "now": made.now,
        **{name: getattr(made, name) for name in _NEWS},
        "out_of_order": [each._asdict() for each in made.out_of_order],
        "missed_deadlines": [
            {**each._asdict(), "periods_late": each.periods_late} for each in made.missed_deadlines
        ],
        "orders": [each._asdict() for each in made.orders],
        "bookings": [dict(zip(each._fields[:6], each, strict=False)) for each in report.bookings],
        "cancellations": [each._asdict() for each in report.cancellations],
        "changes": None if report.changes is None else report.changes.to_dict(),
        "files": list(map(str, files)),
    }


def _progress(made: Round) -> str:
    news = ", ".join(f"{len(keys):,} {name}" for name in _NEWS if (keys := getattr(made, name)))
    left = count(len(made.instance.task_keys), "task")
    lines = [
        f"At the start of {made.instance.period_text(made.now)}: {left} left to plan."
        + (f" Since the last plan: {news}." if news else "")
    ]
    pairs = [(" / ".join(task), " / ".join(before)) for task, before in made.out_of_order]
    lines += _listed([f"{task} went ahead of {before}" for task, before in pairs])
    return "\n".join(lines)


def _deadlines(made: Round) -> str:
    if not made.missed_deadlines:
        return "Every deadline can still hold." if made.instance.task_keys else ""
    when = made.report.period_names
    lines = [
        f"{' / '.join(filter(None, each[:2]))}: {count(each.periods_late, when.noun)} late, "
        f"{when.name(each.earliest)} in place of {when.name(each.deadline)}. "
        f"The critical chain is {path_text(each.chain)}"
        for each in made.missed_deadlines
    ]
    title = f"{count(len(lines), 'deadline')} can no longer hold."
    return "\n".join([f"{title} The plan keeps to the earliest date that can.", *_listed(lines)])


def _orders(made: Round) -> str:
    report, lines = made.report, []
    due = [booking for booking in report.bookings if booking.order_by == made.now]
    amounts: dict[str, Sequence[Any]] = {
        "are ordered already, and paid for": made.orders,
        "are to be ordered now": due,
        "of those ordered can be cancelled": report.cancellations,
    }
    for what, rows in amounts.items():
        if (total := sum(row.hours for row in rows)) > report.loading.negligible:
            lines.append(f"{hours(total)} hours {what}.")
    if not any(report.terms.lead_times):
        lines += ["Extra hours are taken to need no notice; if they do, add --lead-times."] * bool(
            due
        )
    elif _lacks_late_hours(made):
        lines.append(
            "Some hours are unmet in periods for which it is too late to order. If more are "
            "ordered than the plan knows of, enter them as orders."
        )
    return "\n".join(lines)


def _lacks_late_hours(made: Round) -> bool:
    loading, terms = made.report.loading, made.report.terms
    unmet = loading.unmet[:, : made.now - 1 + max(terms.lead_times), DEGREES.index(terms.certainty)]
    return bool((unmet > loading.negligible).any())


def _next(made: Round, files: Sequence[Path]) -> str:
    wrote = f"Wrote {', '.join(file.name for file in files)} to {files[0].parent}."
    if not made.instance.task_keys:
        return wrote
    instance, plan, _, sheet = (f'"{f}"' if " " in str(f) else str(f) for f in files)
    then = made.report.period_names.short(next_round(made.instance, made.now))
    return (
        f"{wrote} For the next round, correct the sheet and run\n"
        f"  frccp replan {instance} {plan} --now {then} --progress {sheet} --out FOLDER"
    )


def _listed(lines: list[str]) -> list[str]:
    more = [f"and {len(lines) - _MOST_LISTED:,} more"] * (len(lines) > _MOST_LISTED)
    return [f"  {line}" for line in (*lines[:_MOST_LISTED], *more)]
