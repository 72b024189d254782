import json
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import sage_wbptree  # noqa: F401  (starts Sage before any test imports a part of it)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """Read a file of outside reference values, or skip the test if there are none."""
    folder = os.environ.get("WBPTREE_REFERENCE_DATA")
    if not folder:
        pytest.skip("WBPTREE_REFERENCE_DATA is not set")
    return lambda name: json.loads((Path(folder) / f"{name}.json").read_text(encoding="utf-8"))
