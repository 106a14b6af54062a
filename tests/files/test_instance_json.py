import json
import random
import re
import tracemalloc
import warnings

import pytest

import frccp_fast as frccp
from frccp_fast.files.instance_json import instance_from_dict, instance_to_dict
from tests import builders

TEXT = """{"format": "frccp-instance", "version": 1, "name": "Haït", "periods": 3,
"resources": [{"name": "welding", "regular": [10, 20, 30], "hired": 4,
  "costs": {"overtime": 45, "hired": 60, "subcontracted": 95}}],
"projects": [{"name": "ferry", "deadline": 3, "tasks": [
  {"name": "dock", "work": 80, "shares": {"welding": 1}},
  {"name": "hull", "work": [1, 2, 4], "min_duration": 2, "shares": {"welding": 1.0},
   "after": ["dock"]}]}]}"""

FAULTS = [
    ('["dock"]', '["hull"]', "project 'ferry': .* cycle: hull -> hull"),
    ('["dock"]', '["Dock"]', "task 'hull': unknown predecessor 'Dock'; did you mean 'dock'"),
    ('["dock"]', '"dock"', "task 'hull': after must be a list"),
    ('"welding": 1.0', '"weldng": 1', "task 'hull': unknown resource .* did you mean 'welding'"),
    ("min_duration", "minDuration", "'ferry': task 'hull': unknown key .* mean 'min_duration'"),
    ('"periods"', '"period"', "did you mean 'periods'"),
    ('"subcontracted"', '"subcontract"', "resource 'welding': .* did you mean 'subcontracted'"),
    (', "subcontracted": 95', "", "resource 'welding': costs lack a price for subcontracted"),
    ('"work": 80, ', "", "task 'dock': the key 'work' is missing"),
    ('"name": "dock", ', "", "task number 1: the key 'name' is missing"),
    ('"name": "hull"', '"name": "dock"', "project 'ferry': two tasks are named 'dock'"),
    ('"name": "hull"', '"name": " "', "name must be text that is not empty"),
    ('"work": 80', '"work": 80, "work": 8', "the key 'work' appears twice in 'dock'"),
    ("80", "NaN", "task 'dock': work must be a finite number, not nan"),
    ("80", "1e999", "task 'dock': work must be a finite number"),
    ("80", "9" * 400, "task 'dock': work must be a finite number"),
    ("80", "9" * 5000, "thousands of digits"),
    ("80", "true", "task 'dock': work must be a number, not True"),
    ("80", '"80"', "task 'dock': work must be a number, not '80'"),
    ("80", "[" * 100_000, "nested too deeply"),
    ("80", "80,", "not valid JSON at line 5, column"),
    ("30]", "30, ]", "not valid JSON at line 2.* comma"),
    ("80,", "80, // hours", "JSON has no comments"),
    ("20", "-20", "resource 'welding': regular in period 2 must be at least 0"),
    ("45", "-45", "resource 'welding': the overtime price must be at least 0"),
    ("[1, 2, 4]", "[1, 4, 2]", "task 'hull': work .* is out of order"),
    ("[1, 2, 4]", "[]", "one to four points, not 0"),
    ('{"welding": 1}', "{}", "task 'dock': it has work but no shares"),
    ('{"welding": 1}', '{"welding": 100}', "task 'dock': its shares sum to 100"),
    ("[10, 20, 30]", "[10, 20]", "resource 'welding': regular lists 2 numbers for 3 periods"),
    ('"min_duration": 2', '"min_duration": 0.5', "min_duration must be at least 1"),
    ('"deadline": 3', '"deadline": 2', "'ferry': .* end of task 'hull' is period 3.* dock -> hull"),
    ('"deadline": 3', '"deadline": 2.5', "project 'ferry': deadline must be a whole number"),
    ('"version": 1', '"version": 3, "novelty": 1', "version 3, .* upgrade"),
    ("frccp-instance", "frccp-plan", "'frccp-plan', but a 'frccp-instance' file is needed"),
    ('"periods": 3', '"periods": 1e12', "periods must be at most 100,000"),
    (TEXT, "[]", "an instance must be an object"),
    (TEXT, "\n", "the file is empty"),
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "yard.json"


@pytest.mark.parametrize(("old", "new", "message"), FAULTS, ids=[fault[2] for fault in FAULTS])
def test_a_fault_names_the_file_and_the_culprit(old, new, message, path, cli):
    path.write_text(TEXT.replace(old, new), encoding="utf-8")
    done = cli("check", path)
    assert done.exit_code == 2
    assert re.match(f"Error: {re.escape(str(path))}: .*{message}", done.stderr), done.stderr


def test_any_value_in_any_place_is_accepted_or_explained():
    def places(node):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            if isinstance(node[key], dict | list):
                yield from places(node[key])

    document, refused = json.loads(TEXT), 0
    junk = [None, True, -1, 0, 0.5, 1e300, 10**400, float("nan"), "", "x", [], [[]], {}, {"a": []}]
    for node, key in list(places(document)):
        original = node[key]
        for node[key] in junk:
            try:
                instance = instance_from_dict(document)
                assert instance_from_dict(instance_to_dict(instance)) == instance
            except frccp.InputError:
                refused += 1
        node[key] = original
    assert refused > 400


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings(encoding, path):
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert frccp.read(path) == instance_from_dict(json.loads(TEXT))


def test_a_code_page_is_not_guessed(path):
    path.write_bytes(TEXT.encode("cp1252"))
    with pytest.raises(frccp.InputError, match="line 1 is not valid UTF-8 text; save"):
        frccp.read(path)


def test_scaled_shares_are_traced_to_their_file(path, cli):
    path.write_text(TEXT.replace("1.0", "0.99"), encoding="utf-8")
    done = cli("check", path)
    assert done.exit_code == 0
    assert done.stderr.startswith(f"Warning: {path}: project 'ferry': task 'hull': its shares sum")


@pytest.mark.parametrize("seed", range(15))
def test_round_trip(seed, path):
    names = ["tasks", 'a "b"\\\n', "船\U0001f6a2", "\udc80", "=1+1"]
    instance = builders.random_instance(seed)
    first = instance.projects[0].replace(name=random.Random(seed).choice(names))
    instance = instance.replace(projects=[first, *instance.projects[1:]], name=first.name)
    frccp.write(instance, path)
    assert frccp.read(path) == instance


def test_a_size_past_the_limits_allocates_nothing():
    document = json.loads(TEXT)
    document.update(periods=100_000, resources=document["resources"] * 101)
    tracemalloc.start()
    try:
        with pytest.raises(frccp.InputError, match="too many resources times periods"):
            instance_from_dict(document)
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


def test_a_file_past_the_limit_is_not_read(path):
    with path.open("wb") as sparse:
        sparse.truncate(1_000_000_001)
    with pytest.raises(frccp.InputError, match="larger than the limit"):
        frccp.read(path)
    path.unlink()


def test_a_deadline_moves_the_horizon(yard):
    with warnings.catch_warnings(action="error"):
        shorter = frccp.read(builders.YARD, deadline=9)
    assert shorter.resources[0].regular == yard.resources[0].regular[:9]
    with pytest.warns(frccp.InputWarning, match="from period 13 to period 14") as caught:
        longer = frccp.read(builders.YARD, deadline=14)
    assert any("(160 regular) from period 13 to period 14" in str(w.message) for w in caught)
    assert longer.resources[0].regular == (*yard.resources[0].regular, 160, 160)
    assert [project.deadline for project in longer.projects] == [14, 14]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("absent.json", "No such file"),
        ("old.xls", "save it as an .xlsx"),
        pytest.param("x" * 300, "too long", marks=pytest.mark.posix),
    ],
)
def test_paths_that_cannot_be_read(name, message, tmp_path):
    with pytest.raises(frccp.InputError, match=message):
        frccp.read(tmp_path / name)
