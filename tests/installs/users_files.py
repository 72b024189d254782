"""A user's script and doctests, run by the commands that the manual gives for this install."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
NOTES = (Path(__file__).parents[2] / "doc" / "notes.sage").read_text()
Path("notes.sage").write_text(NOTES)
Path("wrong.sage").write_text(NOTES.replace("Passports(5)", "Passports(6)"))
Path("script.sage").write_text(NOTES + "print(2^10, groups_separate([[3,2,1], [3,2,1]]))\n")


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


if find_spec("sage.all_cmdline"):
    doctest, script = ["python", "-m", "sage.doctest"], ["sage", "script.sage"]
    assert "1024 False" in run("sage", "-c", "load('script.sage')")[1]
else:
    doctest = ["python", "-m", "sage.doctest", "--environment=sage_wbptree.all"]
    script = ["python", "-c", "from sage_wbptree.all import *; load('script.sage')"]

status, text = run(*script)
assert status == 0 and "1024 False" in text, text
status, text = run(*doctest, "notes.sage")
assert status == 0 and "All tests passed!" in text and "[2 tests" in text, text
status, text = run(*doctest, "wrong.sage")
assert status != 0 and "Expected:\n    True\nGot:\n    False" in text, text
