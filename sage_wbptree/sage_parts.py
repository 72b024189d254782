r"""
Starting Sage, and loading its optional parts

Sage must be initialized before any of its modules is imported, so the
package imports this module first.
"""

from importlib import import_module
from importlib.util import find_spec

_MODULAR = find_spec("sage.all__sagemath_combinat") is not None
import_module("sage.all__sagemath_combinat" if _MODULAR else "sage.all")

_PLAIN_PACKAGES = ("numpy", "pexpect")
_loaded: set[str] = set()

NUMBER_FIELDS = ("flint", "pari", "modules", "pexpect")


def require(purpose: str, *parts: str) -> None:
    r"""
    Load the optional ``parts``, or say how to install those that are missing.

    EXAMPLES::

        sage: from sage_wbptree.sage_parts import require
        sage: require("a poset", "graphs")
    """
    missing = []
    modules = {}
    for part in parts:
        if part in _loaded or not (_MODULAR or part in _PLAIN_PACKAGES):
            continue
        plain = part in _PLAIN_PACKAGES
        modules[part] = part if plain else f"sage.all__sagemath_{part}"
        if find_spec(modules[part]) is None:
            missing.append(part if plain else f"passagemath-{part}")
    if missing:
        raise ModuleNotFoundError(
            f"{purpose} needs more of Sage than is installed; run: pip install {' '.join(missing)}"
        )
    for part, module in modules.items():
        import_module(module)
        _loaded.add(part)
