"""The cache of compiled kernels, tried on a small package that uses the real `compiling.py`."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.builders import ROOT

CALLEE = "from .compiling import inline\n@inline\ndef amount(): return {}\n"
ENTRY = """from ..callee import amount
from ..compiling import kernel
@kernel
def entry(): return amount()
"""
PROGRAM = "from small.search.entry import entry; print(entry(), len(entry.stats.cache_hits))"


@pytest.fixture
def package(tmp_path):
    (folder := tmp_path / "small" / "search").mkdir(parents=True)
    for name in ("compiling.py", "internals.py"):
        shutil.copy(ROOT / "kernels" / name, folder.parent)
    (folder.parent / "callee.py").write_text(CALLEE.format(1))
    (folder / "entry.py").write_text(ENTRY)
    return folder.parent


def value_and_cache_hits(package, **variables):
    kept = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    command = [sys.executable, "-B", "-c", PROGRAM]
    printed = subprocess.check_output(command, cwd=package.parent, env={**kept, **variables})
    return tuple(map(int, printed.split()))


def test_a_change_to_a_callee_in_another_file_compiles_again(package):
    assert value_and_cache_hits(package) == (1, 0)
    assert value_and_cache_hits(package) == (1, 1)
    (package / "callee.py").write_text(CALLEE.format(2))
    assert value_and_cache_hits(package) == (2, 0)


def test_kernels_run_where_no_cache_can_be_written(package):
    # A file in the place of each folder stops even the superuser.
    (blocker := package / "search" / "__pycache__").touch()
    assert value_and_cache_hits(package, HOME=str(blocker), XDG_CACHE_HOME=str(blocker)) == (1, 0)
    assert not list(package.parent.rglob("*.nbi"))


def with_other_machine_code(content):
    """Still a sound pickle, so that only a checksum can tell."""
    at = max(content.find(magic) for magic in (b"\x7fELF", b"\xcf\xfa\xed\xfe", b".text"))
    assert at > 0
    return content[:at] + bytes(64) + content[at + 64 :]


@pytest.mark.parametrize(
    ("files", "damage"),
    [
        ("*.nb[ic]", lambda content: b""),
        ("*.nbc", lambda content: content[: len(content) // 2]),
        ("*.nbc", with_other_machine_code),
    ],
    ids=["emptied", "cut short", "overwritten"],
)
def test_a_damaged_cache_is_compiled_again_and_mended(package, files, damage):
    assert value_and_cache_hits(package) == (1, 0)
    for file in package.rglob(files):
        file.write_bytes(damage(file.read_bytes()))
    assert value_and_cache_hits(package) == (1, 0)
    assert value_and_cache_hits(package) == (1, 1)
