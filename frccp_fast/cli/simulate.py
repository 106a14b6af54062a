"""`frccp simulate`."""

from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, schedules
from frccp_fast.cli.watching import watching

if TYPE_CHECKING:
    from frccp_fast import Instance, Simulation

_CELLS_SHOWN = 10


@click.command("simulate")
@options.instance_path
@options.plan_path
@click.option("--samples", type=int, help="Outcomes to draw.  [default: 10000]")
@click.option("--correlation", type=float, help="Between tasks' work, 0 to 1.  [default: 0.3]")
@options.seed
@options.deadline
@schedules.flags
@options.as_json
def command(
    instance_path: str, plan_path: str, deadline: int | str | None, as_json: bool, **settings: Any
) -> None:
    """Price a plan under random outcomes of the work."""
    with watching():
        from frccp_fast import simulate

        instance = schedules.read_instance(instance_path, deadline)
        plan = options.feasible_plan(plan_path, instance)
        outcome = simulate(instance, plan, **{k: v for k, v in settings.items() if v is not None})
        if as_json:
            console.print_json(_document(instance, outcome))
        else:
            console.say(_summary(instance, outcome))


def _document(instance: "Instance", outcome: "Simulation") -> dict[str, Any]:
    names = [resource.name for resource in instance.resources]
    return {
        "samples": len(outcome.costs),
        "correlation": outcome.correlation,
        "seed": outcome.seed,
        "mean": outcome.mean,
        "lateness_cost": outcome.lateness_cost,
        "quantiles": outcome.quantiles,
        "overload": dict(zip(names, outcome.overload.tolist(), strict=True)),
        "unmet": dict(zip(names, outcome.unmet.tolist(), strict=True)),
    }


def _summary(instance: "Instance", outcome: "Simulation") -> str:
    from frccp_fast.cli import summary

    late = f", of which lateness {outcome.lateness_cost:,.2f}" if outcome.lateness_cost else ""
    costs = [(f"{level:.0%}", f"{cost:,.2f}") for level, cost in outcome.quantiles.items()]
    parts = [
        summary.heading(instance),
        f"Mean cost {outcome.mean:,.2f}{late}, over {len(outcome.costs):,} samples "
        f"with a correlation of {outcome.correlation:g}.",
        summary.table(("Chance", "Cost at most"), costs, ">>"),
    ]
    cells = list(zip(*outcome.overload.nonzero(), strict=True))
    cells.sort(key=lambda cell: (-outcome.unmet[cell], *-outcome.above_limits[cell][::-1]))
    rows = [
        (
            instance.resources[i].name,
            instance.period_text(t + 1).removeprefix("period "),
            *(f"{chance:.1%}" for chance in (*outcome.above_limits[i, t], outcome.unmet[i, t])),
        )
        for i, t in cells[:_CELLS_SHOWN]
    ]
    header = "Resource", "Period", "Above regular", "Above overtime", "Above hired", "Unmet"
    parts.append(summary.table(header, rows, "<<>>>>") if rows else "No sample overloads anything.")
    if len(cells) > len(rows):
        parts.append(f"These are the riskiest of {len(cells):,}; --json has all.")
    return "\n\n".join(parts)
