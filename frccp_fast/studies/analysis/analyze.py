"""From results to effects and the best settings."""

import dataclasses
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from frccp_fast.model.scores import SCORE_NAMES
from frccp_fast.studies.analysis import notes
from frccp_fast.studies.analysis.aliasing import hidden_in
from frccp_fast.studies.analysis.csv_rows import read_csv_rows
from frccp_fast.studies.analysis.data import Effect, Responses
from frccp_fast.studies.analysis.fit import Fit, fit, gram_matrix
from frccp_fast.studies.analysis.observations import Observations, means
from frccp_fast.studies.analysis.ranking import ranking
from frccp_fast.studies.analysis.result import Analysis
from frccp_fast.studies.analysis.terms import Term, model_terms
from frccp_fast.studies.store.layout import RESULT_COLUMNS
from frccp_fast.studies.store.runs import Runs, read_runs
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

_MAXIMISED = ("r1", "r2")


def analyze(
    results: Any,
    response: str | None = None,
    *,
    factors: Sequence[str] | None = None,
    relative: bool = False,
    confidence: float = 0.95,
    maximise: bool | None = None,
) -> Analysis:
    """Main effects, two-factor interactions and the best settings, blocked by instance.

    `results` is `Runs`, a store (for its latest study), a CSV file, a DataFrame, or rows as dicts.
    `relative` gives the response in percent of each instance's mean. The intervals hold all at
    once with the given `confidence`.
    """
    confidence = values.number("confidence", confidence, 0.5, 0.999999)
    rows = _rows(results)
    if (first := next(iter(rows), None)) is None:
        raise InputError("there are no runs to analyse")
    response = response or _default_response(rows, first)
    varied = [name for name in first if name not in ("instance", "seed", response, *RESULT_COLUMNS)]
    chosen = list(dict.fromkeys(varied if factors is None else values.listed("factors", factors)))
    seen = Observations.of(rows, chosen, response)
    if relative:
        seen = _in_percent(seen)
    if not (terms := model_terms(seen.factors, seen.points)):
        raise InputError("no factor takes more than one value in the runs that succeeded")
    fitted = fit(seen, terms)
    aliases, unchecked = _aliases(terms, fitted.kept, fitted.hidden), []
    if omitted := [name for name in varied if name not in chosen]:
        try:
            aliases = _aliases_among_all(rows, chosen + omitted, response, aliases)
        except InputError:  # They are too many, or no factors at all.
            unchecked = [f"It was not checked whether the effects include {notes.some(omitted)}."]
    effects = _effects(terms, fitted, aliases, confidence)
    parts = [
        (terms[number].factors, estimate * terms[number].column)
        for number, estimate in zip(fitted.kept, fitted.estimates, strict=True)
    ]
    is_maximised = response in _MAXIMISED if maximise is None else maximise
    return Analysis(
        response=response,
        relative=relative,
        confidence=confidence,
        factors=seen.factors,
        runs=len(seen.response),
        instances=int(seen.instance.max()) + 1,
        effects=tuple(sorted(effects, key=lambda e: -abs(e.estimate))),
        best=ranking(seen, fitted.adjusted, is_maximised, confidence),
        notes=(
            *notes.alias_notes(terms, aliases),
            *unchecked,
            *notes.data_notes(seen, fitted),
            *notes.run_notes(seen, response),
            *_store_notes(results, rows),
        ),
        _responses=Responses(seen.points, seen.point, fitted.adjusted, parts),
    )


def _rows(results: Any) -> Iterable[Mapping[str, Any]]:
    """Rows that can be gone through more than once."""
    if isinstance(results, str | os.PathLike):
        is_text = Path(results).suffix.lower() in (".csv", ".tsv", ".txt")
        return read_csv_rows(results) if is_text else read_runs(results, latest=True)
    if isinstance(results, Runs):
        return results
    if hasattr(results, "notna"):
        return results.astype(object).where(results.notna(), None).to_dict("records")
    rows = values.listed("results", results)
    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError("each row of results must map column names to values")
    return rows


def _default_response(rows: Iterable[Mapping[str, Any]], first: Mapping[str, Any]) -> str:
    """The score that every run aimed at; `value` for one mix of scores; `cost` if aims differ."""
    if "value" not in first or any(str(n).startswith(("objective", "weights.")) for n in first):
        return "cost"
    aims = list(SCORE_NAMES)
    for row in rows:
        if isinstance(value := row.get("value"), int | float):
            aims = [aim for aim in aims if row.get(aim) == (-value if aim in _MAXIMISED else value)]
    return aims[0] if aims else "value"


def _in_percent(seen: Observations) -> Observations:
    size = means(np.abs(seen.response), seen.instance)[seen.instance]
    share = np.divide(seen.response, size, out=np.ones_like(size), where=size > 0)
    return dataclasses.replace(seen, response=100 * share)


def _aliases(
    terms: Sequence[Term], kept: Sequence[int], hidden: Sequence[Mapping[int, float]]
) -> notes.Aliases:
    return {
        terms[number].name: {terms[other].name: share for other, share in shares.items()}
        for number, shares in zip(kept, hidden, strict=True)
    }


def _aliases_among_all(
    rows: Iterable[Mapping[str, Any]], factors: list[str], response: str, fitted: notes.Aliases
) -> notes.Aliases:
    """A factor that is left out of the model still hides in the effects that move with it."""
    seen = Observations.of(rows, factors, response)
    terms = model_terms(seen.factors, seen.points)
    numbers = {term.name: number for number, term in enumerate(terms)}
    kept = [numbers[name] for name in fitted]
    gram, _ = gram_matrix(seen, np.column_stack([term.column for term in terms]))
    return _aliases(terms, kept, hidden_in(gram, kept))


def _effects(
    terms: Sequence[Term], fitted: Fit, aliases: notes.Aliases, confidence: float
) -> Iterator[Effect]:
    reaches = (fitted.reach(confidence) * fitted.errors).tolist()
    for number, estimate, reach in zip(
        fitted.kept, fitted.estimates.tolist(), reaches, strict=True
    ):
        term, interval = terms[number], (estimate - reach, estimate + reach)
        yield Effect(
            *term[:4], estimate, *interval, abs(estimate) > reach, tuple(aliases[term.name])
        )


def _store_notes(results: Any, rows: Iterable[Mapping[str, Any]]) -> Iterator[str]:
    if not isinstance(rows, Runs):
        return
    if missing := rows.missing:
        yield f"Runs that have not been made or merged yet are missing: {missing:,}."
    if results is not rows and (others := len(read_runs(results)) - len(rows)):
        yield f"Runs of the store's earlier studies are left out: {others:,}. Its export has all."
