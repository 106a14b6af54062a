"""Which combinations of the factors' values to run."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.studies.definition.factors import Factor, Level, Levels, Range, is_number
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown, warn

Point = tuple[Level, ...]

_OPTIONS = {
    "full-factorial": (),
    "fractional-factorial": ("resolution", "generators"),
    "plackett-burman": (),
    "central-composite": ("face",),
    "latin-hypercube": ("samples", "seed"),
    "sobol": ("samples", "seed"),
    "listed": (),
}
_FACES = ("faced", "inscribed")
_MOST_SAMPLES = 10_000_000
_MOST_BASE_FACTORS = 16  # of a two-level cube, which doubles with each


class Points(NamedTuple):
    """The size is known at once; the points can be gone through once."""

    size: int
    each: Iterable[Point]


@dataclass(frozen=True)
class Design:
    kind: str = "full-factorial"
    samples: int = 0
    seed: int = 0
    resolution: int = 4
    generators: str = ""
    face: str = "faced"

    @classmethod
    def of(cls, spec: str | Mapping[str, Any]) -> "Design":
        options: dict[str, Any] = dict(spec) if isinstance(spec, Mapping) else {"kind": spec}
        kind = values.name("kind", options.pop("kind", cls.kind))
        if kind not in _OPTIONS:
            raise unknown("design", kind, _OPTIONS)
        for key in options:
            if key not in _OPTIONS[kind]:
                raise unknown(f"option of a {kind} design", key, ("kind", *_OPTIONS[kind]))
        if "samples" in _OPTIONS[kind] and "samples" not in options:
            raise InputError(f"a {kind} design needs a number of points, such as samples = 64")
        if {"resolution", "generators"} <= options.keys():
            raise InputError("give resolution or generators, not both")
        bounds = {"samples": (1, _MOST_SAMPLES), "seed": (0, 2**63), "resolution": (3, 20)}
        for key, value in options.items():
            if key in bounds:
                options[key] = values.whole_number(key, value, *bounds[key])
            else:
                values.name(key, value)
        if options.get("face", cls.face) not in _FACES:
            raise unknown("face", options["face"], _FACES)
        if kind == "sobol" and options["samples"].bit_count() != 1:
            warn("a sobol design is only balanced if samples is a power of 2")
        return cls(kind, **options)

    def points(self, factors: Mapping[str, Factor]) -> Points:
        if self.kind == "full-factorial":
            grids = [factor.grid() for factor in factors.values()]
            return Points(math.prod(map(len, grids)), itertools.product(*grids))
        if not factors:
            raise InputError(f"a {self.kind} design needs factors")
        if self.kind == "listed":
            return _listed(factors)
        if self.samples:
            return Points(self.samples, self._space_filling(list(factors.values())))
        points = self._composite(factors) if self.kind == "central-composite" else None
        distinct = dict.fromkeys(points or self._two_level(factors))
        return Points(len(distinct), distinct)

    def _space_filling(self, factors: list[Factor]) -> Iterator[Point]:
        from scipy.stats import qmc

        if self.kind == "sobol":
            power = (self.samples - 1).bit_length()
            shares = qmc.Sobol(len(factors), rng=self.seed).random_base2(power)[: self.samples]
        else:
            shares = qmc.LatinHypercube(len(factors), rng=self.seed).random(self.samples)
        for row in shares:
            yield tuple(f.at(share) for f, share in zip(factors, row.tolist(), strict=True))

    def _two_level(self, factors: Mapping[str, Factor]) -> list[Point]:
        ends = [factor.grid() for factor in factors.values()]
        for name, levels in zip(factors, ends, strict=True):
            if len(levels) != 2:
                raise InputError(
                    f"a {self.kind} design needs two levels of each factor, "
                    f"and {name} has {len(levels)}"
                )
        try:
            signs = self._signs(len(factors))
        except (ValueError, IndexError) as error:
            raise InputError(f"the {self.kind} design cannot be built: {error}") from None
        return [
            tuple(pair[sign > 0] for pair, sign in zip(ends, row, strict=True))
            for row in signs.tolist()
        ]

    def _signs(self, factors: int) -> Floats:
        import pydoe

        if self.kind == "plackett-burman":
            return pydoe.pbdesign(factors)
        if not self.generators:
            return pydoe.fracfact_by_res(factors, self.resolution)
        words = self.generators.split()
        if len(words) != factors:
            raise ValueError(f"generators has {len(words)} words for {factors} factors")
        if len(set(filter(str.isalpha, self.generators))) > _MOST_BASE_FACTORS:
            raise ValueError(f"generators may use at most {_MOST_BASE_FACTORS} letters")
        return pydoe.fracfact(" ".join(words))

    def _composite(self, factors: Mapping[str, Factor]) -> list[Point]:
        """One design over the numeric factors, for each combination of the categorical ones."""
        import pydoe

        ranges = {name: span for name, factor in factors.items() if (span := _span(name, factor))}
        others = {name: factor.grid() for name, factor in factors.items() if name not in ranges}
        if not 2 <= len(ranges) <= _MOST_BASE_FACTORS:
            raise InputError(
                f"a central-composite design needs 2 to {_MOST_BASE_FACTORS} numeric factors, "
                f"not {len(ranges)}"
            )
        # Runs repeat exactly, so further centre points would add nothing: seeds replicate.
        coded = pydoe.ccdesign(len(ranges), center=(1, 0), alpha="rotatable", face=self.face)
        if len(coded) * math.prod(map(len, others.values())) > _MOST_SAMPLES:
            raise InputError(f"the design has over {_MOST_SAMPLES:,} points; use fewer factors")
        points = []
        for categories in itertools.product(*others.values()):
            for row in ((np.asarray(coded) + 1) / 2).tolist():
                levels = dict(zip(others, categories, strict=True))
                levels |= {n: ranges[n].between(s) for n, s in zip(ranges, row, strict=True)}
                points.append(tuple(levels[name] for name in factors))
        return points


def _span(name: str, factor: Factor) -> Range | None:
    if isinstance(factor, Range):
        return factor
    if len(factor.levels) > 1 and all(map(is_number, factor.levels)):
        raise InputError(
            f"a central-composite design chooses the levels itself; give {name} as a range, "
            f"such as {{low = {factor.levels[0]}, high = {factor.levels[-1]}}}"
        )
    return None


def _listed(factors: Mapping[str, Factor]) -> Points:
    columns = [factor.levels for factor in factors.values() if isinstance(factor, Levels)]
    if len(columns) < len(factors) or len(set(map(len, columns))) > 1:
        raise InputError("a listed design needs a list of the same length for each factor")
    distinct = dict.fromkeys(zip(*columns, strict=True))
    return Points(len(distinct), distinct)
