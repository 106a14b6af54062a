"""`frccp solve`."""

import math
from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import EXIT_INTERRUPTED, console, options
from frccp_fast.cli.watching import watching
from frccp_fast.support.atomic import check_writable, is_standard_output
from frccp_fast.support.errors import InputError

if TYPE_CHECKING:
    from frccp_fast import Instance, Result

_STOPPED = {
    "optimal": "could not do better",
    "time_limit": "reached its time limit",
    "moves": "made all its moves",
    "converged": "found no further improvement",
    "interrupted": "was interrupted",
}


@click.command("solve")
@options.instance_path
@options.objective
@options.beta
@options.method
@options.deadline
@options.budget
@options.params
@click.option("--start", type=options.PATH, metavar="PLAN", help="Start from an earlier plan.")
@click.option(
    "--frozen-until", type=int, metavar="PERIOD", help="Keep the start plan up to this period."
)
@click.option(
    "--pin",
    "pins",
    multiple=True,
    metavar="PROJECT[/TASK]",
    help="Keep this as in the start plan. May be repeated.",
)
@click.option("--bound", is_flag=True, help="Prove how far the cost can be above optimal.")
@click.option("--polish", is_flag=True, help="End with an exact LP within the plan's windows.")
@click.option("--out", type=options.PATH, metavar="PLAN", help="Write the plan, as JSON.")
@options.as_json
def command(instance_path: str, out: str | None, as_json: bool, **flags: Any) -> None:
    """Find a plan.

    Without a budget it takes a second for each hundred tasks, from 1 to 30. Ctrl-C stops the
    search and keeps the best plan so far.
    """
    with watching() as watch:
        import frccp_fast as frccp

        if out is not None:
            _check_out(out, [instance_path, flags["params_path"]], as_json)
        instance = frccp.read(instance_path, flags.pop("deadline"))
        arguments = _arguments(instance, **flags)
        try:
            result = frccp.solve(instance, callback=watch, **arguments)
        except frccp.Interrupted as interruption:
            result = interruption.result
        watch.finish()
        if out is not None:
            result.plan.write(out)
        # The only callback here is the one that passes on Ctrl-C.
        stopped = "interrupted" if result.stop_reason == "callback" else result.stop_reason
        if as_json:
            console.print_json(_document(result, stopped))
        else:
            show = console.note if out and is_standard_output(out) else console.say
            show(_summary(instance, result, stopped, out))
    if watch.interrupted or stopped == "interrupted":
        click.get_current_context().exit(EXIT_INTERRUPTED)


def _check_out(out: str, inputs: list[str | None], as_json: bool) -> None:
    from frccp_fast.model.plan import check_plan_path

    check_plan_path(out)
    check_writable(out, inputs)
    if as_json and is_standard_output(out):
        raise InputError("--json and --out cannot both use standard output; name a file for --out")


def _arguments(
    instance: "Instance",
    method: str | None,
    params_path: str | None,
    start: str | None,
    pins: tuple[str, ...],
    **others: Any,
) -> dict[str, Any]:
    from frccp_fast import read_plan

    if start is None and (pins or others["frozen_until"]):
        raise InputError("--frozen-until and --pin need the plan to keep; add --start PLAN")
    return {
        **others,
        **options.method_and_params(method, params_path),
        "start": None if start is None else read_plan(start),
        "pinned": [_pin(instance, text) for text in pins],
    }


def _pin(instance: "Instance", text: str) -> str | tuple[str, str]:
    """Names may themselves hold a slash, so every place to split is tried."""
    projects = {project.name for project in instance.projects}
    if text in projects:
        return text
    splits = [(text[:k], text[k + 1 :]) for k, letter in enumerate(text) if letter == "/"]
    splits += [(project.strip(), task.strip()) for project, task in splits]
    matches = {*splits} & {*instance.task_keys}
    if len(matches) > 1:
        raise InputError(f"--pin {text!r} can mean {len(matches)} tasks; rename one")
    # Without a match, `solve` says which name is unknown.
    likeliest = [*matches, *(split for split in splits if split[0] in projects), *splits]
    return likeliest[0] if likeliest else text


def _document(result: "Result", stopped: str) -> dict[str, Any]:
    return {
        "scores": result.scores._asdict(),
        "value": result.value,
        "bound": result.bound,
        "gap": result.gap,
        "optimal": result.optimal,
        "stop_reason": stopped,
        "moves": result.moves,
        "timings": {**result.timings._asdict(), "total": result.timings.total},
        "settings": dict(result.settings),
        "changes": None if result.changes is None else result.changes.to_dict(),
    }


def _summary(instance: "Instance", result: "Result", stopped: str, out: str | None) -> str:
    from frccp_fast.cli import summary

    moves = f" and {result.moves:,} moves" if result.moves else ""
    run = f"{result.settings['method']} {_STOPPED[stopped]} after {result.timings.total:.2f} s"
    parts = [
        f"{summary.heading(instance)}\n{run}{moves}.{_quality(result)}",
        summary.plan_summary(instance, result.plan, result.scores, result.settings["beta"]),
        *([] if result.changes is None else [str(result.changes)]),
        f"Wrote {out}." if out else "Add --out plan.json to keep the plan.",
    ]
    return "\n\n".join(parts)


def _quality(result: "Result") -> str:
    if result.optimal:
        return "\nThe plan is optimal."
    if result.bound is None:
        return ""
    floor = f"no plan scores below {result.bound:,.7g}"
    if result.gap is None:
        return f"\nAll that is proven is that {floor}."
    return f"\nThe plan is at most {math.ceil(result.gap * 1e4) / 100:.2f}% above optimal: {floor}."
