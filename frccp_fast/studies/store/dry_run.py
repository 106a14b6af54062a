"""Count a study's runs without making any, and without writing to the store."""

from pathlib import Path
from typing import NamedTuple

from frccp_fast.studies.definition.study import Study, as_study
from frccp_fast.studies.store import database
from frccp_fast.studies.store.ledger import Ledger
from frccp_fast.studies.store.releases import mixed_releases
from frccp_fast.studies.store.shards import Shard
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import warn


class RunCount(NamedTuple):
    """`runs` is below `rows` for a shard, and where two instances or points make the same run."""

    rows: int
    runs: int
    missing: int


def dry_run(
    study: Study | PathLike,
    store: PathLike | None = None,
    *,
    shard: str | tuple[int, int] | None = None,
) -> RunCount:
    """Check a study, and count the runs that a sweep into this store would still have to make."""
    study, own = as_study(study), Shard.of(shard)
    with database.scratch(store if store is not None and Path(store).exists() else None) as copy:
        ledger = Ledger(copy, study, own)
        if others := ledger.other_releases():
            warn(mixed_releases(others))
        return RunCount(study.runs, *ledger.count())
