import subprocess
import sys
import xml.etree.ElementTree as ET

import matplotlib
import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.reports.charts import gantt_rows, style
from tests.reports.cases import AWKWARD_NAMES, FIGURE_6_LOAD, earliest, fixed_loads, named_after


def boxes(ax, label):
    """Corners (boxes, 4, 2), anticlockwise from the bottom left."""
    (patch,) = [patch for patch in ax.patches if patch.get_label() == label]
    return patch.get_path().vertices.reshape(-1, 5, 2)[:, :4]


def centres(ax, label):
    return boxes(ax, label).mean(axis=1).round(6).tolist()


def line(ax, label):
    (found,) = [line for line in ax.lines if line.get_label() == label]
    return found.get_xydata()


def row_labels(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


def test_a_bar_has_two_inclined_edges_against_three_limits():
    ax = frccp.plot_loading(fixed_loads([FIGURE_6_LOAD]), "welding")
    assert boxes(ax, "quite certain")[0, 2:, 1].tolist() == [82.5, 102.5]
    assert boxes(ax, "possible")[0, 2:, 1].tolist() == [142.5, 165]
    labels = "regular hours", "with overtime", "with hired hours"
    assert [line(ax, label)[0, 1] for label in labels] == [75, 107.5, 147.5]
    assert ax.get_ylim()[1] > 165


def test_a_long_horizon_is_grouped_without_losing_a_peak():
    loads = [10] * 900
    loads[443] = 200
    report = fixed_loads(loads)
    ax = frccp.plot_loading(report, "welding")
    bars = boxes(ax, "certain")
    assert len(bars) == 129
    assert "tightest of 7 periods" in ax.get_xlabel()
    assert bars[443 // 7, 2, 1] == 200
    assert centres(frccp.plot_risk(report), "certain") == [[445, 0]]
    zoomed = frccp.plot_loading(report, "welding", periods=(443, 445))
    assert boxes(zoomed, "certain")[:, 2, 1].tolist() == [10, 200, 10]


def test_the_heat_map_shows_how_sure_each_overload_is():
    ax = frccp.plot_risk(fixed_loads([np.array([80, 90, 100, 110]) - 10 * t for t in range(5)]))
    labels = "certain", "quite certain", "completely possible", "possible"
    assert [centres(ax, label) for label in labels] == [[[t, 0]] for t in range(1, 5)]
    assert ax.texts[0].get_text() == "22"


def test_where_numbers_do_not_fit_the_marks_grow_with_the_hours():
    ax = frccp.plot_risk(fixed_loads([76, 175, *[0] * 98]))
    few, many = np.ptp(boxes(ax, "certain")[:, :, 1], axis=1)
    assert not ax.texts
    assert many > 3 * few > 0


def test_the_gantt_chart_shades_by_pace_and_marks_dates():
    tasks = [
        frccp.Task("wait", 0, after=["weld"]),
        frccp.Task("weld", 100, {"r": 1}, min_duration=2, deadline=5),
    ]
    resource = frccp.Resource("r", 50, costs=(1, 2, 3))
    instance = frccp.Instance(8, [resource], [frccp.Project("ship", tasks, 2, 7)])
    fractions = [[0, 0, 0, 0, 0, 1, 0, 0], [0, 0.5, 0.25, 0, 0.25, 0, 0, 0]]
    ax = frccp.plot_gantt(frccp.report(instance, frccp.Plan.from_fractions(instance, fractions)))
    assert row_labels(ax) == ["ship", "weld", "wait"]
    assert centres(ax, "100%") == [[2, 1]]
    assert centres(ax, "50%") == [[3, 1], [5, 1]]
    assert centres(ax, "waiting") == [[6, 2]]
    assert line(ax, "release").tolist() == [[1.5, 0]]
    assert line(ax, "deadline").tolist() == [[7.5, 0], [5.5, 1]]


def test_a_large_plan_has_a_row_for_each_project_until_one_is_named(yard, monkeypatch):
    monkeypatch.setattr(gantt_rows, "MOST_TASKS", 3)
    report = earliest(yard)
    assert row_labels(frccp.plot_gantt(report)) == ["Ferry", "Dredger"]
    assert len(row_labels(frccp.plot_gantt(report, project="Dredger"))) == 1 + 5


@pytest.mark.parametrize("inches", [4, 6.4, 9])
def test_the_legend_fits_a_narrow_figure(inches):
    figure = style.new_figure((inches, 4))
    ax = frccp.plot_loading(fixed_loads([80]), "welding", ax=figure.add_subplot())
    assert ax.get_legend().get_window_extent().x0 >= 0


def test_charts_draw_on_the_callers_axes_and_leave_the_settings_alone(yard):
    report, before = earliest(yard), matplotlib.rcParams.copy()
    first, second, third = style.new_figure().subplots(3)
    assert frccp.plot_loading(report, "steel", ax=first) is first
    assert frccp.plot_risk(report, ax=second) is second
    assert frccp.plot_gantt(report, ax=third, periods=(3, 6)) is third
    assert all(ax.patches for ax in (first, second, third))
    assert third.get_xlim() == (2.5, 6.5)
    assert dict.items(matplotlib.rcParams) == dict.items(before)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda report: frccp.plot_loading(report, "steal"), "did you mean 'steel'"),
        (lambda report: frccp.plot_gantt(report, project="ferry"), "did you mean 'Ferry'"),
        (lambda report: frccp.plot_risk(report, periods=(3, 13)), "last period must be at most 12"),
        (lambda report: frccp.plot_risk(report, periods=3), "a first and a last"),
        (lambda report: frccp.plot_risk(report.plan), "expected a Report"),
        (lambda report: frccp.plot_gantt(report.plan), "expected a Report"),
        (lambda report: frccp.plot_loading(report.plan, "steel"), "expected a Report"),
    ],
)
def test_bad_arguments_are_named(yard, draw, message):
    with pytest.raises(frccp.InputError, match=message):
        draw(earliest(yard))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("parse_math", [True, False])
