import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Task

# One project in two formats: 1 and 6 are its source and sink, 4 a milestone, 5 a wait.
PSPLIB = """****
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      4      0       9       1       5
****
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          1           5
   5        1          1           6
   6        1          0
****
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
----
  1      1     0       0    0
  2      1     2       3    1
  3      1     4       0    5
  4      1     0       0    0
  5      1     1       0    0
  6      1     0       0    0
****
RESOURCEAVAILABILITIES:
  R 1  R 2
    7    8
****
"""
PATTERSON = "6 2\n7 8\n0 0 0 2 2\n 3\n2 3 1 1 4\n4 0 5 1 4\n0 0 0 1 5\n1 0 0 1 6\n0 0 0 0\n"
MPLIB = """2
1
9

2 0
1
3 4 1 1:2
0 0 0

2 5
1
0 0 1 2:2
2 6 0
"""
TEXTS = {".sm": PSPLIB, ".rcp": PATTERSON, ".rcmp": MPLIB}
PRICES = (1, 1.5, 2.5)
TASKS = [
    Task("2", 8, {"R1": 0.75, "R2": 0.25}, min_duration=2),
    Task("3", 20, {"R2": 1}, min_duration=4),
    Task("5", 0, after=["2", "3"]),
]


@pytest.fixture
def read(tmp_path):
    def read_edited(suffix, old="", new="", deadline=10, encoding="ascii"):
        assert old in TEXTS[suffix]
        (path := tmp_path / f"case{suffix}").write_text(TEXTS[suffix].replace(old, new), encoding)
        return frccp.read(path, deadline=deadline)

    return read_edited


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("suffix", [".sm", ".rcp"])
def test_conversion(read, suffix, encoding):
    resources = [Resource("R1", 7, costs=PRICES), Resource("R2", 8, costs=PRICES)]
    expected = Instance(10, resources, [Project("P1", TASKS, deadline=10)], "case")
    assert read(suffix, "\n", "\r\n", encoding=encoding) == expected


def test_a_remark_in_a_code_page_does_no_harm(read):
    assert read(".sm", "pronr.", "für", encoding="cp1252") == read(".sm")


def test_release_dates(read):
    assert read(".sm", "4      0       9", "4      3       9").projects[0].release == 4
    assert read(".rcmp").projects == (
        Project("P1", [Task("1", 12, {"R1": 1}, 3)], 1, 10),
        Project("P2", [Task("2", 12, {"R1": 1}, 2)], 6, 10),
    )


def test_linked_projects_are_joined(read):
    tasks = [Task("1:1", 12, {"R1": 1}, 3), Task("2:2", 12, {"R1": 1}, 2, ["1:1"], release=6)]
    assert read(".rcmp", "0 0 0\n", "0 0 1 2:1\n").projects == (Project("P1+P2", tasks, 1, 10),)


def test_a_release_passes_through_a_dropped_job(read):
    assert read(".rcmp", "1 2:2", "2 2:2 1:1").arrays.earliest.tolist() == [5, 5]


@pytest.mark.parametrize(("suffix", "end"), [(".sm", 5), (".rcp", 5), (".rcmp", 7)])
def test_without_a_deadline_the_critical_path_is_given(read, suffix, end):
    with pytest.raises(frccp.InputError, match=f"--deadline.* critical path ends in period {end}$"):
        read(suffix, deadline=None)
    assert read(suffix, deadline=end).periods == end


@pytest.mark.parametrize(
    ("suffix", "old", "new", "message"),
    [
        (".sm", "PRECEDENCE", "", "'PRECEDENCE RELATIONS' not found"),
        (".sm", "2       3    1", "2       3", "job 2 needs a duration and 2 demands"),
        (".sm", "2       3    1", "2.5     3    1", r"'2\.5' is not a whole number"),
        (".sm", "2           2   3", "2           2", "job 1 lists more or fewer successors"),
        (".sm", "  3      1     4", "  7      1     4", "job 3 is missing or out of order"),
        (".sm", "  R 1  R 2\n    7", "  R 1  N 1\n    7", "non-renewable"),
        (".sm", "    7    8", "    7", "a line has the wrong length"),
        (".rcp", "1 0 0 1 6", "1 0 0 1 7", "job 5 has the successor 7"),
        (".rcp", "1 0 0 1 6", "1 0 0 1 0", "job 5 has the successor 0"),
        (".rcp", "1 0 0 1 6", "1 0 0 1 4", "cycle: 4 -> 5 -> 4"),
        (".rcp", "4 0 5", "-4 0 5", "job 3 has a negative duration"),
        (".rcp", "6 2\n", "5 2\n", "it has 34 numbers, where its counts announce 30"),
        (".rcp", "6 2\n", "999999999999 2\n", "ends too soon"),
        (".rcp", "7 8\n", "7\n", "1 capacities, but another number of resources"),
        (".rcmp", "2:2", "3:1", "the successor '3:1' does not exist"),
        (".rcmp", "1 2:2", "2 2:2", "more or fewer successors"),
    ],
)
def test_malformed_files(read, suffix, old, new, message):
    with pytest.raises(frccp.InputError, match=f"case{suffix}: .*{message}"):
        read(suffix, old, new)


@pytest.mark.parametrize("suffix", TEXTS)
def test_a_file_that_lost_a_line_is_refused_or_unharmed(suffix, tmp_path):
    (path := tmp_path / f"case{suffix}").write_text(TEXTS[suffix])
    whole, lines = frccp.read(path, deadline=10), TEXTS[suffix].splitlines()
    for lost in range(len(lines)):
        path.write_text("\n".join(lines[:lost] + lines[lost + 1 :]))
        try:
            instance = frccp.read(path, deadline=10)
        except frccp.InputError:
            continue
        assert instance == whole, lines[lost]
