import itertools
import json
import math

import numpy as np
import pandas
import pydoe
import pytest
from scipy import stats

import frccp_fast as frccp
from frccp_fast.files.cells import write_csv
from tests.studies.sweeps import small, sweep_here

CUBE = list(itertools.product((-1, 1), repeat=4))


def synthetic(points, truth, *, noise=1.0, seed=0, instances=3, seeds=3):
    """Instances differ by far more than any effect, so only blocking can find one."""
    rng = np.random.default_rng(seed)
    return [
        {
            "instance": f"i{instance}",
            "seed": run,
            **dict(zip("abcdefgh", point, strict=False)),
            "cost": 5000 + 1000 * instance + truth(*point) + noise * rng.normal(),
        }
        for instance in range(instances)
        for point in points
        for run in range(seeds)
    ]


def planted(a, b, c, d):
    return 3 * a - 2 * b + 1.5 * a * c


def found(analysis):
    return {effect.name: effect.estimate for effect in analysis.effects if effect.significant}


def test_planted_effects_are_recovered():
    analysis = frccp.analyze(synthetic(CUBE, planted))
    assert found(analysis) == pytest.approx({"a": 6, "b": -4, "a × c": 3}, abs=0.5)
    assert analysis.effect("c", "a").low < 3 < analysis.effect("c", "a").high
    assert analysis.notes == ()
    best, second, third, *_ = analysis.best
    assert [best.settings[name] for name in "abc"] == [-1, 1, 1]
    assert best.low < 6000 - 6.5 < best.high
    assert (second.tied, third.tied) == (True, False)


def test_noise_shows_an_effect_no_more_often_than_the_confidence_allows():
    alarms = sum(
        bool(found(frccp.analyze(synthetic(CUBE, lambda *_: 0, seed=seed, seeds=1))))
        for seed in range(200)
    )
    assert 1 <= alarms <= stats.binom.ppf(0.99, 200, 0.05)
    assert found(frccp.analyze(synthetic(CUBE, lambda *_: 0.1, noise=0))) == {}


def test_unbalanced_results_equal_plain_least_squares():
    rows = synthetic(CUBE, planted)
    rng = np.random.default_rng(1)
    for row in rows:
        row["cost"] = None if rng.random() < 0.2 else row["cost"]
    analysis = frccp.analyze(pandas.DataFrame(rows))

    frame = pandas.DataFrame(rows).dropna()
    names = [*"abcd", *map(" × ".join, itertools.combinations("abcd", 2))]
    effects = np.column_stack([frame[name.split(" × ")].prod(axis=1) / 2 for name in names])
    blocks = pandas.get_dummies(frame["instance"] + frame["seed"].astype(str)).to_numpy(float)
    model = np.hstack([effects, blocks])
    estimates, [squares], *_ = np.linalg.lstsq(model, frame["cost"].to_numpy())
    freedom = len(model) - model.shape[1]
    errors = np.sqrt(squares / freedom * np.diag(np.linalg.inv(model.T @ model)))
    highs = estimates + stats.t.ppf(1 - 0.025 / len(names), freedom) * errors
    assert [analysis.effect(name).estimate for name in names] == pytest.approx(estimates[:10])
    assert [analysis.effect(name).high for name in names] == pytest.approx(highs[:10])
    assert f"left out: {len(rows) - len(frame)}." in analysis.notes[0]


def test_categories_logarithmic_scales_and_curvature():
    points = itertools.product(("x", "y", "z"), (0.01, 0.1, 1), (10, 20, 30))

    def truth(a, b, c):
        return 4 * (a == "z") + math.log10(b) + 3 * (c != 20)

    analysis = frccp.analyze(synthetic(list(points), truth, noise=0))
    assert found(analysis) == pytest.approx({"a[z]": 4, "b": 2, "c²": 3})
    assert analysis.effect("b").contrast == "0.01 to 1, log scale"


def test_a_fraction_says_what_it_cannot_separate():
    half = [point for point in CUBE if math.prod(point) == 1]
    analysis = frccp.analyze(synthetic(half, lambda a, b, c, d: a + 2 * c * d, noise=0))
    assert found(analysis) == pytest.approx({"a": 2, "a × b": 4})
    assert analysis.effect("a", "b").aliases == ("c × d",)
    assert analysis.effect("a").aliases == ()
    assert "The design cannot separate a × b from c × d." in analysis.notes

    third = frccp.analyze(synthetic([p[:3] for p in half if p[3] == 1], lambda *_: 0))
    assert "The design cannot separate a from b × c." in third.notes


def test_a_plackett_burman_design_gives_main_effects_with_a_warning():
    analysis = frccp.analyze(synthetic(pydoe.pbdesign(8).tolist(), lambda *x: 2 * x[3], noise=0))
    assert {effect.kind for effect in analysis.effects} == {"main"}
    assert found(analysis) == pytest.approx({"d": 4})
    assert analysis.notes[0].startswith("The design cannot fully separate a from")


def test_a_factor_that_follows_the_instance_is_not_estimated():
    rows = [row | {"size": int(row["instance"][1])} for row in synthetic(CUBE, planted)]
    analysis = frccp.analyze(rows, factors=["size"])
    assert analysis.effects == ()
    assert "cannot separate size, size² from the instances" in analysis.notes[0]


