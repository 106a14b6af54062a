"""Any real array is read correctly, and anything else is refused."""

import numpy as np
import pytest

from frccp_fast import InputError, Plan, Scorer
from frccp_fast.kernels.scoring.batches import score_plans
from frccp_fast.scoring import inputs
from tests.builders import random_plan
from tests.scoring.cases import batch


def read_only(array):
    return np.frombuffer(array.tobytes()).reshape(array.shape)


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


FORMS = {
    "read-only": read_only,
    "unaligned": unaligned,
    "fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 2, axis=-1)[..., ::2],
    "reversed": lambda a: a[::-1],
    "broadcast": lambda a: np.broadcast_to(a[:1], a.shape),
    "lists": lambda a: a.tolist(),
    "unmasked": np.ma.array,
    **{
        kind: lambda a, kind=kind: (3 * a).astype(kind)
        for kind in (">f8", "f4", "f2", "i4", "?", "O")
    },
}


@pytest.fixture
def scorer(yard):
    return Scorer(yard)


@pytest.fixture
def many(yard):
    return batch(yard, 5)


@pytest.mark.parametrize("form", FORMS)
def test_any_form_scores_as_its_values_without_compiling(scorer, many, form):
    given = FORMS[form](many)
    expected = scorer.score_batch(np.array(given, np.float64, order="C"))
    compiled = list(score_plans.signatures)
    assert np.array_equal(scorer.score_batch(given), expected)
    assert scorer.score(given[2]) == tuple(expected[2])
    assert score_plans.signatures == compiled


def test_the_callers_array_stays_writable(scorer, many):
    scorer.score_batch(many)
    assert many.flags.writeable


def test_a_batch_in_pieces_keeps_its_order(scorer, many, monkeypatch):
    expected = scorer.score_batch(many)
    monkeypatch.setattr(inputs, "_CONVERTED_ENTRIES", 2 * many[0].size)
    assert np.array_equal(scorer.score_batch(np.asfortranarray(many)), expected)


@pytest.mark.parametrize(
    "spoil",
    [
        np.transpose,
        np.ravel,
        lambda f: f[1:],
        lambda f: f[:, 1:],
        lambda f: f[None],
        lambda f: f + 0j,
        lambda f: f.astype(str),
        lambda f: np.ma.masked_equal(f, 0),
        lambda f: [[1], [1, 2]],
        lambda f: None,
    ],
)
def test_other_shapes_and_types_are_refused(scorer, many, spoil):
    for call in scorer.score, scorer.measures, scorer.violation, scorer.state:
        with pytest.raises(InputError, match="fractions must"):
            call(spoil(many[0]))


def test_a_batch_needs_three_axes_that_fit(scorer, many):
    for call in scorer.score_batch, scorer.violation_batch, scorer.feasible_batch:
        for wrong in many[0], many[:, 1:], many.swapaxes(1, 2):
            with pytest.raises(InputError, match=r"\(any, 11, 12\)"):
                call(wrong)


@pytest.mark.usefixtures("either_reading")
@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, 1e200])
@pytest.mark.parametrize("task", ["Curing", "Sea trial"])  # the first has no work
def test_what_is_no_number_is_never_scored(yard, many, value, task):
    scorer, many = Scorer(yard), np.tile(many, (100, 1, 1))
    many[403, [name for _, name in scorer.instance.task_keys].index(task), -1] = value
    for call in scorer.score, scorer.measures, scorer.state:
        with pytest.raises(InputError, match=f"{task}.*period 12"):
            call(many[403])
    for threads in 1, 2:
        out = np.zeros((len(many), 4))
        with pytest.raises(InputError, match=f"index 403.*{task}"):
            scorer.score_batch(many, threads, out=out)
        assert np.isnan(out).all(axis=1).nonzero()[0].tolist() == [403]


def test_the_buffer_is_filled_and_returned(scorer, many):
    out = np.empty((5, 4))
    assert scorer.score_batch(many, out=out) is out
    assert np.array_equal(out, scorer.score_batch(many))


def test_a_buffer_that_does_not_fit_is_refused(scorer, many):
    good, shared = np.zeros((5, 4)), many.ravel()[:20].reshape(5, 4)
    for out in good[1:], good.astype("f4"), np.asfortranarray(good), read_only(good), shared, []:
        with pytest.raises(InputError, match="out must"):
            scorer.score_batch(many, out=out)


def test_bad_arguments_are_named(scorer, many):
    for word, call in {
        "beta": lambda: Scorer(scorer.instance, 1.5),
        "Instance": lambda: Scorer("yard.json"),
        "threads": lambda: scorer.score_batch(many, threads=0),
        "history": lambda: scorer.state(many[0], history=0),
    }.items():
        with pytest.raises(InputError, match=word):
            call()


def test_a_plan_is_checked_and_held_by_its_names(scorer, yard):
    plan = random_plan(yard, 1)
    first, *others = plan.tasks()
    reordered = Plan.from_tasks([*others, first])
    assert scorer.violation(reordered) is None
    assert np.array_equal(scorer.state(reordered).fractions, plan.fractions)
    broken = scorer.violation(Plan.from_tasks([*others, first._replace(fractions=(0.25,))]))
    assert (broken.rule, broken.task) == ("sum", 0)


def test_what_is_no_array_of_floats_is_named(scorer):
    with pytest.raises(InputError, match="not dict"):
        scorer.score({})
    with pytest.raises(InputError, match="too large"):
        scorer.score([[10**400]])
