import dataclasses
import json
import math
import warnings
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

import frccp_fast as frccp
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.registry import METHOD_NAMES, Method
from frccp_fast.studies.definition.factors import Levels, Range
from frccp_fast.studies.definition.sources import Source, unpacked
from frccp_fast.studies.running import batch, sweep
from frccp_fast.studies.store import database
from frccp_fast.studies.tuning import space
from frccp_fast.studies.tuning.validation import resized
from frccp_fast.support import values
from tests.odd import odd_instance
from tests.studies.sweeps import InlinePool, small

INSTANCES = {f"case{seed}": small(seed) for seed in range(1, 4)}
BEST = 30 * AnnealParams().start_temperature
SPACE = {"start_temperature": {"low": BEST / 100, "high": BEST * 10, "log": True}}


@pytest.fixture
def solves(monkeypatch):
    """Stands in for `solve`, with a known best temperature; lists the runs that were made."""
    made = []
    template = frccp.solve(small(), moves=1, threads=1)

    def solve(instance, *, params, seed, **_):
        made.append((instance, seed, params["start_temperature"]))
        miss = math.log(params["start_temperature"] / BEST)
        return dataclasses.replace(template, value=100 + seed + miss**2)

    monkeypatch.setattr(batch, "solve", solve)
    monkeypatch.setattr(batch, "_warm_up", lambda *_: None)
    monkeypatch.setattr(sweep, "LocalPool", lambda _: InlinePool())
    return made


def test_the_winner_is_tested_on_other_instances_and_seeds(solves):
    tuning = frccp.tune(INSTANCES, moves=10, space=SPACE, trials=24)
    assert BEST / 1.5 < tuning.params["start_temperature"] < BEST * 1.5
    assert (tuning.tuned_on, tuning.holdout.instances) == (("case1", "case3"), ("case2",))
    assert (tuning.holdout.verdict, tuning.holdout.wins) == ("better", 12)
    held_out = INSTANCES["case2"].replace(name="")
    tested = [run for run in solves if run[0] == held_out]
    assert {seed for _, seed, _ in tested} == set(tuning.holdout.seeds)
    assert not {seed for instance, seed, _ in solves if instance != held_out} & {
        *tuning.holdout.seeds
    }
    assert len({temperature for *_, temperature in tested}) == 2


def test_resuming_repeats_no_run_and_ends_as_if_undisturbed(solves, tmp_path):
    def stop(trial):
        if trial.number == 14:
            raise KeyboardInterrupt

    arguments = {"moves": 10, "space": SPACE, "trials": 22}
    with pytest.raises(KeyboardInterrupt):
        frccp.tune(INSTANCES, **arguments, store=tmp_path / "tuning.db", callback=stop)
    resumed = frccp.tune(INSTANCES, **arguments, store=tmp_path / "tuning.db")
    assert frccp.tune(INSTANCES, **arguments, store=tmp_path / "tuning.db") == resumed
    longer = frccp.tune(INSTANCES, **arguments | {"trials": 28}, store=tmp_path / "tuning.db")
    assert longer.trials[:22] == resumed.trials
    assert len(solves) == len(set(solves))
    assert frccp.tune(INSTANCES, **arguments) == resumed


def test_the_defaults_win_if_nothing_beats_them(solves):
    tuning = frccp.tune(small(), moves=10, space={"start_temperature": [BEST * 1000]}, trials=2)
    assert tuning.params == tuning.defaults == dataclasses.asdict(AnnealParams())
    assert tuning.holdout.verdict == "not clearly different"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"moves": None}, "give moves or a time limit"),
        ({"space": {"start_temprature": [1]}}, "did you mean 'start_temperature'"),
        ({"space": {"start_temperature": {"low": -1, "high": 1}}}, "must be at least"),
        ({"holdout": INSTANCES}, "none to tune on"),
        ({"method": "nothing"}, "unknown method"),
    ],
)
def test_bad_arguments_are_refused_before_any_run(arguments, cause, solves):
    with pytest.raises(frccp.InputError, match=cause):
        frccp.tune(INSTANCES, **{"moves": 10} | arguments)
    assert not solves


@dataclasses.dataclass(frozen=True)
class Declared:
    rate: float = dataclasses.field(default=1.0, metadata={"tune": (0.1, 9), "log": True})
    rule: str = dataclasses.field(default="a", metadata={"tune": ("a", "b")})
    other: float = 1.0


@dataclasses.dataclass(frozen=True)
class Undeclared:
    share: float = 0.4
    steps: int = 8
    guided: bool = True
    label: str = "a"

    def __post_init__(self):
        values.number("share", self.share, 0, 1)


def default_space(params, monkeypatch):
    method = Method(SimpleNamespace(), params)
    monkeypatch.setattr(space, "method_named", lambda _: method)
    monkeypatch.setattr(space.checks, "method_named", lambda _: method)
    return space._default_specs("any")


