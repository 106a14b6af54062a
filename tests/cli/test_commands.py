import inspect
import json
import re

import pytest

import frccp_fast as frccp
from frccp_fast.cli import COMMANDS, main
from frccp_fast.methods.registry import METHOD_NAMES
from tests import builders, plain
from tests.builders import YARD


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch, yard):
    monkeypatch.chdir(tmp_path)
    builders.random_plan(yard, 1).write("start.json")


def test_solve_passes_its_flags_on(cli, yard, tmp_path):
    (tmp_path / "params.toml").write_text("start_temperature = 0.25")
    flags = "--objective cost=1,r1=500 --beta 0.8 --moves 3000 --seed 5 --threads 1 --chains 3"
    done = cli("solve", YARD, *flags.split(), "--params=params.toml", "--out=plan.json", "--json")
    settings = {"moves": 3000, "seed": 5, "chains": 3, "params": {"start_temperature": 0.25}}
    expected = frccp.solve(yard, {"cost": 1, "r1": 500}, 0.8, **settings)
    printed = json.loads(done.stdout)
    assert printed["scores"] == expected.scores._asdict()
    assert printed["settings"]["params"]["start_temperature"] == 0.25
    assert list(frccp.read_plan("plan.json").tasks()) == list(expected.plan.tasks())


def test_replanning_in_place_keeps_frozen_and_pinned_work(cli, yard):
    flags = "--start start.json --out start.json --frozen-until 2 --moves 5000"
    done = cli("solve", YARD, *flags.split(), "--pin", "Ferry / Coating", "--pin", "Ferry/Curing")
    before, after = (
        builders.random_fractions(yard, 1),
        frccp.read_plan("start.json", yard).fractions,
    )
    assert (after[:, :2] == before[:, :2]).all()
    assert (after[4:6] == before[4:6]).all()
    assert "changed against the start plan" in done.stdout


def test_a_pin_may_have_slashes_in_its_names(cli, yard):
    ferry = yard.projects[0].replace(name="M/S Ferry")
    frccp.write(renamed := yard.replace(projects=[ferry]), "renamed.json")
    builders.random_plan(renamed, 1).write("start.json")
    pins = "--pin", "M/S Ferry/Docking", "--pin", "M/S Ferry"
    done = cli("solve", "renamed.json", "--start=start.json", *pins, "--moves=10", "--json")
    assert json.loads(done.stdout)["settings"]["pinned"] == [["M/S Ferry", "Docking"], "M/S Ferry"]


def test_the_summary_rounds_the_gap_up(cli):
    flags = "solve", YARD, "--moves=2000", "--bound", "--polish", "--time-limit=60"
    gap = json.loads(cli(*flags, "--json").stdout)["gap"]
    shown = re.search(r"at most ([\d.]+)% above optimal|is (optimal)", cli(*flags).stdout)
    assert 0 <= float(shown[1] or 0) - 100 * gap < 0.01


def test_the_summary_of_a_worked_case(cli):
    shop = frccp.Resource("shop", [75, 75, 999, 75], 32.5, 40, costs=(1, 2, 3))
    job = frccp.Task("job", [330, 410, 570, 660], {"shop": 1}, min_duration=4)
    frccp.write(frccp.Instance(4, [shop], [frccp.Project("order", [job])]), "case.json")
    words = " ".join(cli("solve", "case.json", "--moves=10").stdout.split())
    assert "1 project, 1 task, 1 resource, 4 periods" in words
    assert "likely cost 187.50 in overtime" in words
    assert " cost 261.75 the cautious cost" in words
    assert "4 pieces (at full pace: 4), with no break" in words
    assert "shop 22.50 142.50 270.00 1-2, 4 " in words
    assert "order 1 4 4" in words
    assert "shop 492.5 1,224.0 40%" in " ".join(cli("check", "case.json").stdout.split())


def test_score(cli, yard):
    printed = json.loads(cli("score", YARD, "start.json", "--beta", 0.9, "--json").stdout)
    expected = plain.scores(yard, builders.random_fractions(yard, 1), 0.9)
    assert printed["scores"] == pytest.approx(expected._asdict())
    assert f"{expected.cost:,.2f}" in cli("score", YARD, "start.json", "--beta", 0.9).stdout


