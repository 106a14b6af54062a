"""Files of the public libraries at their known makespans, where the optimum is 0."""

import click

from bench.quality import cases
from bench.quality.bench import OURS, Bench, middle
from bench.quality.tables import number, percent, show


def report(bench: Bench) -> None:
    if bench.public is None:
        click.echo("\nNo public files were run; name their folder with --public.")
        return
    rows = []
    for case in cases.public(bench.public):
        for method in bench.methods:
            threads = bench.threads if method == OURS else 1
            if run := middle(bench.over_seeds(case, method, bench.public_seconds, threads)):
                figures = number(run.value), percent(run.overload), number(run.seconds)
                rows.append([case.name, method, *figures])
    header = ["file@deadline", "method", "cost", "work above capacity", "time (s)"]
    show(f"Public files: the median run of at most {bench.public_seconds:g} s", header, rows)
