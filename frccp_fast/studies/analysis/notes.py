"""What the reader of an analysis must be told about its design and its data."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from frccp_fast.studies.analysis.fit import Fit
from frccp_fast.studies.analysis.observations import Observations, means
from frccp_fast.studies.analysis.terms import Term, shown
from frccp_fast.studies.definition.factors import is_number

_MOST_NAMED = 4
_UNEVEN_SIZES = 3

Aliases = Mapping[str, Mapping[str, float]]  # by effect, the others in it, and their shares


def alias_notes(terms: Sequence[Term], aliases: Aliases) -> Iterator[str]:
    for name, hidden in aliases.items():
        if hidden:
            is_whole = all(abs(share) > 0.999 for share in hidden.values())
            yield (
                f"The design cannot {'' if is_whole else 'fully '}separate {name} "
                f"from {some(list(hidden))}."
            )
    covered = {*aliases, *(other for hidden in aliases.values() for other in hidden)}
    if lost := [term.name for term in terms if term.name not in covered]:
        yield f"The design cannot separate {some(lost)} from the instances and the noise."


def run_notes(seen: Observations, response: str) -> Iterator[str]:
    """Of rows that were given, and are not used or not alike."""
    if seen.left_out:
        yield f"Runs without a value for {response} are left out: {seen.left_out.total():,}."
    for error, count in [item for item in seen.left_out.most_common() if item[0]][:1]:
        yield f"Of those, {count:,} failed with: {error}"
    if seen.repeats:
        yield f"Rows that repeat a run, as those of copies do, are left out: {seen.repeats:,}."
    if len(versions := sorted(filter(None, seen.versions))) > 1:
        yield (
            f"The runs come from the releases {some(versions)}, which are not comparable; their "
            "difference may pass for an effect."
        )


def data_notes(seen: Observations, fitted: Fit) -> Iterator[str]:
    if fitted.freedom <= 0:
        yield "There are too few runs to tell the noise, so there are no intervals; add seeds."
    sizes = means(np.abs(seen.response), seen.instance)
    if sizes.max() > _UNEVEN_SIZES * sizes.min():
        yield "The instances differ much in size, which blurs the effects; try --relative."
    for name, levels in zip(seen.factors, zip(*seen.points, strict=True), strict=True):
        if len(set(levels)) == 1:
            yield f"{name} has one value only, so it has no effect to estimate."
        elif any(map(is_number, levels)) and not all(map(is_number, levels)):
            other = next(shown(level) for level in levels if not is_number(level))
            yield f"{name} is taken as categories, since {other!r} is not a number."


def some(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
