import warnings

import pytest

from frccp_fast.support.errors import InputWarning
from tests.tables import sheets


@pytest.fixture(autouse=True)
def _no_unexpected_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning)
        yield


@pytest.fixture
def tables():
    return sheets.yard_tables()


@pytest.fixture(params=["folder", "workbook"])
def save(request, tmp_path):
    """Save tables in each of the two forms, and give the path."""
    return lambda tables: getattr(sheets, f"save_{request.param}")(tmp_path, tables)
