import pytest

from frccp_fast.scoring import batches, tables


@pytest.fixture(params=["by rows", "by columns"])
def either_reading(request, monkeypatch):
    """Scorers made in the test read their plans this way, wherever it is possible."""
    most = -1 if request.param == "by rows" else 10**9
    monkeypatch.setattr(tables, "_MOST_SMALL_ENTRIES", most)


@pytest.fixture(autouse=True)
def _threads_for_small_batches(monkeypatch):
    monkeypatch.setattr(batches, "_EFFORT_A_THREAD", 20_000)
