"""The quality benchmark's arithmetic and records. The clock decides nothing here."""

import shutil

import pytest
from click.testing import CliRunner

from bench.quality import cases, runs
from bench.quality.__main__ import main
from bench.quality.measure import Figures


@pytest.fixture
def made(monkeypatch, tmp_path):
    """What was measured. A peer finds 700 after 8 s; anneal needs 0.02 s, or 1 s with seed 1."""
    settings = []

    class Plan:
        def write(self, path):
            path.write_text("plan")

    def measure(_, setting):
        settings.append(setting)
        if setting.method != "anneal":
            return Figures(700, None, False, 1, 1, 0, 1, 0, 60, [[0.1, 900], [8, 700]]), Plan()
        cost = 600 if setting.limit >= (1 if setting.seed == 1 else 0.02) else 800
        return Figures(cost, None, False, 1, 1, 0, 1, 0, setting.limit, [[0.1, cost]]), Plan()

    monkeypatch.setattr(runs, "measure", measure)
    monkeypatch.setattr(cases, "REFERENCE", shutil.copy(cases.REFERENCE, tmp_path / "best.csv"))
    cases.reference.cache_clear()
    yield settings
    cases.reference.cache_clear()


@pytest.fixture
def bench(tmp_path):
    common = ["--cases", "1x10", "--methods", "anneal,lp-search", "--out", str(tmp_path)]
    return lambda *args: CliRunner().invoke(main, [*common, *args], catch_exceptions=False)


def rows(run):
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in run.stdout.splitlines()]


def test_reach_is_the_first_limit_at_which_most_seeds_get_there(made, bench):
    assert ["grid-1x10", "lp-search", "700.00", "8.000", "0.0226", "353.6"] in rows(bench("reach"))


def test_saved_runs_give_the_same_tables_and_are_reused_only_on_request(made, bench):
    first = bench("grid")
    assert ["1", "10", "609.13", "600.00", "-1.50%", "2.00", "700.00", "14.92%", "60.00"] in rows(
        first
    )
    made.clear()
    assert list(filter(None, rows(bench("grid", "--saved")))) == list(filter(None, rows(first)))
    assert not made
    bench("grid", "--reuse", "lp-search")
    assert [setting.method for setting in made] == ["anneal"] * 3


def test_a_new_best_is_noted_and_recorded_only_on_request(made, bench):
    before = cases.REFERENCE.read_text()
    assert "NEW BEST: 600.0000 beats 609.1318" in bench("reach").stdout
    assert cases.REFERENCE.read_text() == before
    bench("reach", "--record")
    assert cases.REFERENCE.read_text() == before.replace("609.1318", "600.0000")


def test_runs_of_a_newer_release_are_refused(made, bench, tmp_path):
    bench("reach")
    saved = tmp_path / "runs.csv"
    saved.write_text(saved.read_text().replace("\n1,", "\n2,"))
    run = bench("reach", "--saved")
    assert run.exit_code == 2
    assert "a newer release" in run.stderr
