import csv
import statistics

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.methods.linear.lp_search.neighbours import Neighbourhood
from tests import plain
from tests.builders import CASES, random_instance, random_plan


def test_it_is_as_good_as_the_reference_search():
    with (CASES / "reference.csv").open() as file:
        reference = {row["case"]: row["lp_search_60s"] for row in csv.DictReader(file)}
    ratios = []
    for case in ("grid-1x10", "grid-1x20", "grid-2x10", "grid-3x10", "grid-3x20"):
        result = frccp.solve(frccp.read(CASES / f"{case}.json"), method="lp-search", moves=10**6)
        assert result.stop_reason == "converged"
        ratios.append(result.value / float(reference[case]))
    assert statistics.median(ratios) <= 1.02


@pytest.mark.parametrize("seed", range(30))
def test_every_neighbour_is_feasible_and_one_period_wider(seed):
    instance = random_instance(seed, tasks=6, slack=3)
    arrays = instance.arrays
    precedences = Precedences(arrays)
    neighbourhood, windows = Neighbourhood(precedences), precedences.proportional()
    plain.assert_feasible(
        instance, frccp.Plan.from_slots(instance, arrays.even_slots(*windows)).fractions
    )
    neighbours = neighbourhood.promising(windows, -1.0 * ~windows.mask(arrays), 0.0)
    room = np.sum(windows.first > arrays.earliest) + np.sum(windows.last < arrays.latest)
    assert len(neighbours) == room
    for neighbour in neighbours:
        moved = neighbourhood.windows_of(windows, neighbour)
        plan = frccp.Plan.from_slots(instance, arrays.even_slots(*moved))
        plain.assert_feasible(instance, plan.fractions)
        end = (neighbour.direction + 1) // 2
        assert (moved[end] - windows[end])[neighbour.task] == neighbour.direction


@pytest.mark.parametrize("seed", range(20))
def test_it_improves_on_a_given_plan(seed):
    instance = random_instance(seed)
    start = random_plan(instance, seed)
    result = frccp.solve(instance, method="lp-search", start=start, moves=1000)
    plain.assert_feasible(instance, result.plan.fractions)
    assert result.value <= frccp.score(instance, start).cost
