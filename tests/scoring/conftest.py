import pytest

from frccp_fast.scoring import tables


@pytest.fixture(params=["by rows", "by columns"])
def either_reading(request, monkeypatch):
    """Scorers made in the test read their plans this way, wherever it is possible."""
    most = -1 if request.param == "by rows" else 10**9
    monkeypatch.setattr(tables, "_MOST_SMALL_ENTRIES", most)
