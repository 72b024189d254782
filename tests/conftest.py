import compileall
import gc
import json
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The tests run on all cores already.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The processes that tests start import the helpers too.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(Path(__file__).parent / "helpers"), os.environ.get("PYTHONPATH")])
)

import sage_wbptree  # starts Sage before any test imports a part of it

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    # Where Python writes no bytecode, each process that a test starts would compile the package.
    if not hasattr(session.config, "workerinput"):
        compileall.compile_dir(Path(sage_wbptree.__file__).parent, quiet=2)


def pytest_collection_finish():
    # Sage and the collected tests stay to the end, so the garbage collector need not visit them.
    gc.collect()
    gc.freeze()
    # The tests make millions of short-lived objects, and few cycles.
    gc.set_threshold(20_000)


@pytest.fixture(params=["quick", pytest.param("long", marks=pytest.mark.long)])
def size(request):
    """Run a test twice: ``size(6, 8)`` is 6 in the ordinary run, and 8 under ``-m long``."""
    return lambda quick, long: quick if request.param == "quick" else long


@pytest.fixture(scope="session")
def reference():
    """Read a file of reference values; without BelyiDB's, which are kept outside, skip the test."""

    def read(name):
        folder = Path(__file__).parent / "data"
        if name.startswith("belyidb"):
            folder = os.environ.get("WBPTREE_REFERENCE_DATA")
            if not folder:
                pytest.skip("WBPTREE_REFERENCE_DATA does not name the folder of BelyiDB's files")
        return json.loads(Path(folder, f"{name}.json").read_text(encoding="utf-8"))

    return read
