import pytest

import frccp_fast as frccp
from tests.studies.sweeps import small, study_file

FILES = 'instances = ["case1.json"]\n'
RANGE = "{low = 0.5, high = 1, steps = 1000}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FILES + "factors.betta = [0.5]", "unknown factor 'betta'; did you mean 'beta'"),
        (FILES + "factors.params.nothing = [1]", "unknown parameter 'nothing'"),
        (FILES + "factors.seed = [1, 2]", "list them under seeds"),
        (FILES + "factors.capacity.welding = [1, 2]", "unknown resource 'welding'"),
        (FILES + "factors.deadlines.ferry = [1, 2]", "unknown project 'ferry'"),
        (FILES + "factors.beta = [0.5, 1.5]", "beta must be at most 1"),
        (FILES + "factors.chains = [2, 5000]", "chains must be at most 1,024"),
        (FILES + "factors.beta = [nan]", "finite"),
        (FILES + "factors.beta = []", "empty"),
        (FILES + "factors.beta = 0.5", "belongs under solve"),
        (FILES + "factors.beta = [[0.5]]", "must be a number"),
        (FILES + "factors.beta = {low = 1, high = 0}", "must be below"),
        (FILES + "factors.beta = {low = 0, hihg = 1}", "did you mean 'high'"),
        (FILES + "factors.beta = {low = 0, high = 1, log = true}", "above 0"),
        (FILES + "factors.method = ['aneal']", "did you mean 'anneal'"),
        (FILES + "factors.method = [3]", "unknown method 3"),
        (FILES + "factors.start_temperature = [1, -1]", "start_temperature must be at least"),
        (FILES + "factors.deadlines = [0.5]", "whole number"),
        (FILES + "factors.generate.tasks = [3, 4]", "use two studies"),
        (FILES + "solve.beta = [0.5, 0.8]", "move it to the factors"),
        (FILES + "solve.move = 5", "did you mean 'moves'"),
        (FILES + "factor.beta = [0.5]", "did you mean 'factors'"),
        (FILES + "seeds = []", "seeds is empty"),
        (FILES + "seeds = [-1]", "a seed must be at least 0"),
        (FILES + "version = 2", "upgrade frccp-fast"),
        (FILES + "design = 'sobel'", "did you mean 'sobol'"),
        (FILES + "design = 'sobol'", "samples = 64"),
        (FILES + "design = 'plackett-burman'\nfactors.beta = [0, 0.5, 1]", "beta has 3"),
        (FILES + "design = 'fractional-factorial'\nfactors.beta = [0, 1]", "cannot be built"),
        (FILES + "design = 'central-composite'\nfactors.beta = [0, 1]", "as a range"),
        (FILES + "design = 'listed'\nfactors = {beta = [0, 1], work = [1]}", "same length"),
        (
            FILES + f"factors = {{beta = {RANGE}, work = {RANGE}, prices = {RANGE}}}",
            "1,000,000,000",
        ),
        ('instances = ["case1.json", "none/*.json"]', "no file matches 'none/*.json'"),
        ('instances = ["study.toml"]', "JSON"),
        ("seeds = 3", "there are no instances"),
        ("generate.tasks = 0", "tasks must be at least 1"),
        ("generate.fuzziness = 0\nfactors.fuzziness = [1, 2]", "all work is crisp"),
        ("instances = [", "not valid TOML"),
    ],
)
def test_a_bad_study_is_refused_before_any_work(text, cause, tmp_path, cli):
    path = study_file(tmp_path)
    path.write_text(text)
    done = cli("sweep", path, "--store", tmp_path / "runs.db")
    assert done.exit_code == 2
    assert "study.toml" in done.stderr
    assert cause in done.stderr
    assert not (tmp_path / "runs.db").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_typed_on_windows_is_read(encoding, tmp_path):
    (folder := tmp_path / "cases [new]").mkdir()
    frccp.write(small(), folder / "größe.json")
    text = "instances = ['cases [new]\\größe.json']\r\nseeds = [4, 5]\r\n"
    (tmp_path / "study.toml").write_bytes(text.encode(encoding))
    study = frccp.read_study(tmp_path / "study.toml")
    assert (study.instances, study.seeds) == (["größe"], (4, 5))


def test_a_dry_run_counts_and_writes_nothing(tmp_path, cli):
    path = study_file(tmp_path)
    before = set(tmp_path.iterdir())
    done = cli("sweep", path, "--dry-run", "--store", tmp_path / "runs.db")
    assert "2 instances × 2 points × 3 seeds = 12 runs" in done.stdout
    assert set(tmp_path.iterdir()) == before


def test_a_file_matched_twice_counts_once(tmp_path):
    study_file(tmp_path)
    study = frccp.Study(["case*.json", "./case1.json"], folder=tmp_path)
    assert study.instances == ["case1", "case2"]
