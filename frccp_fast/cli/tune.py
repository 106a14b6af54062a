"""`frccp tune`"""

import time
from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, outputs, sweeping
from frccp_fast.cli.outputs import kinds

if TYPE_CHECKING:
    from frccp_fast.studies.tuning.result import Comparison, Trial, Tuning


@click.command()
@click.argument("instances", nargs=-1, required=True, type=options.PATH)
@click.option("--out", required=True, type=options.PATH, help="The file to write, for --params.")
@options.method
@options.moves
@options.time_limit
@options.objective
@options.beta
@options.chains
@options.deadline
@options.params
@click.option("--space", "space_path", type=options.PATH, help="Lists and ranges to try, as TOML.")
@click.option("--trials", default=60, show_default=True, help="Sets of parameters to try in all.")
@click.option("--seeds", default=2, show_default=True, help="Runs of a trial on each instance.")
@click.option(
    "--holdout",
    multiple=True,
    type=options.PATH,
    help="A file or pattern to test the winner on.  [default: every third instance]",
)
@click.option(
    "--other-sizes/--no-other-sizes",
    default=True,
    help="Also test the winner on a smaller and a larger portfolio.  [default: yes]",
)
@click.option(
    "--store", type=options.PATH, help="Keeps the runs, to resume from.  [default: OUT, as .db]"
)
@options.seed
@sweeping.workers
@sweeping.scheduler
@options.as_json
@outputs.overwrite
def command(
    out: str,
    method: str | None,
    params_path: str | None,
    space_path: str | None,
    store: str | None,
    as_json: bool,
    **arguments: Any,
) -> None:
    """Find a method's best parameters for a budget, over a set of instances.

    The budget is for each run. Parameters in --params stay fixed, unless --space names them.
    """
    from pathlib import Path

    from frccp_fast import tune
    from frccp_fast.files.params import read_params
    from frccp_fast.studies.tuning.space import read_space

    holdout = arguments.pop("holdout")
    outputs.check(out, kinds.PARAMS, [*arguments["instances"], *holdout, space_path, store])
    display = _Display(arguments["trials"])
    try:
        tuning = tune(
            method=options.method_and_params(method, params_path)["method"],
            params=read_params(params_path).params if params_path else None,
            space=read_space(space_path) if space_path else None,
            holdout=holdout or None,
            store=store or (f"{out}.db" if out.endswith(".db") else Path(out).with_suffix(".db")),
            callback=display,
            **arguments,
        )
    except KeyboardInterrupt:
        display.bar.clear()
        console.note("Finished runs are kept. Run the same command to go on.")
        raise
    finally:
        display.bar.clear()
    tuning.write(out)
    if as_json:
        console.print_json(_document(tuning))
    else:
        console.say(_summary(tuning))
    console.note(f"Wrote {out}")


class _Display:
    _PACE_OVER = 12  # recent trials, since those replayed from the store take no time

    def __init__(self, trials: int) -> None:
        self.bar = sweeping.LongProgress()
        self._trials, self._best, self._times = trials, 0.0, [time.monotonic()]

    def __call__(self, trial: "Trial") -> None:
        self._best = min(self._best, trial.change)
        self._times = [*self._times[-self._PACE_OVER :], time.monotonic()]
        pace = (self._times[-1] - self._times[0]) / (len(self._times) - 1)
        text = f"trial {trial.number} of {self._trials}, best {self._best:+.2%}"
        self.bar.update(trial.number / self._trials, text, pace * (self._trials - trial.number))


def _document(tuning: "Tuning") -> dict[str, Any]:
    def entry(test: "Comparison") -> dict[str, Any]:
        return test._asdict() | {"verdict": test.verdict}

    return vars(tuning) | {
        "doubt": tuning.doubt,
        "holdout": entry(tuning.holdout),
        "by_instance": list(map(entry, tuning.by_instance)),
        "other_sizes": list(map(entry, tuning.other_sizes)),
        "trials": [trial._asdict() for trial in tuning.trials],
    }


def _summary(tuning: "Tuning") -> str:
    from frccp_fast.cli.summary import table
    from frccp_fast.reports.wording import count

    test = tuning.holdout
    rows = [(name, str(tuning.defaults[name]), str(value)) for name, value in tuning.winner.items()]
    lines = [
        table(("Parameter", "default", "winner"), rows, "<>>"),
        "",
        f"{count(len(tuning.trials), 'trial')} on {count(len(tuning.tuned_on), 'instance')}: "
        + (
            f"{tuning.change:+.2%} against the defaults."
            if tuning.change
            else "none beat the defaults."
        ),
    ]
    if tuning.change:
        same = test.instances == tuning.tuned_on
        where = "the same instance" if same else count(len(test.instances), "held-out instance")
        lines += [
            f"On {where}, with {count(len(test.seeds), 'new seed')}: {test.change:+.2%} "
            f"(95% interval {test.low:+.2%} to {test.high:+.2%}).",
            f"The winner won {count(test.wins, 'run')} and lost {test.losses}: {test.verdict}.",
        ]
    lines += [f"On {size.instances[0]}: {size.change:+.2%}." for size in tuning.other_sizes]
    advice = f"the defaults, since {tuning.doubt}" if tuning.doubt else "the winner"
    return "\n".join([*lines, "", f"Recommended, and written: {advice}."])
