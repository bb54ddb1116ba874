"""Finds the command and runs it."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ._errors import Fault, InvalidInput, LineupError

WARNING = "Warning: "


@dataclass(frozen=True)
class Printed:
    """What a run gave: its JSON, the warnings on its standard error, and the file that it saved for each extension."""

    json: bytes
    data: dict[str, Any]
    warnings: list[str]
    forms: dict[str, bytes]


def find() -> str:
    """``LINEUP_COMMAND`` if that is set, or else the wheel's own command, or else the one on the PATH."""
    if named := os.environ.get("LINEUP_COMMAND"):
        found = shutil.which(named)
        lack = f"LINEUP_COMMAND is {named}, which is no program."
    else:
        found = shutil.which("lineup", path=str(Path(__file__).parent / "bin")) or shutil.which("lineup")
        lack = "The lineup command is not on the PATH. Install it, or set LINEUP_COMMAND to its path."
    if found is None:
        raise LineupError(lack)
    return str(Path(found).absolute())


def run(arguments: Sequence[str], files: Mapping[str, bytes], forms: Sequence[str] = (), key: str | None = None) -> Printed:
    """Runs a command in a new folder that holds these files. The key goes by the environment, where other users cannot read it."""
    with tempfile.TemporaryDirectory(prefix="lineup-") as name, tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as error:
        folder = Path(name)
        for path, content in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)
        command = [find(), arguments[0], "--json", *(f"--out=answer{form}" for form in forms), *arguments[1:]]
        code = _wait(command, folder, output, error, {**os.environ, "LINEUP_KEY": key} if key else None)
        output.seek(0)
        error.seek(0)
        printed, said = output.read(), error.read().decode(errors="replace")
        data = _answer(printed, said, code)
        warnings = [line.removeprefix(WARNING) for line in said.splitlines() if line.startswith(WARNING)]
        saved = {form: file.read_bytes() for form in forms if (file := folder / f"answer{form}").exists()}
        if len(saved) < len(forms) and len(forms) == 1:
            raise LineupError(said.strip())
        return Printed(printed, data, warnings, saved)


def _answer(printed: bytes, said: str, code: int) -> dict[str, Any]:
    try:
        data: dict[str, Any] = json.loads(printed)
    except ValueError:
        raise LineupError(said.strip() or f"The lineup command ended with code {code}, and gave no answer.") from None
    if "faults" not in data:
        return data
    faults = [Fault(fault["table"], fault["row"], fault["column"], fault["message"], fault["place"]) for fault in data["faults"]]
    raise InvalidInput(faults) if data["status"] == "invalid" else LineupError("\n".join(map(str, faults)))


def _wait(command: list[str], folder: Path, output: IO[bytes], error: IO[bytes], environment: Mapping[str, str] | None) -> int:
    """Ctrl-C asks the command for its best plan so far. A second one ends it, as does one that comes before the search."""
    process = None
    try:
        with _without_interrupts():
            process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=error, env=environment)
        return process.wait()
    except KeyboardInterrupt:
        if process is None:
            raise
        # On Windows the console has told the command already.
        if sys.platform != "win32":
            process.terminate()
        if process.wait() not in range(5):
            raise
        return process.returncode
    finally:
        if process is not None:
            process.kill()
            process.wait()


@contextlib.contextmanager
def _without_interrupts() -> Iterator[None]:
    """A process that starts meanwhile never gets SIGINT, so a Ctrl-C reaches it once, through this one, whoever else it was sent to."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