def test_the_default_space_comes_from_the_fields(monkeypatch):
    assert default_space(Declared, monkeypatch) == {
        "rate": {"low": 0.1, "high": 9, "log": True},
        "rule": ["a", "b"],
    }
    assert default_space(Undeclared, monkeypatch) == {
        "share": {"low": 0.1, "high": 0.8, "log": True},
        "steps": {"low": 2, "high": 32, "log": True},
        "guided": [False, True],
    }


@pytest.mark.parametrize("method", METHOD_NAMES[:3])
def test_each_annealer_has_a_valid_default_space(method):
    factors = space.search_space(method, None, {})
    assert factors
    assert all(isinstance(factor, Range | Levels) for factor in factors.values())


def test_the_command_writes_a_file_that_solve_takes(tmp_path, cli):
    for name, instance in INSTANCES.items():
        frccp.write(instance, tmp_path / f"{name}.json")
    out = tmp_path / "tuned.toml"
    options = ("--moves", 300, "--trials", 6, "--workers", 1, "--out", out)
    tuning = json.loads(cli("tune", tmp_path / "case*.json", *options, "--json").stdout)
    assert len(tuning["trials"]) == 6
    assert "6 trials on 2 instances" in cli("tune", tmp_path / "case*.json", *options).stdout
    plan = tmp_path / "plan.out.json"
    cli("solve", tmp_path / "case1.json", "--moves", 300, "--params", out, "--out", plan)
    assert json.loads(plan.read_text())["run"]["params"] == tuning["params"]


def sized(tasks, seed=1):
    return frccp.generate(projects=1, tasks=tasks, resources=2, seed=seed)


def tuned_on_a_landscape(value, instances, monkeypatch, **more):
    """`value(tasks, seed)` is what the winner scores, where the defaults score 100."""
    template = frccp.solve(small(), moves=1, threads=1)

    def solve(instance, *, params, seed, **_):
        is_winner = params["start_temperature"] == pytest.approx(BEST)
        found = value(instance.arrays.tasks, seed) if is_winner else 100
        return dataclasses.replace(template, value=found)

    monkeypatch.setattr(batch, "solve", solve)
    return frccp.tune(instances, moves=10, space={"start_temperature": [BEST]}, trials=1, **more)


@pytest.mark.parametrize(
    ("value", "instances", "doubt"),
    [
        (lambda tasks, seed: 90 if seed < 3 else 99 + 3 * (-1) ** seed, [6], "not clearly"),
        (lambda tasks, seed: 90 if tasks < 10 else 116, [20, 5, 6], "winner is worse"),
        (lambda tasks, seed: 90 if tasks < 10 else 116, [6], "on 4 × case 6 the winner is 14.8%"),
        (lambda tasks, seed: 50 if tasks < 9 else 105, [5, 6, 7, 9], "on case 9 the winner is 4.9"),
        (lambda tasks, seed: {11: 101, 8: 101}.get(tasks, 60), range(5, 12), "not clearly"),
    ],
    ids=["lucky seeds", "the largest", "another size", "one instance", "one gain of three"],
)
def test_the_defaults_are_recommended_unless_the_gain_holds(
    value, instances, doubt, solves, monkeypatch
):
    cases = {f"case {tasks}": sized(tasks) for tasks in instances}
    tuning = tuned_on_a_landscape(value, cases, monkeypatch)
    assert tuning.change < 0
    assert tuning.params == tuning.defaults != tuning.winner
    assert doubt in tuning.doubt


def test_other_sizes_can_be_left_out(solves, monkeypatch):
    def value(tasks, _):
        return 90 if tasks < 10 else 116

    tuning = tuned_on_a_landscape(value, sized(6), monkeypatch, other_sizes=False)
    assert (tuning.params, tuning.doubt) == (tuning.winner, "")


def test_resized_portfolios_keep_their_links_and_their_load():
    instance = odd_instance(3, projects=4, tasks=4)
    part, fourfold = (
        unpacked(copy.packed).arrays for copy in resized([Source.of("odd", instance)])
    )
    arrays = instance.arrays
    assert (part.tasks, fourfold.tasks) == (4, 64)
    assert len(fourfold.links.before) == 4 * len(arrays.links.before)
    for copy in (part, fourfold):
        assert copy.capacity / copy.work.sum() == pytest.approx(arrays.capacity / arrays.work.sum())


def test_a_locked_store_is_not_waited_for_in_silence(solves, tmp_path):
    with ExitStack() as lock, warnings.catch_warnings():
        lock.enter_context(database.writing(tmp_path / "tuning.db", lambda: None))
        told = []
        warnings.simplefilter("always")
        warnings.showwarning = lambda message, *_: (told.append(str(message)), lock.close())
        frccp.tune(small(), moves=10, space=SPACE, trials=1, store=tmp_path / "tuning.db")
    assert ["another sweep is writing" in message for message in told] == [True]
