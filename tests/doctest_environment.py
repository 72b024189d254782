"""The names that examples may use: all of the installed Sage, and this package."""

from importlib import import_module
from importlib.util import find_spec

# The REPL comes first: alone, it binds Integer to int.
PARTS = [
    "repl",
    "combinat",
    "flint",
    "pari",
    "modules",
    "graphs",
    "groups",
    "gap",
    "symbolics",
    "plot",
]
MODULAR = find_spec("sage.all__sagemath_combinat") is not None

for _name in [f"sage.all__sagemath_{part}" for part in PARTS] if MODULAR else ["sage.all_cmdline"]:
    globals().update({k: v for k, v in vars(import_module(_name)).items() if k[0] != "_"})

from sage_wbptree import *  # noqa: E402, F403
