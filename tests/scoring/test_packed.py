"""Packed plans, and the flat arrays of an instance."""

import pickle

import numpy as np
import pytest

from frccp_fast import InputError, Plan, Scorer
from frccp_fast.model.links import LINK_TYPES
from tests import plain
from tests.builders import random_plan
from tests.odd import odd_instance
from tests.scoring.cases import batch, case, close


@pytest.mark.parametrize("seed", range(30))
def test_packed_plans_are_scored_and_judged_as_dense_ones(seed):
    instance, beta, fractions = case(seed)
    scorer, rng = Scorer(instance, beta), np.random.default_rng(seed)
    wild = rng.random((3, *fractions.shape)) * (rng.random((3, *fractions.shape)) < 0.15)
    many = np.vstack([[fractions, 0 * fractions, 0 * fractions + 0.1], wild])
    packed = scorer.pack(many)
    assert np.array_equal(packed, many)
    assert scorer.score_batch(packed) == close([plain.scores(instance, f, beta) for f in many])
    assert scorer.violation_batch(packed) == scorer.violation_batch(many)


def test_plans_are_packed_from_any_source_and_taken_out_again(yard):
    scorer, many = Scorer(yard), batch(yard, 5)
    packed = scorer.pack(many)
    plans = [Plan.from_fractions(yard, fractions) for fractions in many]
    reordered = [Plan.from_tasks(list(plan.tasks())[::-1]) for plan in plans]
    for source in iter(many), many.tolist(), np.asfortranarray(many), plans, reordered, packed:
        assert np.array_equal(scorer.pack(source), many)
    assert np.array_equal(pickle.loads(pickle.dumps(packed)), many)
    assert np.array_equal(packed[-1], many[-1])
    assert np.array_equal(list(packed), many)
    assert scorer.score_batch(packed[::-2]) == close(scorer.score_batch(many[::-2]))
    assert (len(packed), packed.shape) == (5, many.shape)
    assert packed.nbytes < many.nbytes / 2
    assert scorer.score_batch(scorer.pack([])).shape == (0, 4)


def test_plans_that_another_scorer_packed_are_scored_as_they_lie(yard):
    other, many = Scorer(yard.replace(projects=yard.projects[::-1])), batch(yard, 3)
    assert other.score_batch(Scorer(yard).pack(many)) == close(other.score_batch(many))


def test_what_cannot_be_packed_or_does_not_fit_is_named(yard):
    scorer, many = Scorer(yard), batch(yard, 3)
    with pytest.raises(InputError, match=r"here \(any, 11, 13\)"):
        Scorer(
            yard.replace(
                periods=13,
                resources=[r.replace(regular=1, overtime=0, hired=0) for r in yard.resources],
            )
        ).score_batch(scorer.pack(many))
    with pytest.raises(InputError, match=r"index 1: fractions must have the shape"):
        scorer.pack([many[0], many[1, 1:]])
    beyond = Plan.from_tasks([task._replace(start=13) for task in random_plan(yard, 0).tasks()])
    with pytest.raises(InputError, match="outside the periods 1 to 12"):
        scorer.pack([beyond])
    many[2, 0, 4] = np.nan
    with pytest.raises(InputError, match=r"index 2: task .* nan in period 5"):
        scorer.pack(many)


@pytest.mark.parametrize("seed", range(10))
def test_the_flat_arrays_say_what_the_parts_do_and_cannot_change(seed):
    instance = odd_instance(seed)
    flat, keys = Scorer(instance).arrays, instance.task_keys + instance.milestone_keys
    items = {(p.name, x.name): (p, x) for p in instance.projects for x in p.tasks + p.milestones}
    for node, (project, item) in enumerate(map(items.get, keys)):
        into = range(*flat.link_offsets[node : node + 2])
        found = {(keys[flat.link_before[k]], flat.link_type[k], flat.link_lag[k]) for k in into}
        assert found == {
            ((link.project or project.name, link.task), LINK_TYPES.index(link.type), link.lag)
            for link in item.links
        }
        assert (
            flat.link_before[flat.exits[slice(*flat.exit_offsets[node : node + 2])]] == node
        ).all()
        assert (flat.release[node] + 1, flat.deadline[node] + 1) == plain.dates(
            instance, project, item
        )
    for period, number, node in zip(flat.due_period, flat.due_project, flat.due_node, strict=True):
        owner = instance.projects[number] if node < 0 else items[keys[node]][1]
        assert period + 1 == owner.due_period
    assert flat.prices.tolist() == [plain.prices(instance, r) for r in instance.resources]
    loads = np.einsum("jm,jr->rm", flat.work, flat.shares)
    assert loads == close(np.sum(plain.workload(instance, batch(instance, 1)[0]), axis=1))
    for array in flat:
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True
