"""The flow against real Prefect servers on loopback. The full build is in test_catalogs.py."""

import base64
import json
import os
import signal
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest

from beltcat.orchestration.server import private_server
from support import ROOT, beltcat_command, processes_marked, pulley_rows, table_text


@pytest.fixture
def documents(tmp_path):
    for name in ("one", "two"):
        (tmp_path / f"{name}.txt").write_text(table_text("S5M 形", pulley_rows()), encoding="utf-8")
    return tmp_path


@pytest.fixture(scope="module")
def users_server():
    with private_server() as server:
        yield {"PREFECT_API_URL": server.wait_for_url(), "PREFECT_API_AUTH_STRING": server.auth_string}


def runs(server, kind):
    credentials = base64.b64encode(server["PREFECT_API_AUTH_STRING"].encode()).decode()
    headers = {"Authorization": f"Basic {credentials}", "Content-Type": "application/json"}
    request = urllib.request.Request(f"{server['PREFECT_API_URL']}/{kind}/filter", b"{}", headers)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return {run["name"]: run["state_type"] for run in json.load(response)}


def eventually(condition):
    """A server records task runs a moment after it is sent them, and a process takes a moment to end."""
    for _ in range(300):
        if condition():
            return True
        time.sleep(0.2)
    return False


def test_the_run_and_all_its_tasks_show_on_the_users_server(users_server, documents):
    script = "import beltcat; summary = beltcat.build('.'); print(summary.values['verified'], summary.out)"
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=documents, env=os.environ | users_server, capture_output=True, text=True
    )
    assert (result.stdout, result.stderr) == ("48 curated\n", "")
    names = [
        "publish",
        *(f"{stage} {name}" for stage in ("extract", "normalise", "validate") for name in ("one", "two")),
    ]
    assert eventually(lambda: runs(users_server, "task_runs").items() >= dict.fromkeys(names, "COMPLETED").items())
    assert "COMPLETED" in runs(users_server, "flow_runs").values()


def test_a_damaged_pdf_fails_the_run_with_one_line_and_publishes_nothing(users_server, tmp_path):
    (tmp_path / "cut.pdf").write_bytes((ROOT / "raw" / "poval.pdf").read_bytes()[:20_000])
    (tmp_path / "fine.txt").write_text(table_text("S5M 形", pulley_rows()), encoding="utf-8")
    result = beltcat_command("build", ".", cwd=tmp_path, env=users_server)
    assert result.returncode == 1
    assert set(result.stderr.splitlines()) - {"read fine"} == {"error: cut.pdf: the PDF is damaged or cut short"}
    assert not (tmp_path / "curated").exists()


def test_a_server_that_refuses_us_is_named_in_one_line(users_server, documents):
    result = beltcat_command("build", ".", cwd=documents, env=users_server | {"PREFECT_API_AUTH_STRING": "no:no"})
    (line,) = result.stderr.splitlines()
    assert (result.returncode, line.split(":")[1]) == (1, " PREFECT_API_URL")


@pytest.mark.skipif(not Path("/proc/self/environ").exists(), reason="finds processes through /proc")
@pytest.mark.parametrize("signal_name", ["SIGINT", "SIGKILL"])
def test_an_interrupted_build_leaves_no_process(documents, signal_name):
    mark = str(documents)
    environment = {name: value for name, value in os.environ.items() if name != "PREFECT_API_URL"}
    command = [sys.executable, "-m", "beltcat", "build", "."]
    with subprocess.Popen(command, cwd=documents, env=environment | {"TEST_MARK": mark}) as build:
        assert eventually(lambda: len(processes_marked(mark)) > 1)
        build.send_signal(getattr(signal, signal_name))
    assert eventually(lambda: not processes_marked(mark))