def test_score_tells_when_the_plan_was_made_at_another_beta(cli):
    cli("solve", YARD, "--beta=0.8", "--moves=10", "--out=plan.json")
    assert "made at beta 0.8" in cli("score", YARD, "plan.json").stderr
    assert "made at" not in cli("score", YARD, "plan.json", "--beta=0.6").stderr
    assert "made at" not in cli("score", YARD, "start.json").stderr


def test_a_workbook_is_not_mistaken_for_a_damaged_plan(cli):
    cli("report", YARD, "start.json", "--out=plan.xlsx")
    assert "a plan is written as JSON, not as .xlsx" in cli("check", YARD, "plan.xlsx").stderr


@pytest.mark.parametrize("command", ["score", "check"])
def test_an_infeasible_plan_is_refused(command, cli):
    done = cli(command, YARD, "start.json", "--deadline", 9)
    assert (done.exit_code, done.stdout) == (2, "")
    assert re.match(r"Error: start\.json: task .* breaks its deadline, period 9", done.stderr)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--out no/plan.json", "there is no folder"),
        ("--out ./yard.json", "would overwrite the input"),
        ("--out plan.csv", "written as JSON"),
        ("--out /dev/stdout --json", "both use standard output"),
        ("--frozen-until 3", "add --start"),
        ("--params sa1.toml --method anneal", "sa1.toml: these parameters are for sa1"),
        ("--params typo.toml", "typo.toml: unknown parameter .* 'start_temperature'"),
        ("--start yard.json", "'frccp-plan' file is needed"),
    ],
)
def test_refused_before_the_search(flags, message, cli, yard, tmp_path, monkeypatch):
    monkeypatch.setattr(frccp, "solve", None)
    frccp.write(yard, "yard.json")
    (tmp_path / "sa1.toml").write_text('method = "sa1"')
    (tmp_path / "typo.toml").write_text("start_temprature = 1")
    done = cli("solve", "yard.json", *flags.split())
    assert done.exit_code == 2
    assert re.search(message, done.stderr)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--beta 2", "beta must be at most 1"),
        ("--beta nan", "beta must be a finite number"),
        ("--time-limit -1", "must be at least 0"),
        ("--threads 0", "threads must be at least 1"),
        ("--method aneal", "did you mean 'anneal'"),
        ("--start start.json --pin Ferry/Dockng", "did you mean 'Docking'"),
    ],
)
def test_bad_values(flags, message, cli):
    done = cli("solve", YARD, *flags.split())
    assert done.exit_code == 2
    assert message in done.stderr


def test_generate_and_convert(cli):
    flags = "generate", "--projects=2", "--tasks=4", "--slack=0", "--fuzziness=0", "--seed=3"
    crisp = frccp.generate(2, 4, slack=0, fuzziness=0, seed=3)
    cli(*flags, "--out", "crisp.json")
    cli("convert", "crisp.json", "tables", "--fuzziness", 0.2, "--seed", 1)
    assert frccp.read("crisp.json") == crisp
    assert frccp.read("tables") == frccp.fuzzify(crisp, 0.2, seed=1)
    assert json.loads(cli(*flags).stdout)["name"] == crisp.name
    assert "cannot be written as .sm" in cli("convert", "crisp.json", "crisp.sm").stderr


@pytest.mark.parametrize(
    ("source", "target"),
    [("yard.json", "./yard.json"), ("yard.xlsx", "yard.xlsx"), ("yard/tasks.csv", "yard")],
)
def test_convert_never_replaces_its_source(source, target, cli, yard):
    frccp.write(yard, target)
    done = cli("convert", source, target, "--deadline", 20)
    assert done.exit_code == 2
    assert "would overwrite the input" in done.stderr
    assert frccp.read(source).periods == yard.periods


def test_names_cannot_steer_the_terminal(cli, yard):
    frccp.write(yard.replace(name="\x1b]0;title\x07{0}"), "odd.json")
    assert cli("check", "odd.json").stdout.startswith(r"\x1b]0;title\x07{0}: 2 projects")


def test_help_tells_the_truth(cli):
    assert all(name in cli("--help").stdout for name in COMMANDS)
    helps = {p.name: p.help for p in main.get_command(None, "solve").params if hasattr(p, "help")}
    assert all(name in helps["method"] for name in METHOD_NAMES)
    defaults = inspect.signature(frccp.generate).parameters
    for option in main.get_command(None, "generate").params:
        if option.name not in ("out", "seed", "overwrite"):
            assert f"[default: {defaults[option.name].default}]" in option.help
