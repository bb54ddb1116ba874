"""Python's tables and values reach the command as they were meant."""

import json
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

import lineup

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
SOURCES = [{"id": "A", "supply": 10}, {"id": "B", "supply": 10}]


def ship(ids: list[Any], **values: Any) -> lineup.Result:
    """Each destination takes 1 from A, at 1.125."""
    return lineup.solve(
        problem="transport",
        sources=SOURCES,
        destinations=[{"id": name, "demand": 1} for name in ids],
        routes=[{"from": "A", "to": name, "cost": 1.125} for name in ids],
        **values,
    )


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_a_file_its_dict_and_its_frames_have_one_answer(example: Path) -> None:
    members = json.loads(example.read_text())
    is_table = {name: isinstance(value, list) and bool(value) and isinstance(value[0], dict) for name, value in members.items()}
    frames = {name: pd.DataFrame(value) if is_table[name] else value for name, value in members.items()}

    results = [lineup.solve(example), lineup.solve(members), lineup.solve(frames)]

    assert [result.status for result in results] == ["optimal"] * 3
    assert [result.objective for result in results] == pytest.approx([results[0].objective] * 3, rel=2e-6)


def test_text_stays_text() -> None:
    ids = ["007", "a;b,c", 'say "hi"', "=1+1", "'=2", "Zürich", "-x", "1e3"]

    result = ship(ids)

    assert sorted(result["shipments"]["to"]) == sorted(ids)
    assert result.objective == pytest.approx(1.125 * len(ids))


def test_an_index_gives_the_ids_and_the_side_of_a_matrix() -> None:
    tables: dict[str, Any] = {
        "sources": pd.DataFrame({"supply": [10, 10]}, index=["A", "B"]),
        "destinations": pd.DataFrame({"id": ["X", "Y"], "demand": [4, 5]}).set_index("id"),
        "routes.cost": pd.DataFrame({"X": [1, 3], "Y": [float("nan"), 2]}, index=["A", "B"]),
    }

    assert lineup.solve(problem="transport", **tables).objective == pytest.approx(4 * 1 + 5 * 2)


def test_a_keyword_overrides_the_file_in_either_spelling() -> None:
    assert len(lineup.solve(EXAMPLES / "depots-location.json", max_sites=2, time_limit=60)["sites"]) == 2


def test_a_raw_file_is_read_by_its_own_headers() -> None:
    towns = EXAMPLES / "raw/towns.csv"
    named = lineup.solve(problem="location", maxSites=4, customers=towns, columns={"customers.demand": "Pallets"})
    renamed = lineup.solve(problem="location", maxSites=4, customers=pd.read_csv(towns).rename(columns={"Pallets": "demand"}))

    assert named.objective == pytest.approx(renamed.objective)


def test_a_fault_names_its_table_row_and_column() -> None:
    customers = pd.DataFrame({"id": ["a", "b", "c"], "x": [0, 1, 2], "y": [0, 0, 0], "demand": [1, -5, 1]})

    with pytest.raises(lineup.InvalidInput, match="customers, row 2, demand") as raised:
        lineup.solve(problem="location", maxSites=1, customers=customers)

    assert [(fault.table, fault.row, fault.column) for fault in raised.value.faults] == [("customers", 2, "demand")]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"tme_limit": 4}, "timeLimit"),
        ({"hubs": {"id": "H"}}, "list of dicts"),
        ({"hubs": [{"id": "H", "cost": {"a": 1}}]}, "cannot hold a dict"),
        ({"partitions": 2}, "without url"),
        ({"threads": "many"}, "--threads"),
        ({"start": "absent.json"}, "no file"),
    ],
)
def test_a_mistake_is_refused(values: dict[str, Any], words: str) -> None:
    with pytest.raises(lineup.InvalidInput, match=words):
        ship(["X"], **values)


def test_a_warning_is_a_python_warning_or_with_strict_a_fault() -> None:
    workbook = EXAMPLES.parent / "tests/planner-files/blank-cost.xlsx"

    with pytest.warns(lineup.LineupWarning, match="C4") as caught:
        result = lineup.solve(workbook)
    with pytest.raises(lineup.InvalidInput, match="C4"):
        lineup.solve(workbook, strict=True)

    assert [str(warning.message) for warning in caught] == result.warnings
    assert caught[0].filename == __file__
