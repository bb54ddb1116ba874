"""A function for each command."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from . import _command, _tables
from ._answers import Answer, Comparison, Frontier, Result
from ._errors import LineupWarning, refusal
from ._input import FilePath, Input

Instance = FilePath | Mapping[str, Any] | None
Plan = FilePath | Mapping[str, Any] | Result
SomeAnswer = TypeVar("SomeAnswer", bound=Answer)

# Only a solve's result can be written again later, so the other commands save each form as they end.
FORMS = [".html", ".xlsx", ".csv", ".zip"]
SWEEP_FORMS = [".html", ".xlsx", ".csv"]


def solve(
    instance: Instance = None,
    /,
    *,
    start: Plan | None = None,
    threads: int | None = None,
    url: str | None = None,
    key: str | None = None,
    partitions: int | None = None,
    **values: Any,
) -> Result:
    """Finds the best plan and proves it. Ctrl-C gives the best plan so far.

    Args:
        instance: A file or a folder, or a dict of settings and tables. It may be left out.
        start: A plan to begin from, as ``evaluate`` takes it.
        threads: How many to use. The default is all cores.
        url: A pipeline to solve on, with its ``key`` (by default LINEUP_KEY) and the number of ``partitions``.
        values: Settings, such as ``problem``, ``maxSites``, ``time_limit`` and ``gap``, and tables, each a data frame, a list of
            dicts or the ``Path`` of a CSV file. ``columns={"customers.demand": "Pallets"}`` gives your own headers, and ``strict``,
            ``skip_incomplete`` and ``format`` are as the command's flags.

    Raises:
        InvalidInput: The input has faults.
        LineupError: The command or the pipeline failed.
    """
    given = Input.of(instance, values)
    _check_place(url, local={"start": start, "threads": threads}, remote={"key": key, "partitions": partitions})
    flags = _flags(start=None if start is None else _plan(given, start), threads=threads, url=url, partitions=partitions)
    printed = _command.run(["submit" if url else "solve", *flags, *given.arguments()], given.files, key=key)
    return _warned(Result(printed, given))


def evaluate(instance: Instance = None, /, *, plan: Plan, threads: int | None = None, **values: Any) -> Result:
    """Costs your own plan, and sets it beside the best: see ``statistics["excess"]``. The rest is as for ``solve``.

    The plan is a file, an earlier result, or a dict of tables such as ``{"sites": ["Leeds", "Perth"]}``.
    """
    given = _local(instance, values)
    flags = _flags(plan=_plan(given, plan), threads=threads)
    return _warned(Result(_command.run(["evaluate", *flags, *given.arguments()], given.files, FORMS)))


def explain(instance: Instance = None, /, *words: str, ids: str | Iterable[str] = (), threads: int | None = None, **values: Any) -> Result:
    """Says why not: the best plan with these sizes, products, sites or routes forced in, or out if they were chosen.

    A rule's id leaves that rule out. They follow the instance, or are given as ``ids``. The rest is as for ``solve``.
    """
    given = _local(instance, values)
    forced = map(_tables.text, [*words, *(ids if _tables.is_list(ids) else [ids])])
    return _warned(Result(_command.run(["explain", *_flags(threads=threads), *given.arguments(*forced)], given.files, FORMS)))


def frontier(instance: Instance = None, /, *, threads: int | None = None, **values: Any) -> Frontier:
    """Finds the best cost for each number of sizes or sites, from 1 to ``maxSizes`` or ``maxSites``. The rest is as for ``solve``."""
    given = _local(instance, values)
    return _warned(Frontier(_command.run(["frontier", *_flags(threads=threads), *given.arguments()], given.files, FORMS)))


def sweep(
    definition: FilePath | Mapping[str, Any] | None = None,
    /,
    *,
    base: Instance = None,
    scenarios: Any = None,
    axes: Iterable[Mapping[str, Any]] | None = None,
    samples: Mapping[str, Any] | None = None,
    plan: Plan | None = None,
    threads: int | None = None,
    url: str | None = None,
    key: str | None = None,
    partitions: int | None = None,
    **values: Any,
) -> Comparison:
    """Solves variants of an instance and compares them. With ``decide="expected"``, it also finds one plan for them all.

    Args:
        definition: The sweep, as a file or a dict, or a workbook that has its own scenarios. Or give its members as arguments.
        base: The instance to vary, in place of the definition's own.
        scenarios: Dicts with a ``name`` and ``changes``, or a table with a row for each change, as a workbook's sheet has.
        plan: Today's plan, as ``evaluate`` takes it, to cost in every scenario beside the recommendation.
        values: Settings and tables of the base, and ``decide``, ``baseWeight`` and ``commitThrough``. The rest is as for ``solve``.
    """
    _check_place(url, local={"threads": threads, "plan": plan}, remote={"key": key, "partitions": partitions})
    scenarios = list(scenarios) if _tables.is_list(scenarios) else scenarios
    if scenarios is not None and not (isinstance(scenarios, list) and all("scenario" not in row for row in scenarios)):
        values, scenarios = {**values, "scenarios": scenarios}, None
    stated = {name: value for name, value in {"scenarios": scenarios, "axes": axes, "samples": samples}.items() if value is not None}
    if isinstance(definition, str | os.PathLike):
        if stated:
            raise refusal("Give the sweep as a file, or as scenarios, axes and samples. For an instance to vary, use base=.")
        given = Input.of(base, values)
        path = str(Path(definition).expanduser().absolute())
    else:
        members = {**(definition or {}), **stated}
        own = members.pop("base", None)
        given = Input.of(own if base is None else base, values)
        path = "sweep.json"
        given.files[path] = _json(members)
    flags = _flags(base=given.path, plan=None if plan is None else _plan(given, plan), threads=threads, url=url, partitions=partitions)
    return _warned(Comparison(_command.run(["sweep", *flags, *given.flags, path], given.files, SWEEP_FORMS, key)))


def _flags(**values: object) -> list[str]:
    return [f"--{name}={value}" for name, value in values.items() if value is not None]


def _check_place(url: str | None, local: Mapping[str, object], remote: Mapping[str, object]) -> None:
    for name, value in (local if url else remote).items():
        if value is not None:
            raise refusal(f"{name} cannot be used {'with' if url else 'without'} url.")


def _local(instance: Instance, values: Mapping[str, Any]) -> Input:
    if values.get("url") is not None:
        raise refusal("A pipeline takes solves and sweeps. Leave url out to answer this question here.")
    return Input.of(instance, values)


def _plan(given: Input, plan: Plan) -> str:
    if isinstance(plan, str | os.PathLike):
        return given.copy(plan, "plan")
    given.files["plan.json"] = _json(plan.data if isinstance(plan, Result) else plan if "plan" in plan else {"plan": plan})
    return "plan.json"


def _json(value: Any) -> bytes:
    def convert(item: Any) -> Any:
        if _tables.is_frame(item):
            return convert(item.reset_index(drop=item.index.names == [None]).to_dict("records"))
        if isinstance(item, Mapping):
            return {str(name): convert(member) for name, member in item.items()}
        return [convert(member) for member in item] if _tables.is_list(item) else _tables.plain(item)

    return json.dumps(convert(value)).encode()


def _warned(answer: SomeAnswer) -> SomeAnswer:
    for warning in answer.warnings:
        warnings.warn(warning, LineupWarning, stacklevel=3)
    return answer
