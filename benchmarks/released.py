"""Replays a case with an earlier release's code, taken from git, in a process of its own."""

import pickle
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.histories import Case

ROOT = Path(__file__).parents[1]
REPLAY = """
import pathlib, pickle, sys, xlsolver
assert pathlib.Path.cwd() in pathlib.Path(xlsolver.__file__).resolve().parents, "not the release"
sales, arguments = pickle.load(sys.stdin.buffer)
print(xlsolver.replay(sales, **arguments).overall("cost"))
"""


def cost_under(release: str, case: Case) -> float:
    """The mean cost of a period. `release` is a commit."""
    arguments = {"warm_up": case.warm_up, "time_unit": case.time_unit, **case.inputs}
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder) / "release.tar"
        subprocess.run(["git", "archive", "-o", archive, release, "xlsolver"], cwd=ROOT, check=True)
        with tarfile.open(archive) as files:
            files.extractall(folder, filter="data")
        # With -c, Python looks for packages in the working folder first.
        printed = subprocess.check_output(
            [sys.executable, "-c", REPLAY], input=pickle.dumps((case.sales, arguments)), cwd=folder
        )
    return float(printed)
