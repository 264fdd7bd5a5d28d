"""Builds the bundle, on any system: python run.py bundle OUT.zip [--python EMBEDDABLE.zip]"""

import hashlib
import shutil
import subprocess
import sys
import tempfile
import tomllib
import urllib.request
import zipfile
from importlib.metadata import distributions
from pathlib import Path

import click

from workbook.commands.bundle import PROGRAM
from workbook.files.saving import check_target, replacing
from xlsolver.basics.errors import UserError

ROOT = Path(__file__).parents[1]
PYTHON_URL = "https://www.python.org/ftp/python/3.11.9/python-3.11.9-embed-amd64.zip"
PYTHON_SHA256 = "009d6bf7e3b2ddca3d784fa09f90fe54336d5b60f0e0f305c37f400bf83cfd3b"
# pip judges a requirement's markers by the system that it runs on, so these are named.
WINDOWS_ONLY = ("pywin32", "colorama")
# Never loaded. xlwings' `pro` part and adodbapi also have other licences than their packages.
UNUSED = (
    "bin", "adodbapi", "isapi", "pythonwin", "*.chm", "xlwings/pro", "xlwings/xlwingslib*",
    "**/tests", "win32*/[dD]emos", "win32*/*/[dD]emos", "win32*/test", "win32*/*/test",
    "**/*.pyi", "**/*.lib", "**/*.dll.a", "**/__pycache__",
    # It would name the folder that the bundle was built in.
    "*.dist-info/direct_url.json",
)  # fmt: skip


def download_python(target: Path) -> Path:
    try:
        with urllib.request.urlopen(PYTHON_URL, timeout=60) as response:
            data = response.read()
    except OSError as error:
        raise UserError(
            f"{PYTHON_URL} could not be fetched: {error}. Download it, and name it with --python."
        ) from None
    if hashlib.sha256(data).hexdigest() != PYTHON_SHA256:
        raise UserError(f"{PYTHON_URL} is not the expected file: its checksum differs.")
    target.write_bytes(data)
    return target


def unpack_python(archive: Path, program: Path) -> str:
    """Returns its version, such as 3.11. The zip may hold the build in a folder."""
    unpacked = program.with_name("unpacked")
    try:
        shutil.unpack_archive(archive, unpacked, "zip")
        (search_path,) = unpacked.rglob("python3*._pth")
    except (OSError, ValueError, zipfile.BadZipFile):
        raise UserError(f"{archive} is not a zip of one embeddable Python for Windows.") from None
    search_path.write_bytes(search_path.read_bytes() + b"\r\nLib\\site-packages\r\nimport site\r\n")
    search_path.parent.rename(program)
    shutil.rmtree(unpacked, ignore_errors=True)
    return f"3.{search_path.stem.removeprefix('python3')}"


def install_for_windows(target: Path, version: str, *arguments: str | Path) -> None:
    command = [
        sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--upgrade", "--target",
        target, "--platform=win_amd64", "--only-binary=:all:", f"--python-version={version}",
        *arguments,
    ]  # fmt: skip
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if done.returncode:
        raise UserError(f"pip could not fetch the libraries:\n{done.stderr[-2000:]}")


def add_libraries(program: Path, version: str) -> None:
    libraries = program / "Lib" / "site-packages"
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    (xlwings,) = (one for one in needed if one.startswith("xlwings"))
    install_for_windows(libraries, version, *(set(needed) - {xlwings}), *WINDOWS_ONLY)
    # On a Mac, xlwings' own requirements would be the Mac's.
    install_for_windows(libraries, version, "--no-deps", xlwings, ROOT)
    for dll in libraries.glob("xlwings*.dll"):
        dll.rename(program / dll.name)
    for pattern in UNUSED:
        for path in list(libraries.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def licences(program: Path) -> str:
    """The licence of every part, in one text."""
    texts = {"Python": [program / "LICENSE.txt"]}
    for library in distributions(path=[str(program / "Lib" / "site-packages")]):
        files = (Path(str(file.locate())) for file in library.files or [])
        texts[f"{library.name} {library.version}"] = found = [
            path
            for path in files
            if path.name.lower().startswith(("licen", "copying", "notice"))
            and path.suffix != ".py"
            and path.is_file()
        ]
        if not found:
            raise UserError(f"{library.name} carries no licence file, so it cannot be passed on.")
    return "\n".join(
        f"{'=' * 78}\n{name} ({path.name})\n\n{path.read_text('utf-8', 'replace')}"
        for name, paths in sorted(texts.items())
        for path in paths
    )


def build(output: Path, python: Path | None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "bundle")
        program = folder / PROGRAM
        version = unpack_python(python or download_python(Path(scratch, "python.zip")), program)
        add_libraries(program, version)
        texts = {path.name: path.read_text("ascii") for path in ROOT.glob("bundle/*.cmd")}
        for name, text in (texts | {"Licences.txt": licences(program)}).items():
            (folder / name).write_text(text, "utf-8", newline="\r\n")
        with replacing(output) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(path for path in folder.rglob("*") if path.is_file()):
                archive.write(path, path.relative_to(folder))


@click.command()
@click.argument("output", type=click.Path(path_type=Path), metavar="OUT.zip")
@click.option(
    "--python", type=click.Path(path_type=Path), metavar="EMBEDDABLE.zip",
    help="An embeddable Python for 64-bit Windows. Default: python.org's.",
)  # fmt: skip
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
def main(output: Path, python: Path | None, force: bool) -> None:
    """Build the zip that installs xlsolver on Windows."""
    try:
        check_target(output, (".zip",), force)
        build(output, python)
    except UserError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)
    click.echo(f"Wrote {output}, {output.stat().st_size / 1e6:.0f} MB.", err=True)


if __name__ == "__main__":
    main(prog_name="python run.py bundle", windows_expand_args=False)
