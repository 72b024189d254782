"""Mark the larger cases of a parametrized test."""

import pytest


def long(*cases):
    """These cases, to be run only with ``-m long``. A tuple gives the values of several parameters."""
    rows = (case if isinstance(case, tuple) else (case,) for case in cases)
    return [pytest.param(*row, marks=pytest.mark.long) for row in rows]
