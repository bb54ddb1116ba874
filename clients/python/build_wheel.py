"""Builds a wheel for this platform that holds the lineup command."""

import argparse
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent


def build(wheels: Path, published: Path | None) -> None:
    """Works on a copy of the package, so that no later plain install from the checkout takes the command along."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        shutil.copytree(HERE / "src/lineup", copy / "src/lineup", ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(HERE / "pyproject.toml", copy)
        shutil.copy(HERE / "../../LICENSE", copy)
        command = copy / "src/lineup/bin"
        if published is None:
            subprocess.run(["dotnet", "publish", HERE / "../../src/Cli", "-o", command], check=True)
        else:
            shutil.copytree(published, command)
        if not (command / "lineup").exists() and not (command / "lineup.exe").exists():
            sys.exit(f"{published} holds no lineup command. Name the folder that dotnet publish src/Cli wrote.")
        if (command / "lineup.dll").exists():
            print("This command is not native, so the wheel needs the .NET 10 runtime.", file=sys.stderr)
        (copy / "setup.cfg").write_text(f"[bdist_wheel]\nplat_name = {sysconfig.get_platform()}\n")
        pip = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
        subprocess.run([*pip, "wheel", "--no-build-isolation", "--no-index", "--wheel-dir", wheels, copy], check=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to put the wheel")
    parser.add_argument("--command", type=Path, help="a folder with the published command; by default this checkout's is published")
    given = parser.parse_args()
    build(given.folder, given.command)
