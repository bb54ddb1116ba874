"""Turns a call's arguments into the command's flags and files."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _tables
from ._errors import refusal

FilePath = str | os.PathLike[str]


@dataclass
class Input:
    """An instance as the command takes it. Its files are copies, so a report that is saved later shows what was solved."""

    path: str | None = None
    flags: list[str] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)

    @classmethod
    def of(cls, instance: FilePath | Mapping[str, Any] | None, values: Mapping[str, Any]) -> "Input":
        """An instance from a path or a mapping, with these settings, tables and ways of reading laid over it."""
        made = cls()
        if isinstance(instance, Mapping):
            values = {**instance, **instance.get("options", {}), "options": None, "$schema": None, **values}
        elif isinstance(instance, str | os.PathLike):
            made.path = made.copy(instance, "instance")
        elif instance is not None:
            raise refusal("The instance must be a path or a dict. Give a table by its name, as in customers=frame.")
        for name, value in values.items():
            if value is None:
                continue
            if name == "columns":
                made.flags += [f"--column={column}={header}" for column, header in value.items()]
            elif name in ("strict", "skip_incomplete"):
                made.flags += [f"--{name.replace('_', '-')}"] if value else []
            elif name == "format" or (name == "capacity" and values.get("format") == "orlib-cap"):
                made.flags.append(f"--{name}={_tables.text(value)}")
            else:
                made._add(name, list(value) if _tables.is_list(value) else value)
        return made

    def copy(self, source: FilePath, folder: str) -> str:
        """Keeps a file, or the files of a folder, and gives the path by which the command finds them."""
        path = Path(source).expanduser()
        if not path.exists():
            raise refusal(f"There is no file '{path}'. Check its name and folder.")
        if path.is_dir():
            tables = [file for file in path.iterdir() if file.is_file() and file.suffix.lower() in (".csv", ".tsv", ".txt")]
            if not tables:
                raise refusal(f"The folder '{path}' has no CSV files.")
            self.files.update({f"{folder}/{file.name}": file.read_bytes() for file in tables})
            return folder
        self.files[f"{folder}/{path.name}"] = path.read_bytes()
        return f"{folder}/{path.name}"

    def arguments(self, *words: str) -> list[str]:
        """The flags, and then the words, which may begin with a dash."""
        return [*self.flags, "--", *([self.path] if self.path else []), *words]

    def _add(self, name: str, value: Any) -> None:
        if isinstance(value, os.PathLike):
            self.flags.append(f"--table={name}={self.copy(value, f'table{len(self.files)}')}")
        elif _tables.is_frame(value) or (isinstance(value, list) and any(isinstance(row, Mapping) for row in value)):
            path = f"table{len(self.files)}/{Path(name).name}.csv"
            self.files[path] = _tables.to_csv(name, value)
            self.flags.append(f"--table={name}={path}")
        elif isinstance(value, Mapping):
            raise refusal("A table must be a data frame or a list of dicts, one for each row.", name)
        elif not isinstance(value, list):
            self.flags.append(f"--set={name}={_tables.text(value)}")
        elif value or self.path:
            self.flags.append(f"--set={name}={_tables.joined(value, 'settings', name)}")
