"""A study: instances, seeds, fixed settings, factors and a design, checked when it is built."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from frccp_fast.files.documents import check_format, check_keys
from frccp_fast.files.instances import read
from frccp_fast.files.toml import read_toml
from frccp_fast.model import changes
from frccp_fast.model.generator import generate as generate_instance
from frccp_fast.model.instance import Instance
from frccp_fast.studies.definition import checks, parsing, what_if
from frccp_fast.studies.definition.designs import Design, Points
from frccp_fast.studies.definition.factors import Factor, Level, switch
from frccp_fast.studies.definition.settings import Name, full_name, settings_text
from frccp_fast.studies.definition.solve_options import is_default
from frccp_fast.studies.definition.sources import Instances, Source, find_sources, unpacked
from frccp_fast.studies.definition.starts import StartPlans
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike, checked_path
from frccp_fast.support.errors import InputError, blamed_on
from frccp_fast.support.version import VERSION

STUDY_FORMAT = "frccp-study"
STUDY_VERSION = 1
MAX_RUNS = 10_000_000

_KEYS = (
    *("instances", "seeds", "solve", "factors", "design", "generate"),
    *("deadline", "fuzzify", "keep_plans", "max_runs"),
)


class Study:
    """The runs to make: each point of the design, on each instance, with each seed.

    The arguments are the keys of a study file. `instances` also takes `Instance` objects, and a
    mapping of names to instances. Paths are relative to `folder`.
    """

    def __init__(
        self,
        instances: Instances = (),
        *,
        seeds: int | Iterable[int] = 1,
        solve: Mapping[str, Any] | None = None,
        factors: Mapping[str, Any] | None = None,
        design: str | Mapping[str, Any] = "full-factorial",
        generate: Mapping[str, Any] | None = None,
        deadline: int | None = None,
        fuzzify: float | None = None,
        keep_plans: bool = False,
        max_runs: int = MAX_RUNS,
        folder: PathLike = ".",
    ) -> None:
        self.seeds = parsing.parse_seeds(seeds)
        self.keep_plans = switch("keep_plans", keep_plans)
        self.starts = StartPlans(checked_path(folder))
        self._parse(solve, factors, generate)
        with blamed_on("design"):
            self._design = Design.of(design)
            self.points = self.design_points().size

        def load(entry: Path | Instance) -> Instance:
            if isinstance(entry, Path):
                entry = read(entry, deadline)
            elif deadline is not None:
                entry = changes.with_deadline(entry, deadline)
            return entry if fuzzify is None else changes.fuzzify(entry, fuzzify)

        self.files = find_sources(instances, checked_path(folder), load)
        self._check_size(values.whole_number("max_runs", max_runs, 1))
        self._check_in_context()

    @property
    def instances(self) -> list[str]:
        """Their names, as the results show them."""
        generated = [f"generated-{seed}" for seed in self.generator_seeds]
        return [source.name for source in self.files] + generated

    @property
    def runs(self) -> int:
        return len(self.instances) * self.points * len(self.seeds)

    def __repr__(self) -> str:
        return (
            f"<Study: {len(self.instances)} instances, {self.points} points, "
            f"{len(self.seeds)} seeds>"
        )

    # What follows serves the store, and is not part of the public interface.

    def design_points(self) -> Points:
        return self._design.points(self._factors)

    def generated(self, given: Mapping[str, Any]) -> list[Source]:
        """The generated instances for one point's settings."""
        sizes = {Name.of(n).tail: v for n, v in given.items() if n.startswith("generate.")}
        with blamed_on("generate"):
            return [
                Source.of(f"generated-{seed}", generate_instance(**sizes, seed=seed))
                for seed in self.generator_seeds
            ]

    def digest(self) -> str:
        """Equal for two studies only if they make the same rows."""
        sources = [source[:2] for source in (*self.files, *self._first_generated)]
        defaults = [settings_text({"method": method}) for method in self._methods]
        parts = (VERSION, sources, self.seeds, sorted(self.fixed.items()), defaults)
        text = repr((*parts, self.columns, self._factors, self._design, self._start_digests))
        return hashlib.sha256(text.encode()).hexdigest()

    def _parse(self, solve: object, factors: object, generate: object) -> None:
        fixed, specs = parsing.flattened("solve", solve), parsing.flattened("factors", factors)
        generator = parsing.flattened("generate", generate)
        with blamed_on("generate"):
            generator_seeds = parsing.parse_seeds(generator.pop("seeds", 1))
        fixed |= {f"generate.{key}": value for key, value in generator.items()}
        with blamed_on("start"):
            if "start" in fixed and not values.is_list(fixed["start"]):
                fixed["start"] = self.starts.level(fixed["start"])
            if values.is_list(specs.get("start")):
                specs["start"] = [self.starts.level(plan) for plan in specs["start"]]
        self._methods = parsing.methods_of(fixed, specs)
        self.fixed: dict[str, Level] = parsing.parse_fixed(fixed, self._methods)
        self.columns: dict[str, str] = {}  # each factor's full name, and its name as typed
        self._factors: dict[str, Factor] = {}
        for typed, spec in specs.items():
            name = full_name("factor", typed, self._methods)
            if name in self.columns:
                raise InputError(f"{self.columns[name]} and {typed} are the same factor")
            with blamed_on(f"factor {typed!r}"):
                self._factors[name] = parsing.parse_factor(name, spec, self._methods)
            self.columns[name] = typed
            self.fixed.pop(name, None)
        generates = any(name.startswith("generate.") for name in (*self.fixed, *self.columns))
        self.generator_seeds = generator_seeds if generates or generate is not None else ()

    def _check_size(self, most: int) -> None:
        if not self.instances:
            raise InputError("there are no instances; list some, or add a generate table")
        if self.runs > most:
            raise InputError(
                f"too many runs: {len(self.instances):,} instances × {self.points:,} points × "
                f"{len(self.seeds):,} seeds make {self.runs:,}, where the limit is {most:,}. "
                "Use fewer levels or a sobol design, or raise max_runs"
            )

    def _check_in_context(self) -> None:
        if self.files and any(name.startswith("generate.") for name in self.columns):
            raise InputError("generator settings cannot vary for listed instances; use two studies")
        for method in self._methods:
            checks.check_params(method, self.fixed, self._factors)
        first = {name: factor.samples()[0] for name, factor in self._factors.items()}
        self._first_generated = self.generated(self.fixed | first)
        named = [Name.of(name) for name in (*self.fixed, *self.columns)]
        needy = [
            ".".join(filter(None, name))
            for name in named
            if name.head in what_if.PART and (name.tail or name.head in checks.CHOOSY_CHANGES)
        ]
        self._check_starts()
        frozen, pins = self._levels("frozen_until"), self._levels("pinned")
        for source in (*self.files, *self._first_generated) if needy or any(frozen + pins) else ():
            with blamed_on(f"instance {source.name!r}"):
                checks.check_changes(needy, instance := unpacked(source.packed))
                checks.check_kept_work(frozen, pins, instance)

    def _check_starts(self) -> None:
        levels = self._levels("start")
        with blamed_on("start"):
            self._start_digests = [
                self.starts.digests(one, self.instances) for one in levels if one
            ]
        for name in ("frozen_until", "pinned") if not any(levels) else ():
            if not all(is_default(name, level) for level in self._levels(name)):
                raise InputError(f'{name} needs a plan to keep; set start = "plan.json"')

    def _levels(self, name: str) -> tuple[Level, ...]:
        return self._factors[name].samples() if name in self._factors else (self.fixed.get(name),)


def read_study(path: PathLike) -> Study:
    """Read a TOML study. Its instances are relative to the file."""
    document = read_toml(path)
    with blamed_on(path):
        check_format(document, STUDY_FORMAT, STUDY_VERSION)
        check_keys(document, (), (*_KEYS, "format", "version"))
        arguments = {key: document[key] for key in _KEYS if key in document}
        return Study(**arguments, folder=Path(path).parent)


def as_study(study: Study | PathLike) -> Study:
    return study if isinstance(study, Study) else read_study(study)
