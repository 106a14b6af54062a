"""`frccp quote`."""

from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, outputs, replanning, schedules, series_folder
from frccp_fast.cli.outputs import kinds
from frccp_fast.cli.quote_questions import Questions, parsed_dates
from frccp_fast.cli.watching import watching

if TYPE_CHECKING:
    from frccp_fast import Quote

_TABLE, _CHART = "quote.csv", "quote.png"


@click.command("quote")
@options.instance_path
@click.option("--project", required=True, help="The project whose delivery date is open.")
@click.option(
    "--deadlines",
    required=True,
    metavar="PERIODS",
    help="The dates: 8-12, or 8,10,14-16, or 2027-W08..2027-W12.",
)
@click.option(
    "--lateness-price", type=float, help="For each period after --due. Names the cheapest date."
)
@click.option(
    "--due",
    type=options.PERIOD,
    help="The date wanted.  [default: the project's due date or deadline]",
)
@click.option("--max-extra-cost", type=float, help="Names the earliest date within this cap.")
@click.option("--min-r1", type=float, help="Names the earliest date with at least this r1.")
@click.option("--min-r2", type=float, help="The same for r2. Limits may be combined.")
@options.objective
@options.beta
@options.method
@options.deadline
@schedules.flags
@options.budget
@options.params
@options.tidy
@replanning.flags
@options.polish
@click.option(
    "--out",
    type=options.PATH,
    metavar="FOLDER",
    help=f"Write {_TABLE}, {_CHART}, and each date's plan and instance.",
)
@options.as_json
@outputs.overwrite
def command(
    instance_path: str, project: str, deadlines: str, out: str | None, as_json: bool, **flags: Any
) -> None:
    """Price the delivery dates of one project.

    --time-limit covers all dates. --moves is what solve would get for one of them.
    """
    with watching() as watch:
        import frccp_fast as frccp
        from frccp_fast.model.dates import deadlines_unchecked

        with deadlines_unchecked():
            instance = schedules.read_instance(instance_path, flags.pop("deadline"))
        dates = parsed_dates(deadlines, instance.calendar)
        questions = Questions(*(flags.pop(name) for name in Questions._fields))
        questions.check(instance.calendar)
        if out is not None:
            files = {_TABLE: kinds.QUOTE_TABLE, _CHART: kinds.CHART}
            for plan_name, instance_name in map(_file_names, dates):
                files |= {plan_name: kinds.PLAN, instance_name: kinds.INSTANCE}
            inputs = [instance_path, flags["start"], flags["params_path"]]
            series_folder.check_folder(out, files, inputs)
        arguments = replanning.arguments(instance, **options.method_and_params(**flags))
        quote = watch.run(frccp.quote, instance, project, dates, **arguments)
        if as_json:
            console.print_json(_document(quote) | questions.answers(quote))
        else:
            console.say(questions.text(quote))
        if out is None:
            console.note("Add --out FOLDER to keep the plans, the table and a chart.")
        else:
            _write(out, quote, questions)
    watch.exit_if_interrupted()


def _file_names(date: int) -> tuple[str, str]:
    return f"plan-{date}.json", f"instance-{date}.json"


def _document(quote: "Quote") -> dict[str, Any]:
    dates = [
        {**quote.named(date), "extra_cost": quote.extra_cost(date), **console.scores_of(result)}
        for date, result in quote.items()
    ]
    return {
        "project": quote.project,
        "dates": dates,
        "impossible": quote.impossible,
        "earliest_possible": quote.earliest_possible,
        "horizon": quote.horizon,
        "added_periods": quote.added_periods,
        "without": None if quote.without is None else console.scores_of(quote.without),
    }


def _write(out: str, quote: "Quote", questions: Questions) -> None:
    from frccp_fast import write

    folder = series_folder.made_folder(out)
    for date, result in quote.items():
        plan_name, instance_name = _file_names(date)
        result.plan.write(folder / plan_name)
        write(quote.instance(date), folder / instance_name)
    lateness: dict[str, Any] = {"lateness_price": questions.lateness_price, "due": questions.due}
    series_folder.write_rows(folder / _TABLE, quote.rows(**lateness))
    series_folder.note_older_plans(folder, (_file_names(date)[0] for date in quote))

    from frccp_fast.reports.charts.style import save_figure

    save_figure(quote.plot(**lateness), folder / _CHART)
    console.note(f"Wrote {_TABLE}, {_CHART} and each date's plan and instance to the folder {out}.")
