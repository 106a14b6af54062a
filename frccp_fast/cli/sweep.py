"""`frccp sweep`"""

from itertools import islice
from typing import TYPE_CHECKING

import click

from frccp_fast.cli import console, options, sweeping

if TYPE_CHECKING:
    from frccp_fast.studies.definition.study import Study
    from frccp_fast.studies.running.progress import SweepProgress

EXIT_FAILED_RUNS = 1
_MOST_REASONS = 5
_WAITING = {
    "store": "Another sweep is writing to this store. Waiting for it to end.",
    "workers": "The cluster has no workers. Waiting for one.",
}


@click.command()
@click.argument("study_path", metavar="STUDY", type=options.PATH)
@click.option("--store", type=options.PATH, metavar="RUNS.db", help="The file that keeps the runs.")
@click.option("--dry-run", is_flag=True, help="Check the study and count its runs; make none.")
@click.option("--shard", metavar="K/N", help="Only the Kth of N parts, from 1; then use merge.")
@sweeping.workers
@sweeping.scheduler
@options.as_json
def command(
    study_path: str,
    store: str | None,
    dry_run: bool,
    shard: str | None,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Make the runs of a TOML study that the store lacks.

    Exits with 1 if any run failed.
    """
    if store is None and not dry_run:
        raise click.UsageError("Missing option '--store'.")
    from frccp_fast import read_study, sweep

    study = read_study(study_path)
    if store is None or dry_run:
        _count(study, store, shard, as_json)
        return
    display = _Display()
    try:
        runs = sweep(
            study, store, shard=shard, workers=workers, scheduler=scheduler, callback=display
        )
    except KeyboardInterrupt:
        display.bar.clear()
        console.note("Finished runs are kept. Run the same command to go on.")
        raise
    finally:
        display.bar.clear()
    errors = runs.errors() if display.last.failed else {}
    _report(display.last, errors, as_json)
    if errors:
        raise SystemExit(EXIT_FAILED_RUNS)


class _Display:
    last: "SweepProgress"

    def __init__(self) -> None:
        self.bar = sweeping.LongProgress()
        self._told: set[str] = set()

    def __call__(self, progress: "SweepProgress") -> None:
        self.last = progress
        if progress.waiting_for and progress.waiting_for not in self._told:
            self._told.add(progress.waiting_for)
            self.bar.clear()
            console.note(_WAITING[progress.waiting_for])
        failed = f", {progress.failed:,} failed" if progress.failed else ""
        text = f"{progress.done:,} of {progress.total:,} runs{failed}"
        self.bar.update(progress.done / max(progress.total, 1), text, progress.seconds_left)


def _count(study: "Study", store: str | None, shard: str | None, as_json: bool) -> None:
    from frccp_fast import dry_run
    from frccp_fast.reports.wording import count

    found = dry_run(study, store, shard=shard)
    sizes = {"instance": len(study.instances), "point": study.points, "seed": len(study.seeds)}
    if as_json:
        console.print_json({f"{what}s": size for what, size in sizes.items()} | found._asdict())
        return
    product = " × ".join(count(size, what) for what, size in sizes.items())
    console.say(f"{product} = {count(found.rows, 'run')}")
    if shard is not None:
        console.say(f"{found.runs:,} of them are in shard {shard}")
    elif found.runs < found.rows:
        console.say(f"{found.runs:,} of them are distinct; the others share their results")
    if store is not None:
        console.say(f"{found.runs - found.missing:,} in the store, {found.missing:,} to make")


def _report(end: "SweepProgress", errors: dict[str, int], as_json: bool) -> None:
    from frccp_fast.reports.wording import count

    made = end.done - end.reused - end.failed
    if as_json:
        counts = {"runs": end.total, "made": made, "reused": end.reused, "failed": end.failed}
        console.print_json(counts | {"seconds": end.seconds})
    else:
        console.say(
            f"{count(end.total, 'run')}: {made:,} made, {end.reused:,} already stored, "
            f"{end.failed:,} failed ({sweeping.duration(end.seconds)})"
        )
    for reason, rows in islice(errors.items(), _MOST_REASONS):
        console.note(f"{count(rows, 'run')} failed: {reason}")
    if len(errors) > _MOST_REASONS:
        console.note("The export's column 'error' has the other reasons.")
