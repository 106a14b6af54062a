"""`frccp solve`."""

import math
from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, outputs, replanning, schedules
from frccp_fast.cli.outputs import kinds
from frccp_fast.cli.watching import watching
from frccp_fast.support.atomic import is_standard_output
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
@schedules.flags
@options.budget
@options.params
@options.tidy
@replanning.flags
@replanning.change_price
@click.option("--bound", is_flag=True, help="Spend a quarter of the time on a tighter bound.")
@options.polish
@click.option(
    "--out", type=options.PATH, metavar="PLAN", help="Write the plan: JSON, or .xml for Project."
)
@options.as_json
@outputs.overwrite
def command(instance_path: str, out: str | None, as_json: bool, **flags: Any) -> None:
    """Find a plan.

    Without a budget it takes a second for each hundred tasks, from 1 to 20. Ctrl-C stops the
    search and keeps the best plan so far.
    """
    with watching() as watch:
        import frccp_fast as frccp

        if out is not None:
            _check_out(out, [instance_path, flags["params_path"]], as_json)
        instance = schedules.read_instance(instance_path, flags.pop("deadline"))
        arguments = replanning.arguments(instance, **options.method_and_params(**flags))
        result = watch.run(frccp.solve, instance, **arguments)
        if out is not None and out.lower().endswith(".xml"):
            frccp.write_schedule(instance, result.plan, out)
        elif out is not None:
            result.plan.write(out)
        if as_json:
            console.print_json(document(instance, result))
        else:
            show = console.note if out and is_standard_output(out) else console.say
            show(_summary(instance, result, out))
    watch.exit_if_interrupted()


def _check_out(out: str, inputs: list[str | None], as_json: bool) -> None:
    from frccp_fast.model.plan import check_plan_path

    check_plan_path(out)
    outputs.check(out, kinds.PROJECT_XML if out.lower().endswith(".xml") else kinds.PLAN, inputs)
    if as_json and is_standard_output(out):
        raise InputError("--json and --out cannot both use standard output; name a file for --out")


def _stopped(result: "Result") -> str:
    """The only callback here is the one that passes on Ctrl-C."""
    return "interrupted" if result.stop_reason == "callback" else result.stop_reason


def document(instance: "Instance", result: "Result") -> dict[str, Any]:
    from frccp_fast.cli.documents import plan_document

    return {
        **console.scores_of(result),
        "value": result.value,
        "bound": result.bound,
        "gap": result.gap,
        "optimal": result.optimal,
        "stop_reason": _stopped(result),
        "moves": result.moves,
        "timings": {**result.timings._asdict(), "total": result.timings.total},
        "settings": dict(result.settings),
        "changes": None if result.changes is None else result.changes.to_dict(),
        **plan_document(instance, result.plan, result.settings["beta"]),
    }


def _summary(instance: "Instance", result: "Result", out: str | None) -> str:
    from frccp_fast.cli import summary

    moves = f" and {result.moves:,} moves" if result.moves else ""
    stopped = _STOPPED[_stopped(result)]
    run = f"{result.settings['method']} {stopped} after {result.timings.total:.2f} s"
    parts = [
        f"{summary.heading(instance)}\n{run}{moves}.{_quality(result)}",
        summary.plan_summary(instance, result.plan, result.scores, result.settings["beta"]),
        *([] if result.changes is None else [result.changes.text(instance.calendar)]),
        f"Wrote {out}." if out else "Add --out plan.json to keep the plan.",
    ]
    return "\n\n".join(parts)


def _quality(result: "Result") -> str:
    from frccp_fast.model.scores import Objective

    if result.optimal:
        return "\nThe plan is optimal."
    if result.bound is None or result.bound <= Objective.of(result.settings["objective"]).ideal:
        return ""
    floor = f"no plan scores below {result.bound:{',.7g' if result.bound < 1e6 else ',.0f'}}"
    if result.gap is None:
        return f"\nAll that is proven is that {floor}."
    return f"\nThe plan is at most {math.ceil(result.gap * 1e4) / 100:.2f}% above optimal: {floor}."
