"""`frccp replan`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, outputs, replanning, report, rounds, solve
from frccp_fast.cli.outputs import kinds
from frccp_fast.cli.watching import watching

if TYPE_CHECKING:
    from frccp_fast import Instance, Round


@click.command("replan")
@options.instance_path
@options.plan_path
@rounds.now
@click.option(
    "--progress",
    type=options.PATH,
    metavar="TABLE",
    help="What is done: columns project, task, done and perhaps remaining.  [default: as planned]",
)
@click.option(
    "--orders",
    type=options.PATH,
    metavar="TABLE",
    help="Hours already ordered: columns resource, tier, period and hours.  "
    "[default: the progress workbook's sheet]",
)
@rounds.lead_times
@click.option(
    "--out",
    required=True,
    type=options.PATH,
    metavar="FOLDER",
    help="For instance.json, plan.json, report.html and the next progress sheet.",
)
def command(instance_path: str, plan_path: str, out: str, as_json: bool, **flags: Any) -> None:
    """Plan the work that remains, from real progress.

    PLAN is the one that people work to. INSTANCE is the last round's, or the whole one.
    """
    with watching() as watch:
        import frccp_fast as frccp
        from frccp_fast.cli import round_summary

        instance = rounds.read_instance(instance_path, flags.pop("deadline"))
        _check_out(out, instance, flags, instance_path, plan_path)
        arguments = replanning.arguments(instance, plan_path, **options.method_and_params(**flags))
        made: Round = watch.run(frccp.replan, instance, arguments.pop("start"), **arguments)
        files = made.write(out)
        if as_json:
            document = solve.document(made.instance, made.result)
            console.print_json(document | round_summary.document(made, files))
        else:
            console.say(round_summary.text(made, files))
    watch.exit_if_interrupted()


command.params += [
    *(option for option in report.command.params if option.name == "certainty"),
    *(
        option
        for option in solve.command.params
        if isinstance(option, click.Option) and option.name not in ("start", "out")
    ),
]


def _check_out(
    out: str, instance: "Instance", flags: dict[str, Any], instance_path: str, plan_path: str
) -> None:
    """The last round's instance and plan may be replaced, since the new ones follow from them."""
    from frccp_fast.rounds import round as folder
    from frccp_fast.rounds.standing import checked_now

    then = folder.next_round(instance, checked_now(instance, flags["now"]))
    files = {
        folder.INSTANCE_FILE: kinds.ROUND_INSTANCE,
        folder.PLAN_FILE: kinds.ROUND_PLAN,
        folder.REPORT_FILE: kinds.PAGE,
        folder.sheet_name(instance, then): kinds.PROGRESS_WORKBOOK,
    }
    inputs = [flags[name] for name in ("progress", "orders", "params_path")]
    for path, kind in ((instance_path, kinds.ROUND_INSTANCE), (plan_path, kinds.ROUND_PLAN)):
        inputs += [] if Path(path).is_file() and kind.is_own(Path(path)) else [path]
    outputs.check_folder(out, files.items(), inputs)
