"""The moves of a default solve against those of one thread, on a machine that others keep busy."""

import multiprocessing
import statistics
import time
from concurrent.futures import ProcessPoolExecutor

import click
import numpy as np

import frccp_fast as frccp
from bench.quality import cases
from bench.quality.tables import number, show

_CASE = cases.FOLDER / "grid-7x50.json"
_BATCH = 100


def _spin() -> None:
    while True:
        pass


def _moves(seconds: float, threads: int | None, at: float) -> int:
    instance = frccp.read(_CASE)
    frccp.solve(instance, moves=300_000, threads=1)
    time.sleep(max(at - time.time(), 0.0))
    return frccp.solve(instance, time_limit=seconds, threads=threads).moves


def _ratios(solves: int, spinners: int, seconds: float, rounds: int) -> list[float]:
    """One thread and the default by turns, each in `solves` processes side by side."""
    context = multiprocessing.get_context("spawn")
    others = [context.Process(target=_spin, daemon=True) for _ in range(spinners)]
    with ProcessPoolExecutor(solves, context) as pool:

        def moves(threads: int | None) -> int:
            arguments = seconds, threads, time.time() + 0.6
            return sum(f.result() for f in [pool.submit(_moves, *arguments) for _ in range(solves)])

        moves(1)
        try:
            for process in others:
                process.start()
            return [moves(None) / moves(1) for _ in range(rounds)]
        finally:
            for process in others:
                process.terminate()


def _batch_cpu_ratio() -> float:
    instance = frccp.read(_CASE)
    scorer, plan = frccp.Scorer(instance), frccp.solve(instance, moves=1000).plan
    many, seconds = np.stack([plan.fractions] * _BATCH), dict.fromkeys((None, 1), 0.0)
    scorer.score_batch(many)
    for _ in range(300):
        for threads in seconds:
            began = time.process_time()
            scorer.score_batch(many, threads)
            seconds[threads] += time.process_time() - began
    return seconds[None] / seconds[1]


@click.command()
@click.option("--seconds", default=1.0, show_default=True)
@click.option("--rounds", default=3, show_default=True)
def main(seconds: float, rounds: int) -> None:
    rows = []
    for solves, spinners in ((1, 0), (1, 1), (1, 3), (2, 0)):
        ratios = _ratios(solves, spinners, seconds, rounds)
        rows.append([solves, spinners, number(statistics.median(ratios)), number(min(ratios))])
    header = ["solves side by side", "spinning processes", "median", "least"]
    show("Moves with the default threads, over those with one", header, rows)
    ratio = _batch_cpu_ratio()
    click.echo(f"\nCPU time for {_BATCH} plans, default threads over one: {ratio:.2f}")


if __name__ == "__main__":
    main()
