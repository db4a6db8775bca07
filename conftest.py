"""What the examples in docstrings may use without importing it."""

import pytest

from tests.support.mathematics import LIMITS


@pytest.fixture(autouse=True, scope="session")
def _default_limits(doctest_namespace):
    doctest_namespace["LIMITS"] = LIMITS
