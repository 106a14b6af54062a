import pytest

import frccp_fast as frccp
from frccp_fast.files.json_text import read_json
from frccp_fast.files.toml import read_toml


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "file").write_text(text, encoding="utf-8")
        return tmp_path / "file"

    return save


def test_pasted_marks_are_read_and_strings_are_kept(saved):
    toml = "# it's\na\xa0=\xa0[1,\u202f−2]\u200b\nb = “x”\nc = 'x\xa0“y”'\nd = ‘z’"
    assert read_toml(saved(toml)) == {"a": [1, -2], "b": "x", "c": "x\xa0“y”", "d": "z"}
    assert read_json(saved('{\xa0“a”:\xa0"x\xa0“y”"}')) == {"a": "x\xa0“y”"}


def test_any_other_mark_is_named(saved):
    with pytest.raises(frccp.InputError, match=r"line 2.*multiplication sign"):
        read_toml(saved("a = 1\nb = 2 × 3"))
