"""The package at the ``sage`` prompt and in a Jupyter kernel, with pictures and typeset output."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from jupyter_client.manager import start_new_kernel

IMPORT = "from sage_wbptree.all import *"
START = 'P = Passport("3 1^2 | 4 1"); T = LWBPTrees(P).first()'
os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

typed = [
    IMPORT,
    START,
    "LWBPTrees([3]*10, [2]*15).cardinality() + 2^10",
    "T.monodromy_group().order() * 1000",
    "kochetkov_number([sqrt(2), pi, 1], [sqrt(2) + pi + 1]) * factorial(7)",
    "T.plot().save('tree.png')",
    "[n for _, n in sweep(lambda P: kochetkov_number(P)^2, Passports(2))]",
    "%display unicode_art",
    "T",
]
run = subprocess.run(
    ["sage", "--simple-prompt"], input="\n".join(typed) + "\n", capture_output=True, text=True
)
for wanted in "1028", "10080", "20000", "[1, 1, 1, 0]", "(-4)─┬─":
    assert wanted in run.stdout and "Error" not in run.stdout, run.stdout + run.stderr
assert Path("tree.png").read_bytes().startswith(b"\x89PNG")

if find_spec("sage.all_cmdline") is None:
    os.environ["SAGE_IMPORTALL"] = "no"
manager, client = start_new_kernel(kernel_name="sagemath", startup_timeout=300)


def shown(code):
    """What the cell displays, by media type."""
    found = {}
    reply = client.execute_interactive(
        code,
        timeout=300,
        output_hook=lambda message: found.update(message["content"].get("data", {})),
    )
    assert reply["content"]["status"] == "ok", reply["content"]
    return found


try:
    shown(IMPORT)
    shown(START)
    for code in "T.plot()", "T.plot(layout='true')", "PassportPartitions(P.full()).poset().plot()":
        assert "image/png" in shown(code), code
    assert shown("len(list(sweep(lambda T: T.mirror(), P.full())))")["text/plain"] == "2"
    assert shown("PassportPartitions(P.full()).poset().width()")["text/plain"] == "2"
    for code in "table([(T, T.automorphism_group_order())])", "show([T])", "show(T, T)":
        assert r"\overline{4} :" in shown(code)["text/html"], code
    assert "tikzpicture" in shown("str(latex(T))")["text/plain"]
    shown("%display latex")
    assert r"\overline{4}" in shown("P")["text/html"]
    assert "array" in shown("kochetkov_table(4)")["text/html"]
    assert "image/png" in shown("T")
    assert "tikz" not in shown("[T]")["text/html"]
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
