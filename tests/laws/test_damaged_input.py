"""Damaged text and files give a result or a ValueError."""

import subprocess
import sys
from pathlib import Path


def test_damaged_input(size):
    command = [
        sys.executable,
        Path(__file__).parents[1] / "helpers" / "fuzz.py",
        size("400", "3000"),
        "0",
    ]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0 and " 0 faults" in run.stdout, run.stdout + run.stderr
