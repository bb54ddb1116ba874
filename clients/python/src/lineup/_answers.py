"""What the commands answer."""

import dataclasses
import functools
import html
from pathlib import Path
from typing import Any

from . import _command, _tables
from ._errors import refusal
from ._input import FilePath, Input


class Answer:
    """What all answers have. ``data`` is the command's JSON, with every member."""

    def __init__(self, printed: _command.Printed, source: Input | None = None) -> None:
        self.data = printed.data
        self.warnings: list[str] = list(dict.fromkeys([*printed.warnings, *self.data.get("warnings", [])]))
        self.messages: list[str] = self.data.get("messages", [])
        self._forms = {**printed.forms, ".json": printed.json}
        self._source = source

    @functools.cached_property
    def tables(self) -> dict[str, Any]:
        """Each table by its name: a data frame, or a list of dicts where pandas is not installed."""
        return {name: _tables.to_table(rows) for name, rows in self._rows().items()}

    def __getitem__(self, table: str) -> Any:
        if table not in self.tables:
            raise KeyError(f"There is no table '{table}'. This answer has: {', '.join(self.tables) or 'none'}.")
        return self.tables[table]

    def save(self, path: FilePath) -> None:
        """Saves the answer in the form that the extension names, such as .html or .xlsx."""
        file = Path(path).expanduser()
        file.write_bytes(self._form(".json.gz" if file.name.lower().endswith(".json.gz") else file.suffix.lower()))

    def _repr_html_(self) -> str:
        # A frame keeps the report's styles and the notebook's apart.
        page = html.escape(self._form(".html").decode())
        return f'<iframe sandbox title="Report" srcdoc="{page}" style="width:100%;height:720px;border:0"></iframe>'

    def _rows(self) -> dict[str, list[dict[str, Any]]]:
        return {name: rows for name, rows in self.data.items() if isinstance(rows, list) and rows and isinstance(rows[0], dict)}

    def _form(self, extension: str) -> bytes:
        if extension not in self._forms:
            if self._source is None:
                raise refusal(f"This answer cannot be saved as '{extension}'. End the name in one of: {', '.join(self._forms)}.")
            files = {**self._source.files, "result.json": self._forms[".json"]}
            self._forms |= _command.run(["report", *self._source.arguments("result.json")], files, [extension]).forms
        return self._forms[extension]


class Result(Answer):
    """A plan, and how sure it is. ``tables`` has the plan's tables and the ``breakdown`` of its cost."""

    def __init__(self, printed: _command.Printed, source: Input | None = None) -> None:
        super().__init__(printed, source)
        self.status: str = self.data["status"]
        self.objective: float | None = self.data["objective"]
        self.bound: float | None = self.data["bound"]
        self.gap: float | None = self.data["gap"]
        self.decision: str | None = self.data["decision"]
        self.stopped_by: str = self.data["stoppedBy"]
        self.statistics: dict[str, float] = self.data["statistics"]

    def __repr__(self) -> str:
        return f"<Result {self.status}, objective {self.objective}: {self.decision or ' '.join(self.messages)}>"

    def _rows(self) -> dict[str, list[dict[str, Any]]]:
        return {**_tables_of(self.data["plan"]), **super()._rows()}


class Frontier(Answer):
    """The best cost for each number of sizes or sites, in the table ``frontier``."""

    def __repr__(self) -> str:
        return f"<Frontier: {self.data['decision']}>"


class Recommendation(Result):
    """One plan for all scenarios. ``tables`` has what is committed, and in ``scenarios`` what that costs in each."""

    def plan(self, scenario: str) -> dict[str, Any]:
        """The tables of the plan that makes the commitment and adapts to one scenario."""
        return _plan_of(self.data["scenarios"], scenario)

    def _rows(self) -> dict[str, list[dict[str, Any]]]:
        return {**super()._rows(), "scenarios": [_without(row, "plan") for row in self.data["scenarios"]]}


class Comparison(Answer):
    """The scenarios of a sweep side by side, in the tables ``scenarios`` and ``choices``, and its ``recommendation`` if it decides."""

    def __init__(self, printed: _command.Printed) -> None:
        super().__init__(printed)
        decided = self.data.get("recommendation")
        self.recommendation = None if decided is None else Recommendation(dataclasses.replace(printed, data=decided))

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.data['scenarios'])} scenarios: {self.recommendation or self.data['name']}>"

    def plan(self, scenario: str) -> dict[str, Any]:
        """The tables of the best plan for one scenario alone."""
        return _plan_of(self.data["scenarios"], scenario)

    def _rows(self) -> dict[str, list[dict[str, Any]]]:
        scenarios = [{"scenario": row["scenario"], **row["axes"], **_without(row, "axes", "plan")} for row in self.data["scenarios"]]
        return {**super()._rows(), "scenarios": scenarios}


def _without(row: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in row.items() if name not in names}


def _tables_of(plan: dict[str, Any] | None) -> dict[str, list[dict[str, Any]]]:
    lists = {name: rows for name, rows in (plan or {}).items() if isinstance(rows, list)}
    return {name: [row if isinstance(row, dict) else {"id": row} for row in rows] for name, rows in lists.items()}


def _plan_of(rows: list[dict[str, Any]], scenario: str) -> dict[str, Any]:
    plans = {row["scenario"]: row.get("plan") for row in rows}
    if scenario not in plans:
        raise KeyError(f"There is no scenario '{scenario}'.")
    return {name: _tables.to_table(table) for name, table in _tables_of(plans[scenario]).items()}
