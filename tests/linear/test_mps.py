import highspy
import numpy as np
import pytest

import frccp_fast as frccp
from tests import plain
from tests.builders import YARD


def solved(path):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.run()
    return highs


def test_the_exported_model_gives_the_optimal_plan(yard, cli, tmp_path):
    assert cli("mps", YARD, tmp_path / "yård 1.mps").exit_code == 0
    highs = solved(tmp_path / "yård 1.mps")
    fractions = np.zeros((yard.arrays.tasks, yard.periods))
    for name, value in zip(highs.allVariableNames(), highs.allVariableValues(), strict=True):
        kind, *place = name.split("_")
        if kind == "y" and value > 1e-9:
            fractions[int(place[0]) - 1, int(place[1]) - 1] = value
    plain.assert_feasible(yard, fractions)
    assert highs.getObjectiveValue() == pytest.approx(12403.8)
    assert plain.scores(yard, fractions).cost == pytest.approx(12403.8)


def test_it_takes_the_objective_and_beta(yard, tmp_path):
    chosen = {"objective": {"cost": 2, "defuzzified_cost": 1}, "beta": 0.9}
    frccp.write_mps(yard, tmp_path / "mix.mps", **chosen)
    expected = frccp.solve(yard, method="branch-and-price", moves=10_000, **chosen).value
    assert solved(tmp_path / "mix.mps").getObjectiveValue() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("target", "options", "cause"),
    [
        ("model.mps", ["--objective", "r1"], "only the two costs"),
        ("model.json", [], "must end in .mps"),
        ("missing/model.mps", [], "there is no folder"),
    ],
)
def test_bad_requests_write_nothing(cli, tmp_path, target, options, cause):
    run = cli("mps", YARD, tmp_path / target, *options)
    assert (run.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert cause in run.stderr
