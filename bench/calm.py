"""How much work a replan moves after one task has grown, and what a price on moving costs."""

import click
import numpy as np

import frccp_fast as frccp
from bench.quality import cases
from bench.quality.tables import percent, show

_CASES = ("grid-3x20", "grid-5x20", "grid-2x50", "weekly-5x20", "weekly-8x25", "daily-4x25")
_GROWTH = 1.1
_PRICE = 0.1  # of the cheapest tier's


def _grown(instance: frccp.Instance, key: tuple[str, str]) -> frccp.Instance:
    def task_of(project: frccp.Project, task: frccp.Task) -> frccp.Task:
        grows = (project.name, task.name) == key
        return task.replace(work=np.multiply(task.work, _GROWTH)) if grows else task

    projects = [p.replace(tasks=[task_of(p, task) for task in p.tasks]) for p in instance.projects]
    return instance.replace(projects=projects)


@click.command()
@click.option("--seconds", default=1.0, show_default=True, help="For a replan; twice for a start.")
@click.option("--changes", default=2, show_default=True, help="Tasks to try in each case.")
def main(seconds: float, changes: int) -> None:
    rows, random = [], np.random.default_rng(0)
    for name in _CASES:
        instance = cases.stored(name).load()
        start = frccp.solve(instance, time_limit=2 * seconds).plan
        hours, price = (
            instance.arrays.work.mean(axis=1).sum(),
            _PRICE * instance.arrays.prices.min(),
        )
        for task in random.choice(instance.arrays.tasks, changes, replace=False):
            grown = _grown(instance, instance.task_keys[task])
            free, calm, priced = (
                frccp.solve(grown, start=start, change_price=own, time_limit=seconds, seed=1)
                for own in (None, 0, price)
            )
            rows.append(
                [name, *(percent(r.changes.hours_moved / hours) for r in (free, calm, priced))]
            )
            rows[-1] += [percent(r.scores.cost / free.scores.cost - 1) for r in (calm, priced)]
    header = ["case", "moved, free", "default", "priced", "cost above free, default", "priced"]
    show("Hours moved, and the cost, after one task grows by 10%", header, rows)


if __name__ == "__main__":
    main()
