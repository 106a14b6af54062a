"""`frccp pareto`."""

from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, outputs, schedules, series_folder
from frccp_fast.cli.outputs import kinds
from frccp_fast.cli.watching import watching

if TYPE_CHECKING:
    from frccp_fast import Result

_TABLE, _CHART = "pareto.csv", "pareto.png"


@click.command("pareto")
@options.instance_path
@click.option("--objectives", default="cost,r1", show_default=True, help="Two scores.")
@click.option("--plans", type=int, default=12, show_default=True, help="The most plans to keep.")
@options.beta
@options.method
@options.deadline
@schedules.flags
@options.budget
@options.params
@options.tidy
@click.option(
    "--out",
    type=options.PATH,
    default="pareto",
    show_default=True,
    metavar="FOLDER",
    help=f"For the plans, {_TABLE} and {_CHART}.",
)
@options.as_json
@outputs.overwrite
def command(instance_path: str, objectives: str, out: str, as_json: bool, **flags: Any) -> None:
    """Find plans that trade one score against another.

    The budget covers all plans. Ctrl-C keeps those found so far.
    """
    with watching() as watch:
        import frccp_fast as frccp
        from frccp_fast.tradeoffs.fronts.pareto import MAX_PLANS, checked_objectives
        from frccp_fast.tradeoffs.series.table import score_columns, shortfalls, text_table

        names = checked_objectives(objectives)
        plans = map(_plan_name, range(1, min(flags["plans"], MAX_PLANS) + 1))
        files = {_TABLE: kinds.FRONT_TABLE, _CHART: kinds.CHART} | dict.fromkeys(plans, kinds.PLAN)
        series_folder.check_folder(out, files, [instance_path, flags["params_path"]])
        instance = schedules.read_instance(instance_path, flags.pop("deadline"))
        front = watch.run(frccp.pareto, instance, names, **options.method_and_params(**flags))
        apart = shortfalls(front)
        rows = [
            {"plan": number, **score_columns(result, apart), "file": _plan_name(number)}
            for number, result in enumerate(front, 1)
        ]
        _write(out, front, names, rows)
        if as_json:
            console.print_json({"objectives": names, "folder": out, "plans": _nested(rows, front)})
        else:
            console.say(f"{text_table(rows)}\n\n{_closing(len(front), names, out)}")
    watch.exit_if_interrupted()


def _plan_name(number: int) -> str:
    return f"plan-{number:02}.json"


def _write(
    out: str, front: list["Result"], names: tuple[str, str], rows: list[dict[str, Any]]
) -> None:
    folder = series_folder.made_folder(out)
    for result, row in zip(front, rows, strict=True):
        result.plan.write(folder / row["file"])
    series_folder.write_rows(folder / _TABLE, rows)
    series_folder.note_older_plans(folder, (row["file"] for row in rows))

    # Last, because loading matplotlib is slow, and a second Ctrl-C should lose only the chart.
    from frccp_fast import plot_pareto
    from frccp_fast.reports.charts.style import save_figure

    save_figure(plot_pareto(front, names), folder / _CHART)


def _nested(rows: list[dict[str, Any]], front: list["Result"]) -> list[dict[str, Any]]:
    pairs = zip(rows, front, strict=True)
    return [{"file": row["file"], **console.scores_of(result)} for row, result in pairs]


def _closing(count: int, names: tuple[str, str], out: str) -> str:
    if count == 1:
        found = f"One plan is the best found in both {names[0]} and {names[1]}."
    else:
        found = f"None of these {count} plans beats another in both {names[0]} and {names[1]}."
    return f"{found}\nWrote the plans, {_TABLE} and {_CHART} to the folder {out}."