def test_names_show_as_written(tmp_path, parse_math):
    with matplotlib.rc_context({"svg.fonttype": "none", "text.parse_math": parse_math}):
        ax = style.axes()
        for name in [*AWKWARD_NAMES, "bell\a"]:
            ax.plot([], label=style.literal(name))
        ax.legend()
        style.save_figure(ax, tmp_path / "names.svg")
    shown = {
        text.strip().lstrip("\u200b")
        for text in ET.parse(tmp_path / "names.svg").getroot().itertext()
    }
    assert shown >= {*AWKWARD_NAMES, "bell"}


@pytest.mark.filterwarnings("error")
def test_every_chart_draws_awkward_names_quietly(tmp_path):
    report = named_after([r"$\frac{1$", "溶接"])
    first, second, third = style.new_figure((9, 9)).subplots(3)
    frccp.plot_loading(report, r"$\frac{1$", ax=first)
    frccp.plot_risk(report, ax=second)
    style.save_figure(frccp.plot_gantt(report, ax=third), tmp_path / "charts.PNG", dpi=30)
    assert (tmp_path / "charts.PNG").read_bytes().startswith(b"\x89PNG")


def test_long_names_keep_both_ends():
    assert style.literal("Renewal of the plates, tank 12", 15) == "Renewal o…nk 12"


def test_names_are_escaped_where_the_user_has_turned_tex_on():
    with matplotlib.rc_context({"text.usetex": True}):
        assert style.literal(r"\input 5%") == r"\texttt{\char92}input 5\texttt{\char37}"


def test_an_unknown_suffix_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(frccp.InputError, match=r"chart\.bmp.*\.png, \.svg"):
        style.save_figure(style.new_figure(), tmp_path / "chart.bmp")
    assert not list(tmp_path.iterdir())


def test_tables_need_no_matplotlib_and_charts_no_pyplot():
    code = (
        "import sys, frccp_fast.reports.outputs, frccp_fast.reports.report;"
        "assert 'matplotlib' not in sys.modules;"
        "import frccp_fast.reports.page.render as page; page.risk.style.axes();"
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
