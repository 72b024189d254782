"""The package at the ``sage`` prompt and in a Jupyter kernel, with pictures and typeset output."""

import json
import os
import subprocess
import sys
from pathlib import Path

from jupyter_client.manager import start_new_kernel

START = 'from sage_wbptree import *; P = Passport("3 1^2 | 4 1"); T = LWBPTrees(P).first()'
os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

typed = [
    START,
    "LWBPTrees([3]*10, [2]*15).cardinality() + 2^10",
    "T.monodromy_group().order() * 1000",
    "T.plot().save('tree.png')",
    "[n for _, n in sweep(lambda P: kochetkov_number(P)^2, Passports(2))]",
    "%display unicode_art",
    "T",
]
run = subprocess.run(
    ["sage", "--simple-prompt"], input="\n".join(typed) + "\n", capture_output=True, text=True
)
for wanted in "1028", "20000", "[1, 1, 1, 0]", "(-4)─┬─":
    assert wanted in run.stdout and "Error" not in run.stdout, run.stdout + run.stderr
assert Path("tree.png").read_bytes().startswith(b"\x89PNG")

spec = Path("jupyter", "kernels", "checked")
spec.mkdir(parents=True, exist_ok=True)
argv = [sys.executable, "-m", "sage.repl.ipython_kernel", "-f", "{connection_file}"]
(spec / "kernel.json").write_text(
    json.dumps({"argv": argv, "display_name": "", "language": "sage"})
)
os.environ["JUPYTER_PATH"] = os.path.abspath("jupyter")
manager, client = start_new_kernel(kernel_name="checked", startup_timeout=300)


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
    shown(START)
    for code in "T.plot()", "T.plot(layout='true')", "PassportPartitions(P.full()).poset().plot()":
        assert "image/png" in shown(code), code
    assert shown("len(list(sweep(lambda T: T.mirror(), P.full())))")["text/plain"] == "2"
    shown("%display latex")
    assert r"\overline{4}" in shown("P")["text/html"]
    assert "array" in shown("kochetkov_table(4)")["text/html"]
    assert "image/png" in shown("T")
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
