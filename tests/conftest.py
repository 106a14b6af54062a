import os
from pathlib import Path

import pytest

_TESTS = Path(__file__).resolve().parent
_KERNEL_FOLDERS = [_TESTS / name for name in ("kernels", "scoring", "anneal", "published")]
_KERNEL_FOLDERS += [_TESTS / "tidying" / "test_kernels.py"]

# Child processes, wherever they start, must import this checkout.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(_TESTS.parent), os.environ.get("PYTHONPATH")])
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if any(item.path.is_relative_to(folder) for folder in _KERNEL_FOLDERS):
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
