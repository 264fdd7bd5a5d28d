"""Runs xlsolver from a clone, with nothing but Python. The first run installs it in .venv.

python run.py solve examples/skus.csv     any xlsolver command
python run.py test [PYTEST OPTIONS]       the tests
python run.py lint                        ruff, mypy and the layers of imports
python run.py bundle OUT.zip              the zip that installs it on Windows
"""

import hashlib
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = str(SCRIPTS / "python")
OLDEST_PYTHON = (3, 11)
CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])


def install(for_development: bool) -> None:
    """Installs again only when the dependencies have changed or the clone has moved."""
    state = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp, target = ENVIRONMENT / "installed.txt", ".[dev]" if for_development else "."
    if stamp.exists() and stamp.read_text() in (f"{state} {target}", f"{state} .[dev]"):
        return
    print(f"Installing xlsolver in {ENVIRONMENT}. This takes a minute, once.", file=sys.stderr)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", target]
    try:
        if Path(sys.prefix).resolve() != ENVIRONMENT:
            venv.create(ENVIRONMENT, with_pip=True, symlinks=sys.platform != "win32")
        subprocess.run(pip, cwd=ROOT, stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        stop(
            f"The installation failed: {error}\nIt needs the internet, the right to write in"
            f" {ROOT}, and on Debian or Ubuntu the package python3-venv."
        )
    stamp.write_text(f"{state} {target}")


def stop(reason: str) -> None:
    print(reason, file=sys.stderr)
    sys.exit(2)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        stop(f"xlsolver needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    job = arguments[0] if arguments else ""
    install(for_development=job in ("test", "lint"))
    if job == "test":
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "2", *arguments[1:]], cwd=ROOT)
    if job == "lint":
        return sum(
            subprocess.call([SCRIPTS / tool, *rest], cwd=ROOT) != 0 for tool, *rest in CHECKS
        )
    if job == "bundle":
        return subprocess.call([PYTHON, ROOT / "bundle" / "build.py", *arguments[1:]])
    return subprocess.call([SCRIPTS / "xlsolver", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(2)
