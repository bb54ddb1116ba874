"""Each question gives its answer, in every form."""

import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

import lineup

ROOT = Path(__file__).resolve().parents[3]
DEPOTS = ROOT / "examples/depots-location.json"


def test_the_examples_in_the_docs_run(tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]) -> None:
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    exec("".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)), {})

    assert capsys.readouterr().out.startswith("optimal ")
    assert "Proven best" in Path("map.html").read_text()


def test_a_result_is_saved_in_any_form_after_its_file_is_gone(tmp_path: Path) -> None:
    copy = Path(shutil.copy(DEPOTS, tmp_path))
    result = lineup.solve(copy)
    copy.unlink()

    for form in ["xlsx", "csv", "zip", "json", "json.gz"]:
        result.save(tmp_path / f"result.{form}")
        assert lineup.evaluate(DEPOTS, plan=tmp_path / f"result.{form}").objective == pytest.approx(result.objective)
    result.save(tmp_path / "map.geojson")

    assert json.loads((tmp_path / "map.geojson").read_text())["type"] == "FeatureCollection"
    assert "Proven best" in result._repr_html_()
    assert result["breakdown"]["amount"].sum() == pytest.approx(result.objective)
    with pytest.raises(lineup.InvalidInput, match="html"):
        result.save(tmp_path / "result.doc")


def test_an_infeasible_instance_is_a_result() -> None:
    result = lineup.solve(DEPOTS, maxSites=1, maxDistance=1)

    assert (result.status, result.objective) == ("infeasible", None)
    assert result.messages
    assert "<iframe" in result._repr_html_()


def test_evaluate_explain_and_frontier_agree_with_solve() -> None:
    best = lineup.solve(DEPOTS, maxSites=3)
    site = best["sites"]["id"][0]

    without = lineup.explain(DEPOTS, site, maxSites=3)
    own = lineup.evaluate(DEPOTS, plan={"sites": without["sites"][["id"]]}, maxSites=3)

    assert site not in set(without["sites"]["id"])
    assert own.objective == pytest.approx(without.objective)
    assert own.statistics["bestObjective"] == pytest.approx(best.objective)
    assert lineup.evaluate(DEPOTS, plan=best, maxSites=3).objective == pytest.approx(best.objective)
    assert lineup.frontier(DEPOTS, maxSites=3)["frontier"]["objective"].iloc[-1] == pytest.approx(best.objective)


def test_a_sweep_has_a_row_for_each_scenario(tmp_path: Path) -> None:
    comparison = lineup.sweep(base=DEPOTS, axes=[{"setting": "maxSites", "set": range(2, 4)}])
    comparison.save(tmp_path / "comparison.html")

    expected = [lineup.solve(DEPOTS, maxSites=most).objective for most in (2, 3)]
    assert list(comparison["scenarios"]["objective"][1:]) == pytest.approx(expected)
    assert list(comparison["scenarios"]["maxSites"][1:]) == [2, 3]
    assert "maxSites = 3" in (tmp_path / "comparison.html").read_text()
    assert len(lineup.sweep(ROOT / "examples/sweeps/bus-fleet-risks.json")["scenarios"]) == 10


def test_a_sweep_decides_from_a_table_of_scenarios() -> None:
    rows = [
        {"scenario": "North", "weight": 3, "table": "customers", "column": "demand", "where": "lat > 54", "scale": 4},
        {"scenario": "Fuel", "setting": "costPerDistance", "scale": 2},
    ]
    today = lineup.solve(DEPOTS, maxSites=2)

    comparison = lineup.sweep(base=DEPOTS, scenarios=pd.DataFrame(rows), decide="expected", plan={"sites": today["sites"][["id"]]})

    found = comparison.recommendation
    assert found is not None
    costs = found["scenarios"]
    assert (found.status, list(costs["weight"])) == ("optimal", [1, 3, 1])
    assert found.objective == pytest.approx((costs["weight"] * costs["objective"]).sum() / 5)
    assert costs["todayObjective"][0] == pytest.approx(today.objective)
    assert set(found.plan("North")["sites"]["id"]) == set(found["sites"]["id"])
    assert comparison.plan("Fuel")["sites"]["cost"].sum() == pytest.approx(costs["best"][2])
