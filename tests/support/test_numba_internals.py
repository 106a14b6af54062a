"""What numba keeps private is used in one file, which says so when some of it is gone."""

import os
import re
import runpy
import subprocess
import sys

import pytest
from numba.core import caching, cgutils

import frccp_fast as frccp
from tests.builders import ROOT, YARD

INTERNALS = ROOT / "kernels" / "internals.py"
PRIVATE = re.compile(r"numba\.(core|np|cpython|parfors|misc)\b|\b_nrt\b|\._getvalue|\bnjit\(")

HOST = """
import sys, numba, numpy as np, frccp_fast as frccp
from frccp_fast.kernels.compiling import public
from frccp_fast.kernels.vectors import four, total

@public
def uncached(count):
    return total(four(np.ones(count).sum(), 1.0, 2.0, 3.0))

def own(): pass

print(uncached(4), numba.njit(own) is own)
print(frccp.solve(frccp.read(sys.argv[1]), moves=500, seed=1, chains=1).scores.cost)
"""


def test_no_other_file_uses_private_names():
    files = {
        path.resolve() for top in ("frccp_fast", "kernels") for path in (ROOT / top).rglob("*.py")
    }
    assert {path for path in files if PRIVATE.search(path.read_text("utf-8"))} == {INTERNALS}


@pytest.mark.parametrize(
    ("owner", "name"), [(cgutils, "do_boundscheck"), (caching.Cache, "_load_overload")]
)
def test_a_name_that_is_gone_is_named(monkeypatch, owner, name):
    monkeypatch.delattr(owner, name)
    with pytest.raises(ImportError, match=rf"needs numba's \S+\.{name}, .* install an older numba"):
        runpy.run_path(str(INTERNALS))


def test_a_command_says_so_without_a_traceback():
    program = "import sys, numba; sys.modules['numba.core.caching'] = None; import frccp_fast.cli"
    command = [sys.executable, "-c", f"{program}; frccp_fast.cli.main()", "solve", YARD]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("Error: frccp-fast needs numba's module numba.core.caching")


def test_a_host_that_turns_the_jit_off_can_still_solve(yard):
    cost = frccp.solve(yard, moves=500, seed=1, chains=1).scores.cost
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output(
        [sys.executable, "-c", HOST, YARD], env=environment, text=True
    )
    assert printed.split() == ["10.0", "True", str(cost)]