def test_without_spare_runs_there_are_no_intervals():
    analysis = frccp.analyze(synthetic([(0,), (1,)], lambda a: a, noise=0, instances=1, seeds=1))
    [effect] = analysis.effects
    assert (effect.estimate, effect.significant) == (pytest.approx(1), False)
    assert math.isnan(effect.low)
    assert "add seeds" in analysis.notes[0]


def test_relative_effects_are_in_percent_of_each_instance():
    rows = [
        {"instance": size, "a": a, "cost": size * (1 + a / 10)}
        for size in (1, 900)
        for a in (-1, 1)
    ]
    assert found(frccp.analyze(rows, relative=True)) == pytest.approx({"a": 20})
    assert "relative" in frccp.analyze(rows).notes[0]


def test_a_store_is_analysed_by_its_objective_and_copies_count_once(tmp_path):
    study = frccp.Study(
        {"one": small(), "copy": small()},
        seeds=3,
        solve={"moves": 500, "objective": "r1"},
        factors={"capacity": [0.5, 1.5]},
    )
    sweep_here(study, tmp_path / "runs.db")
    analysis = frccp.analyze(tmp_path / "runs.db")
    assert (analysis.response, analysis.runs, analysis.instances) == ("r1", 6, 1)
    assert analysis.best[0].settings == {"capacity": 1.5}
    assert found(analysis)["capacity"] > 0


@pytest.mark.parametrize("marks", [",.", ";,"])
def test_the_command_reads_csv_and_writes_charts(marks, tmp_path, cli):
    rows = synthetic(CUBE, planted)
    path = tmp_path / "runs.csv"
    header = ["Instance", "seed", "a", "b", "c", r"$\oops{d$", "cost"]
    write_csv(path, header, [list(row.values()) for row in rows])
    path.write_text(path.read_text().translate(str.maketrans(",.", marks)))
    if marks == ",.":
        done = cli("analyze", path, "--plots", tmp_path / "plots")
        assert "a × c" in done.stdout
        assert len(list((tmp_path / "plots").glob("*.png"))) == 3
    effects = json.loads(cli("analyze", path, "--json").stdout)["effects"]
    significant = {
        effect["name"]: effect["estimate"] for effect in effects if effect["significant"]
    }
    assert significant == pytest.approx(found(frccp.analyze(rows)))
    assert "did you mean 'cost'" in cli("analyze", path, "--response", "cots").stderr


def test_a_chart_shows_a_factor_apart_from_the_others():
    lopsided = [(0, 0), (0, 1), (1, 1), (1, 2), (0, 2), (1, 3)]
    analysis = frccp.analyze(synthetic(lopsided, lambda a, b: 10 * b + a, noise=0))
    low, high = analysis.plot_factor("a").lines[0].get_ydata()
    assert high - low == pytest.approx(1)


def test_an_edited_export_is_not_misread(tmp_path):
    path = tmp_path / "runs.csv"
    text = "My runs\nInstance,Seed,Beta,Cost,Moves Made\nx,1,0.5,10,7\nx,1,0.8,14,9\n"
    path.write_text(text)
    assert frccp.analyze(path).factors == ("beta",)
    path.write_text(text + "x,1,n/a,12,8\n")
    assert "beta is taken as categories, since 'n/a' is not a number." in frccp.analyze(path).notes
    path.write_text(text + "Total,,1.3,24,16\n")
    with pytest.raises(frccp.InputError, match="'Total' has no seed"):
        frccp.analyze(path)


def test_the_table_and_the_charts_mark_an_aliased_effect(tmp_path, cli):
    half = [(a, b, a * b) for a, b in itertools.product((-1, 1), repeat=2)]
    rows = synthetic(half, lambda a, b, c: 5 * a * b)
    write_csv(tmp_path / "runs.csv", list(rows[0]), [list(row.values()) for row in rows])
    header, first = cli("analyze", tmp_path / "runs.csv").stdout.splitlines()[2:4]
    assert header.endswith("aliased with")
    assert (first[0], first.endswith("a × b")) == ("c", True)
    assert "aliased with a × b" in frccp.analyze(rows).plot_factor("c").get_xlabel()


def test_a_factor_that_is_left_out_still_shows_as_an_alias():
    rows = synthetic(
        [(a, b, a) for a, b in itertools.product((-1, 1), repeat=2)], lambda a, b, c: 5 * c
    )
    analysis = frccp.analyze(rows, factors=["a", "b"])
    assert (analysis.effect("a").aliases, analysis.effect("b").aliases) == (("c",), ())
    assert "The design cannot separate a from c." in analysis.notes


def test_every_run_that_is_not_used_is_accounted_for(tmp_path):
    store, factors = tmp_path / "runs.db", {"beta": [0.5, 0.9], "deadlines": [-4, 0]}
    sweep_here(frccp.Study(small(), solve={"moves": 9}, seeds=5), store)
    copies = {"a": small(), "copy": small()}
    sweep_here(frccp.Study(copies, solve={"moves": 20}, seeds=3, factors=factors), store)
    analysis = frccp.analyze(store)
    told = " ".join(analysis.notes)
    assert analysis.runs == 6
    for words in (
        "cost are left out: 12",
        "12 failed with",
        "do, are left out: 6",
        "studies are left out: 5",
    ):
        assert words in told


def test_runs_of_two_stores_that_share_a_name_all_count():
    rows = [row | {"run": "r1.1.1"} for row in synthetic(CUBE, planted)]
    assert frccp.analyze(rows).runs == len(rows)
