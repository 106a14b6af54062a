"""From results to effects and the best settings."""

import dataclasses
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from frccp_fast.model.scores import SCORE_NAMES
from frccp_fast.studies.analysis.csv_rows import read_csv_rows
from frccp_fast.studies.analysis.data import Effect, Responses
from frccp_fast.studies.analysis.fit import Fit, fit
from frccp_fast.studies.analysis.observations import Observations, means
from frccp_fast.studies.analysis.ranking import ranking
from frccp_fast.studies.analysis.result import Analysis
from frccp_fast.studies.analysis.terms import Term, model_terms, shown
from frccp_fast.studies.definition.factors import is_number
from frccp_fast.studies.store.layout import RESULT_COLUMNS
from frccp_fast.studies.store.runs import Runs, read_runs
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

_MAXIMISED = ("r1", "r2")
_MOST_NAMED = 4
_UNEVEN_SIZES = 3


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
    if factors is None:
        factors = [
            name for name in first if name not in ("instance", "seed", response, *RESULT_COLUMNS)
        ]
    seen = Observations.of(rows, list(dict.fromkeys(values.listed("factors", factors))), response)
    if relative:
        seen = _in_percent(seen)
    if not (terms := model_terms(seen.factors, seen.points)):
        raise InputError("no factor takes more than one value in the runs that succeeded")
    fitted = fit(seen, terms)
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
        effects=tuple(sorted(_effects(terms, fitted, confidence), key=lambda e: -abs(e.estimate))),
        best=ranking(seen, fitted.adjusted, is_maximised, confidence),
        notes=(*_alias_notes(terms, fitted), *_data_notes(seen, fitted, response)),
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


def _effects(terms: Sequence[Term], fitted: Fit, confidence: float) -> Iterator[Effect]:
    reaches = (fitted.reach(confidence) * fitted.errors).tolist()
    for number, estimate, reach, hidden in zip(
        fitted.kept, fitted.estimates.tolist(), reaches, fitted.hidden, strict=True
    ):
        term, interval = terms[number], (estimate - reach, estimate + reach)
        aliases = tuple(terms[other].name for other in hidden)
        yield Effect(*term[:4], estimate, *interval, abs(estimate) > reach, aliases)


def _alias_notes(terms: Sequence[Term], fitted: Fit) -> Iterator[str]:
    for number, hidden in zip(fitted.kept, fitted.hidden, strict=True):
        if hidden:
            is_whole = all(abs(share) > 0.999 for share in hidden.values())
            yield (
                f"The design cannot {'' if is_whole else 'fully '}separate {terms[number].name} "
                f"from {_some([terms[other].name for other in hidden])}."
            )
    covered = {*fitted.kept, *(other for hidden in fitted.hidden for other in hidden)}
    if lost := [term.name for number, term in enumerate(terms) if number not in covered]:
        yield f"The design cannot separate {_some(lost)} from the instances and the noise."


def _data_notes(seen: Observations, fitted: Fit, response: str) -> Iterator[str]:
    if fitted.freedom <= 0:
        yield "There are too few runs to tell the noise, so there are no intervals; add seeds."
    sizes = means(np.abs(seen.response), seen.instance)
    if sizes.max() > _UNEVEN_SIZES * sizes.min():
        yield "The instances differ much in size, which blurs the effects; try --relative."
    if seen.left_out:
        yield f"Runs without a value for {response} are left out: {seen.left_out:,}."
    for name, levels in zip(seen.factors, zip(*seen.points, strict=True), strict=True):
        if len(set(levels)) == 1:
            yield f"{name} has one value only, so it has no effect to estimate."
        elif any(map(is_number, levels)) and not all(map(is_number, levels)):
            other = next(shown(level) for level in levels if not is_number(level))
            yield f"{name} is taken as categories, since {other!r} is not a number."


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
