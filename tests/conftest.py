import os
from pathlib import Path

import pytest

_TESTS = Path(__file__).resolve().parent
_KERNEL_TESTS = [
    _TESTS / name
    for name in (
        *("kernels", "scoring", "published", "tidying/test_kernels.py"),
        *(f"anneal/test_{part}.py" for part in ("kernels", "trials", "networks", "calm")),
    )
]
# It compiles the same kernels again into callers of its own, which takes minutes.
_EMBEDDING = _TESTS / "scoring" / "test_embedding.py"

# Child processes, wherever they start, must import this checkout.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(_TESTS.parent), os.environ.get("PYTHONPATH")])
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path != _EMBEDDING and any(map(item.path.is_relative_to, _KERNEL_TESTS)):
            item.add_marker(pytest.mark.kernels)
        if os.name != "posix" and item.get_closest_marker("posix"):
            item.add_marker(pytest.mark.skip(reason="needs a POSIX system"))


@pytest.fixture(scope="session")
def yard():
    import frccp_fast as frccp
    from tests.builders import YARD

    return frccp.read(YARD)


@pytest.fixture
def cli():
    """Run `frccp` in this process: `cli("check", path)` has exit_code, stdout and stderr."""
    from click.testing import CliRunner

    from frccp_fast.cli import main

    return lambda *args: CliRunner().invoke(main, [str(a) for a in args], catch_exceptions=False)


@pytest.fixture
def _runs_are_made_here(monkeypatch):
    """Sweeps start no worker processes."""
    from frccp_fast.studies.running import sweep
    from tests.studies.sweeps import InlinePool

    monkeypatch.setattr(sweep, "LocalPool", lambda _: InlinePool())
