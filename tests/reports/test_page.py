import matplotlib
import pytest

import frccp_fast as frccp
from frccp_fast.reports import wording
from frccp_fast.reports.charts import gantt_rows, risk
from frccp_fast.reports.page import orders, pictures, render
from tests.builders import random_instance, random_plan
from tests.reports.cases import (
    AWKWARD_NAMES,
    FIGURE_6_LOAD,
    earliest,
    fixed_loads,
    named_after,
    page_of,
)

pytestmark = pytest.mark.filterwarnings("error")


def test_the_page_tells_figure_6_in_words(tmp_path):
    text = page_of(fixed_loads([FIGURE_6_LOAD, 0], certainty="possible"), tmp_path).text
    assert "This plan will likely cost 62.50 in overtime" in text
    assert "The likely range is 27.50 to 102.50." in text
    assert "The cautious cost is 87.25. It is a score, not a forecast" in text
    assert "takes its least, the cost is 7.50; if its most, 165.00." in text
    assert "fits capacity, is 70.0%" in text
    assert "The dearest trade is welding: 62.50, in period 1." in text
    assert "job 1 (ship) 100%" in text
    assert "Certain 7.5 – – 7.50 Quite certain 20.0 – – 20.00" in text
    assert "Completely possible 5.0 35.0 – 75.00 Possible – 5.0 17.5 62.50" in text
    assert "90.0 hours can no longer be ordered in time" in text
    assert "2.5 h spare regular time in period 2 15.0 h overtime in period 2" in text


def test_orders_are_listed_by_their_last_period(tmp_path):
    text = page_of(fixed_loads([0, 80, 120]), tmp_path).text
    assert "period 1 now welding 5.0 h for period 2 12.5 h for period 3 30.00" in text
    assert "period 2 welding 32.5 h for period 3 32.50" in text
    assert "Too late" not in text


def test_the_page_is_one_file_whose_links_all_lead_somewhere(yard, tmp_path):
    page = page_of(earliest(yard), tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
    assert not {"script", "link", "img", "image", "iframe"} & set(page.tags)
    ids = page.values("id")
    assert len(ids) == len(set(ids))
    assert set(page.values("href") + page.values("xlink:href")) <= {f"#{name}" for name in ids}
    assert page.tags.count("figure") == 3 + 1 + 1


def test_names_stay_text(tmp_path):
    page = page_of(named_after([*AWKWARD_NAMES[:4], "{{ 7 * 7 }}", "溶接\ud800"]), tmp_path)
    assert not {"script", "img"} & set(page.tags)
    assert page.tags.count("h1") == 1
    assert not page.values("onerror")
    assert set(page.texts) >= {*AWKWARD_NAMES[:4], "{{ 7 * 7 }}", r"溶接\ud800"}


def test_the_same_plan_gives_the_same_page_whatever_matplotlibs_settings():
    report = fixed_loads([FIGURE_6_LOAD])
    with matplotlib.rc_context({"text.usetex": True, "figure.facecolor": "black"}):
        unusual = render.render_page(report)
    assert render.render_page(report) == unusual


def test_a_large_plan_is_summarised_and_says_so(yard, tmp_path, monkeypatch):
    for module, limit in [
        (render, "MOST_PROFILES"),
        (render, "MOST_CELLS_LISTED"),
        (risk, "MOST_RESOURCES"),
        (gantt_rows, "MOST_TASKS"),
        (gantt_rows, "MOST_PROJECTS"),
        (orders, "OPEN_LINES"),
    ]:
        monkeypatch.setattr(module, limit, 1)
    monkeypatch.setattr(orders, "MOST_LINES", 4)
    page = page_of(earliest(yard), tmp_path)
    assert page.values("aria-label").count("Loading profile of steel") == 1
    assert page.tags.count("figure") == 3
    assert "the 1 of 3 resources with the highest extra cost" in page.text
    assert "each project is shown as one row, and only the 1 with the most work" in page.text
    assert "Later orders" in page.text
    assert "The exported table bookings has the other" in page.text
    assert "Extra hours by period" not in page.text


def test_a_project_longer_than_a_page_repeats_its_heading(yard, monkeypatch):
    monkeypatch.setattr(pictures, "ROWS_ON_A_PAGE", 6)
    rows = gantt_rows.gantt_rows(earliest(yard))
    parts = list(pictures.printed_pages(rows))
    assert [(part[0].project, len(part)) for part in parts] == [
        ("Ferry", 6),
        ("Ferry", 2),
        ("Dredger", 6),
    ]


@pytest.mark.parametrize(
    ("report", "sentence"),
    [
        (lambda: fixed_loads([75]), "All work fits within regular hours"),
        (lambda: fixed_loads([0], hours=(0, 0, 0)), "There is nothing to order"),
        (lambda: fixed_loads([80], prices=(0, 0, 0)), "they cost nothing"),
        (lambda: fixed_loads([0]), "No task has any hours of work"),
        (lambda: fixed_loads([80]), "leave no range"),
        (lambda: fixed_loads([(0, 80)], beta=0), "will likely cost 0 "),
        (lambda: fixed_loads([0, 0.003], hours=(0.001, 1, 0)), "0.002 h for period 2"),
        (lambda: earliest(random_instance(1, resources=1).replace(projects=[])), "no tasks"),
    ],
)
def test_unusual_plans_read_well(report, sentence, tmp_path):
    assert sentence in page_of(report(), tmp_path).text


@pytest.mark.parametrize("seed", range(3))
def test_random_plans_show_every_task(seed, tmp_path):
    instance = random_instance(seed, resources=1)
    page = page_of(frccp.report(instance, random_plan(instance, seed)), tmp_path)
    assert {name for key in instance.task_keys for name in key} <= set(page.texts)


def test_numbers_never_round_to_a_false_claim():
    assert [wording.percent(p) for p in (0, 0.001, 0.5, 0.999, 1)] == [
        *("0%", "<1%", "50%", ">99%", "100%")
    ]
    assert [wording.amount(a, 5000) for a in (0, 0.2, 1234.4)] == ["0", "<1", "1,234"]
    assert wording.amount(0.0012, 0.004) == "0.00120"
    costs = [wording.figure("cost", cost) for cost in (12403.8, -0.012346, -1e-12)]
    assert costs == ["12,403.80", "-0.01235", "0.00"]
    assert wording.figure("r1", 0.5) == "0.50000"
