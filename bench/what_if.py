"""What a what-if run costs beside a plain one: `python -m bench.what_if`.

Every run has a scenario of its own, which is the worst case, and the target is 1.3. The figures
are CPU time in a worker's own code, taken by turns.
"""

import statistics
import time

import click

import frccp_fast as frccp
from frccp_fast.studies.definition.settings import settings_text
from frccp_fast.studies.definition.sources import Source
from frccp_fast.studies.running.batch import Batch, Run, run_batch
from frccp_fast.studies.store.records import RunKey

PROJECTS = (1, 5, 20)  # of 20 tasks each
CHANGES = {
    "plain": lambda step: {"beta": 0.5 + step / 1000},
    "work": lambda step: {"work": 1 + step / 1000},
    "capacity": lambda step: {"capacity": 1 + step / 1000},
    "prices": lambda step: {"prices": 1 + step / 1000},
    "deadlines": lambda step: {"deadlines": 1, "work": 1 + step / 1000},
    "all": lambda step: {"deadlines": 1, "prices": 2, "capacity": 0.9, "fuzziness": step / 100},
}


def seconds(source: Source, settings: dict[str, float]) -> float:
    batch = Batch([Run(RunKey(1, 1, 1), settings_text(settings), source.digest)], False)
    began = time.process_time()
    [record] = run_batch(batch, {source.digest: source.packed}).records
    spent = time.process_time() - began
    assert record.measures.error is None, record.measures.error
    return spent


@click.command()
@click.option("--moves", default=1000, show_default=True, help="The budget of each run.")
@click.option("--runs", default=60, show_default=True, help="Of each kind on each instance.")
def main(moves: int, runs: int) -> None:
    for projects in PROJECTS:
        source = Source.of("case", frccp.generate(projects, 20, 5, utilisation=1.1, seed=1))
        rounds = [
            [seconds(source, {"moves": moves, **change(step)}) for change in CHANGES.values()]
            for step in range(1, runs + 1)
        ]
        plain, *others = map(statistics.median, zip(*rounds, strict=True))
        ratios = (f"{n} {each / plain:.2f}" for n, each in zip([*CHANGES][1:], others, strict=True))
        print(
            f"{20 * projects} tasks: a plain run takes {plain * 1000:.1f} ms; {', '.join(ratios)}"
        )


if __name__ == "__main__":
    main()
