import pytest

from frccp_fast import InputError
from frccp_fast.files.params import read_params, write_params


@pytest.fixture
def path(tmp_path):
    return tmp_path / "params.toml"


def test_round_trip(path):
    params = {"rate": 1e-7, "steps": 3, "guided": True, "selection": "mixed"}
    write_params(path, "sa2", {**params, "automatic": None})
    assert read_params(path) == ("sa2", params)


def test_an_empty_file_changes_nothing(path):
    path.write_text("", "utf-16")
    assert read_params(path) == (None, {})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 2", "version 2"),
        ("rate = 0,5", "not valid TOML.*line 1"),
        ("method = 3", "method must be text"),
        ("a = " + "[" * 5000, "not valid TOML"),
    ],
    ids=range(4),
)
def test_bad_files(text, message, path):
    path.write_text(text)
    with pytest.raises(InputError, match=rf"params\.toml: .*{message}"):
        read_params(path)
