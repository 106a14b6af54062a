"""Optuna's choice of the next parameters to try."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from frccp_fast.studies.definition.factors import Factor, Level, Levels, plain
from frccp_fast.studies.extras import extra

_DIGITS = 4  # finer differences drown in the noise, and make an ugly file


class Proposer:
    """The same seed and the same results give the same proposals, which is how tuning resumes."""

    def __init__(self, space: Mapping[str, Factor], seed: int) -> None:
        self._optuna = extra("optuna", "tune")
        self._space = space
        self._distributions = {name: self._distribution(factor) for name, factor in space.items()}
        with self._quiet():
            sampler = self._optuna.samplers.TPESampler(seed=seed)
            self._study = self._optuna.create_study(direction="minimize", sampler=sampler)

    def ask(self) -> tuple[int, tuple[Level, ...]]:
        with self._quiet():
            trial = self._study.ask(self._distributions)
        levels = (_rounded(factor, trial.params[name]) for name, factor in self._space.items())
        return trial.number, tuple(levels)

    def tell(self, number: int, change: float) -> None:
        with self._quiet():
            self._study.tell(number, change)

    def _distribution(self, factor: Factor) -> Any:
        kinds = self._optuna.distributions
        if isinstance(factor, Levels):
            return kinds.CategoricalDistribution(factor.grid())
        kind = kinds.IntDistribution if factor.integer else kinds.FloatDistribution
        return kind(factor.low, factor.high, log=factor.log)

    @contextmanager
    def _quiet(self) -> Iterator[None]:
        logging = self._optuna.logging
        before = logging.get_verbosity()
        logging.set_verbosity(logging.ERROR)
        try:
            yield
        finally:
            logging.set_verbosity(before)


def _rounded(factor: Factor, value: Any) -> Level:
    if isinstance(factor, Levels) or factor.integer:
        return value
    short = float(f"{value:.{_DIGITS}g}")
    is_near = abs(short - value) <= (factor.high - factor.low) / 1000
    return plain(min(max(short, factor.low), factor.high) if is_near else value)
