import tempfile
from pathlib import Path

from tests.recorded.runs import RUNS

for name, run in RUNS.items():
    with tempfile.TemporaryDirectory() as folder:
        Path(__file__).with_name(f"{name}.txt").write_bytes(run(Path(folder)).encode())
