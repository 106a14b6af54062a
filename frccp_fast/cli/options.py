"""Arguments and options that several commands share. Values are checked by the library."""

from collections.abc import Callable
from functools import reduce
from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli.periods import PERIOD
from frccp_fast.model.scores import DEFAULT_BETA
from frccp_fast.support.errors import InputError, blamed_on

if TYPE_CHECKING:
    from frccp_fast.model.instance import Instance
    from frccp_fast.model.plan import Plan

Command = Callable[..., Any]
PATH = click.Path(readable=False)

instance_path = click.argument("instance_path", metavar="INSTANCE", type=PATH)
plan_path = click.argument("plan_path", metavar="PLAN", type=PATH)

deadline = click.option(
    "--deadline",
    type=PERIOD,
    help="Set the horizon and every project's deadline. .sm, .rcp and .rcmp files need it.",
)
beta = click.option(
    "--beta", type=float, default=DEFAULT_BETA, show_default=True, help="Caution, from 0 to 1."
)
objective = click.option(
    "--objective",
    default="cost",
    show_default=True,
    help="cost, defuzzified_cost, r1 or r2; or weights, such as cost=1,r1=500.",
)
method = click.option(
    "--method", help="anneal (the default), sa1, sa2, lp-search, milp, branch-and-price or polish."
)
time_limit = click.option("--time-limit", type=float, metavar="SECONDS", help="Budget in seconds.")
moves = click.option(
    "--moves", type=int, help="Budget in proposals over all chains; such a run repeats exactly."
)
seed = click.option("--seed", type=int, default=0, show_default=True, help="Random seed.")
threads = click.option("--threads", type=int, help="Threads to use.  [default: all cores]")
chains = click.option("--chains", type=int, help="Independent searches; the best plan is kept.")
params = click.option(
    "--params", "params_path", type=PATH, metavar="FILE", help="The method's parameters, as TOML."
)
polish = click.option(
    "--polish", is_flag=True, help="End with an exact LP within the plan's windows."
)
tidy = click.option(
    "--tidy",
    default="0",
    show_default=True,
    metavar="SHARE",
    callback=lambda _, __, text: _share(text),
    help="How much dearer a plan may get for fewer breaks, such as 0.02 or 2%; or off.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def _share(text: str) -> float | None:
    if text.strip().casefold() in ("off", "none"):
        return None
    number = text.strip().replace(",", ".")
    try:
        return float(number[:-1]) / 100 if number.endswith("%") else float(number)
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a share, such as 0.02 or 2%, or off") from None


def together(*several: Command) -> Command:
    """One decorator for several options."""
    return lambda command: reduce(lambda done, option: option(done), reversed(several), command)


budget = together(time_limit, moves, seed, threads, chains)


def method_and_params(method: str | None, params_path: str | None, **others: Any) -> dict[str, Any]:
    """The same, with --method and --params as `solve` takes them. The file may name the method."""
    from frccp_fast.files.params import read_params
    from frccp_fast.methods.registry import method_named

    if params_path is None:
        return {**others, "method": method or "anneal"}
    stored = read_params(params_path)
    if method:
        method_named(method)
    with blamed_on(params_path):
        if method and stored.method not in (None, method):
            raise InputError(f"these parameters are for {stored.method}, not for {method}")
        name = method or stored.method or "anneal"
        checked = method_named(name).checked_params(stored.params)
    return {**others, "method": name, "params": checked}


def feasible_plan(path: str, instance: "Instance") -> "Plan":
    """Read a plan and check it, blaming the file for any broken rule."""
    from frccp_fast import check_plan, read_plan

    plan = read_plan(path, instance)
    with blamed_on(path):
        return check_plan(instance, plan)
