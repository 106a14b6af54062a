"""Runs, measured when they are first asked for and saved at once."""

import csv
import json
from collections.abc import Collection
from pathlib import Path

import click

import frccp_fast as frccp
from bench.quality import cases
from bench.quality.cases import Case
from bench.quality.measure import Figures, Setting, measure, measure_alone

FORMAT_VERSION = 1
_COLUMNS = ["format_version", "case", *Setting._fields, *Figures._fields]
# The best known costs are stored with four decimals.
_NEW_BEST_MARGIN = 2e-4


class Runs:
    """Saved runs count only for the methods in `reuse`. With `frozen`, nothing new is measured."""

    def __init__(self, folder: Path, reuse: Collection[str], *, frozen: bool, record: bool) -> None:
        self.folder, self._frozen, self._record = folder, frozen, record
        self._path = folder / "runs.csv"
        saved = self._read() if self._path.exists() else {}
        self._runs = {key: run for key, run in saved.items() if frozen or key[1].method in reuse}

    def get(self, case: Case, setting: Setting, *, memory: bool = False) -> Figures | None:
        key = (case.name, setting)
        run = self._runs.get(key)
        if self._frozen or (run is not None and (run.megabytes or not memory)):
            return run
        run, plan = (measure_alone if memory else measure)(case, setting)
        self._runs[key] = run
        self._save(case, setting, run)
        click.echo(f"{case.name} {' '.join(map(str, setting))}: {run.value:.6g}", err=True)
        best = cases.known(case)
        if (
            setting.objective == "cost"
            and not case.reference
            and best
            and run.value < best - _NEW_BEST_MARGIN
        ):
            self._new_best(case, run.value, plan)
        return run

    def costs(self, case: Case) -> list[float]:
        """Of all runs so far that minimised the cost."""
        return [
            run.value
            for (name, setting), run in self._runs.items()
            if name == case.name and setting.objective == "cost"
        ]

    def _new_best(self, case: Case, cost: float, plan: frccp.Plan) -> None:
        path = self.folder / f"{case.name}-{cost:.4f}.json"
        plan.write(path)
        advice = "recorded" if self._record else "--record would store it"
        click.echo(f"NEW BEST: {cost:.4f} beats {cases.known(case)} ({advice}); plan in {path}")
        if self._record:
            cases.record_best(case, cost)

    def _save(self, case: Case, setting: Setting, run: Figures) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        with self._path.open("a", newline="", encoding="utf-8") as file:
            rows = [] if file.tell() else [_COLUMNS]
            figures = ["" if value is None else json.dumps(value) for value in run]
            csv.writer(file).writerows([*rows, [FORMAT_VERSION, case.name, *setting, *figures]])

    def _read(self) -> dict[tuple[str, Setting], Figures]:
        """Of equal runs the last one counts."""
        with self._path.open(newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        runs = {}
        for line, row in enumerate(rows, 2):
            try:
                if int(row["format_version"]) > FORMAT_VERSION:
                    raise ValueError("a newer release wrote it")
                numbers = float(row["limit"]), int(row["threads"]), int(row["seed"])
                figures = (json.loads(row[name] or "null") for name in Figures._fields)
                setting = Setting(row["method"], row["objective"], *numbers)
                runs[row["case"], setting] = Figures(*figures)
            except (KeyError, TypeError, ValueError) as error:
                raise frccp.InputError(
                    f"{self._path}, row {line} cannot be read: {error}; choose another --out"
                ) from error
        return runs
