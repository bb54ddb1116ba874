"""How the command is found, stopped, and pointed at a pipeline."""

import json
import os
import random
import signal
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from typing import Any

import pytest

import lineup

DEPOTS = Path(__file__).resolve().parents[3] / "examples/depots-location.json"


def test_a_missing_command_is_named(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.delenv("LINEUP_COMMAND", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))

    with pytest.raises(lineup.LineupError, match="not on the PATH"):
        lineup.solve(DEPOTS)


def interrupted(seconds: float, **values: Any) -> lineup.Result | None:
    """A solve with Ctrl-C pressed after so long, unless that came before the search."""
    press = threading.Timer(seconds, os.kill, [os.getpid(), signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    press.start()
    try:
        return lineup.solve(**values)
    except KeyboardInterrupt:
        return None
    finally:
        press.cancel()
        signal.signal(signal.SIGINT, before)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no signal to send to one process.")
def test_ctrl_c_gives_the_best_plan_so_far() -> None:
    # Random costs with dear sites take hours to prove.
    draw = random.Random(1)
    ids = [f"p{number}" for number in range(400)]
    tables = {
        "sites": [{"id": site, "fixedCost": 1500} for site in ids],
        "customers": [{"id": customer, "demand": 1} for customer in ids],
        "routes": [{"from": site, "to": customer, "cost": draw.randint(1000, 2000)} for site in ids for customer in ids],
    }

    tries = (interrupted(seconds, problem="location", threads=1, time_limit=120, **tables) for seconds in (2, 8, 32))
    result = next(result for result in tries if result and result.status != "unknown")

    assert (result.status, result.stopped_by) == ("feasible", "cancelled")
    assert len(result["sites"]) > 0


def test_url_sends_the_instance_and_the_key_to_a_pipeline() -> None:
    answer = lineup.solve(DEPOTS)
    seen: list[tuple[str, str, bytes]] = []

    class Pipeline(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            seen.append((self.path, self.headers["x-functions-key"], self.rfile.read(int(self.headers["Content-Length"]))))
            self.do_GET()

        def do_GET(self) -> None:
            body = answer.data if self.path.endswith("/result") else {"id": "s1", "state": "completed", "status": "optimal"}
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    with HTTPServer(("127.0.0.1", 0), Pipeline) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            result = lineup.solve(DEPOTS, url=f"http://127.0.0.1:{server.server_port}", key="secret", partitions=3)
        finally:
            server.shutdown()

    assert seen == [("/api/solves?partitions=3", "secret", DEPOTS.read_bytes())]
    assert result.objective == answer.objective
    assert "Proven best" in result._repr_html_()
