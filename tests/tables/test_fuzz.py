"""Whatever is typed into the tables gives an instance or a message."""

import random
from contextlib import suppress

import pytest

import frccp_fast as frccp
from tests.tables.sheets import save_folder
from tests.tables.typed import DATED, read_with_warnings, typed

TABLES = {
    "tasks": """ID|project|task|work|min_duration|resources|after|lag|outline level|active|release
        1|Tug|Hull|100||steel|||1|yes|
        2|Tug|Cut|40|2|steel 80%; paint 20%|||2|yes|2027-01-11
        3|Tug|Weld|60|5 d|steel|2SS|1|2|yes|
        4|Tug|Coat|8|1|paint|Hull||1|no|
        5|Tug|End||0||4||1||""",
    "projects": DATED,
    "milestones": "project|milestone|after|due|lateness_price\nTug|Afloat|Weld|2027-W09|50",
    "links": "predecessor|successor|type|lag\nCut|End|FF|2",
    "capacity": "resource|period|until|closed|regular\nAll|3-4||yes|\nsteel|2027-W08|9||10",
    "holidays": "date|resource\n2027-01-06|paint",
    "instance": "start|unit|workdays|holidays|periods\n2027-01-04|week|mon-fri|2027-05-17|",
}
ODD = [
    *("", "", "0", "1", "2", "-1", "1e400", "1e14", "2551", "202651", "46391", "9999999", "²", "٣"),
    *("0001-01-01", "9999-12-31", "9999-W52", "0000-01-01", "2027-13", "31/02/2027", "1/2/27"),
    *("7-6", "1-99999", "1..", ";", '"', '""', "All", "closed", "yes", "no", "none", "Total", "#"),
    *("day", "month", "Hull", "End", "Tug", "Tug / ", "SS", "3FF-1e9", "1SS+9:99", "5 FTE", "50%"),
    *("parent", "wbs", "successors", "summary", "due", "status", "type", "work (FTE)", "lag (%)"),
]  # fmt: skip


@pytest.mark.parametrize("seed", range(10))
def test_odd_cells_raise_nothing_but_input_errors(tmp_path, seed):
    rng, opened = random.Random(seed), 0
    for _ in range(20):
        tables = typed(**TABLES)
        for _ in range(rng.randint(1, 3)):
            row = rng.choice(rng.choice([*tables.values(), tables["tasks"]]))
            row[rng.randrange(len(row))] = rng.choice(ODD)
        with suppress(frccp.InputError):
            opened += bool(read_with_warnings(save_folder(tmp_path, tables))[0].periods)
    assert opened
