import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.model import features
from frccp_fast.model.arrays import row_numbers
from frccp_fast.model.changes import with_deadline
from frccp_fast.model.flatten import earliest_end
from tests import builders
from tests.builders import with_tasks


def test_the_seed_decides():
    assert frccp.generate(seed=4) == frccp.generate(seed=4)
    assert frccp.generate(seed=4).projects != frccp.generate(seed=5).projects


@pytest.mark.parametrize(("projects", "tasks", "resources"), [(1, 1, 1), (4, 25, 3), (2, 3, 30)])
@pytest.mark.parametrize("slack", [0, 7])
def test_sizes_and_slack(projects, tasks, resources, slack):
    instance = frccp.generate(projects, tasks, resources, slack=slack)
    assert [len(project.tasks) for project in instance.projects] == [tasks] * projects
    assert len(instance.resources) == resources
    assert {p.deadline - earliest_end(p) for p in instance.projects} == {slack}
    assert instance.periods == max(project.deadline for project in instance.projects)


@pytest.mark.parametrize("utilisation", [0.5, 1.2])
def test_utilisation_holds_for_each_resource(utilisation):
    arrays = frccp.generate(utilisation=utilisation, fuzziness=0).arrays
    hours = arrays.work[row_numbers(arrays.share_offsets), 0] * arrays.shares
    ratios = np.bincount(arrays.share_resources, hours) / arrays.capacity[:, :, 0].sum(axis=1)
    assert ratios == pytest.approx(utilisation, rel=1e-3)


def test_tightness_and_fuzziness_leave_the_networks_alone():
    def network(**settings):
        projects = frccp.generate(**settings).projects
        return [(p.release, t.after, t.min_duration, t.shares) for p in projects for t in p.tasks]

    assert network() == network(slack=2, utilisation=0.4, fuzziness=0.7)


def test_it_resembles_the_benchmark_cases():
    def traits(arrays):
        counts = len(arrays.predecessors), len(arrays.shares), arrays.min_duration.sum()
        widths = (arrays.latest - arrays.earliest).mean()
        return [*(n / arrays.tasks for n in counts), *arrays.work.mean(axis=0), widths]

    case = frccp.read(builders.CASES / "scale-70x50.json")
    generated = frccp.generate(70, 50, 20, slack=15)
    assert traits(generated.arrays) == pytest.approx(traits(case.arrays), rel=0.06)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"projects": 10**9}, "too many tasks"),
        ({"resources": 10**9}, "too many resources"),
        ({"tasks": 0}, "tasks must be at least 1"),
        ({"slack": 0.5}, "in periods, must be a whole number"),
        ({"utilisation": 0}, "utilisation must be at least"),
        ({"fuzziness": 10}, "fuzziness must be at most 1"),
        ({"seed": -1}, "seed must be at least 0"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(frccp.InputError, match=message):
        frccp.generate(**settings)


def test_fuzzify_follows_the_papers_recipe():
    crisp = frccp.generate(10, 50, fuzziness=0)
    fuzzy = frccp.fuzzify(crisp, seed=1)
    ratios = fuzzy.arrays.work / crisp.arrays.work
    assert ratios.min(axis=0) == pytest.approx([0.9, 0.95, 1.005, 1.01], abs=0.004)
    assert ratios.max(axis=0) == pytest.approx([0.99, 0.995, 1.05, 1.1], abs=0.004)
    assert fuzzy == frccp.fuzzify(crisp, seed=1) != frccp.fuzzify(crisp, seed=2)
    assert frccp.fuzzify(fuzzy, 0.5) == fuzzy


@pytest.mark.parametrize(
    ("option", "value", "expected"),
    [
        ("links", 0.5, (features.LINK_KINDS, features.LAGS)),
        ("milestones", 2, (features.MILESTONES,)),
        ("cross_links", 3, (features.CROSS_LINKS,)),
        ("lateness_price", 50, (features.DUE_DATES,)),
        ("subcontracting", 0, (features.LIMITED_SUBCONTRACTING,)),
    ],
)
def test_each_option_adds_its_feature_and_keeps_work_and_slack(option, value, expected):
    usual, instance = frccp.generate(seed=3), frccp.generate(seed=3, **{option: value})
    assert features.features_of(usual.arrays) == ()
    assert features.features_of(instance.arrays) == expected
    assert (instance.arrays.work == usual.arrays.work).all()
    assert [p.deadline - instance.earliest_ends[p.name] for p in instance.projects] == [10] * 3
    with pytest.raises(frccp.InputError, match=option):
        frccp.generate(**{option: -1})


def test_the_command_takes_every_option_and_changes_keep_every_feature(cli, tmp_path):
    given = {
        "links": 1,
        "milestones": 20,
        "cross_links": 4,
        "lateness_price": 9,
        "subcontracting": 0.1,
    }
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in given.items()]
    cli("generate", *flags, "--fuzziness=0", "--slack=0", "--out", tmp_path / "all.json")
    instance = frccp.read(tmp_path / "all.json")
    assert instance == frccp.generate(fuzziness=0, slack=0, **given)
    fuzzy, longer = frccp.fuzzify(instance), with_deadline(instance, instance.periods)
    assert with_tasks(fuzzy, lambda _: {"work": 1}) == with_tasks(instance, lambda _: {"work": 1})
    assert features.features_of(longer.arrays) == features.ALL_FEATURES
