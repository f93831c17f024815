"""Against a real scheduler and real workers, on loopback."""

import json
import subprocess
import sys

import pytest
from distributed import Client

import canon
from canon.classes.catalog import lines_of
from canon.running import cluster
from tests.app.jobs.test_jobs import LONG, check_classes, look, start, stored_units
from tools.servers import free_port, serving, wait_for


class Dask:
    def __init__(self, folder):
        self.folder, self.port, self.processes = folder, free_port(), []
        self.address = f"tcp://127.0.0.1:{self.port}"

    def run(self, *line):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        with (self.folder / "log").open("a") as log:
            self.processes.append(
                subprocess.Popen(
                    [sys.executable, "-m", "dask", *line, *local], cwd=self.folder, stderr=log
                )
            )
        return self.processes[-1]

    def scheduler(self):
        return self.run("scheduler", "--port", str(self.port))

    def worker(self):
        return self.run("worker", self.address, "--no-nanny", "--nthreads", "1")

    def busy(self):
        """How many pieces of work the workers are in the midst of."""
        with Client(self.address, timeout=120, set_as_default=False) as client:
            return sum(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())

    def kill(self):
        while self.processes:
            (process := self.processes.pop()).kill()
            process.wait()


@pytest.fixture
def dask(tmp_path):
    yield (own := Dask(tmp_path))
    own.kill()


@pytest.mark.long
def test_the_commands_run_on_it_and_killing_a_worker_loses_nothing(dask, command):
    dask.scheduler()
    victim, _ = dask.worker(), dask.worker()
    wait_for(lambda: (dask.folder / "log").read_text().count("Registered to") == 2)
    counted = command("enumerate", "9x5", "--count", "--json", "--scheduler", dask.address)
    assert json.loads(counted.stdout)["count"] == 94
    found = command("search", "11x7", "--seed", 3, "--json", "--scheduler", dask.address)
    assert json.loads(found.stdout)["matrix"] == canon.search(11, 7, seed=3).matrix.tolist()
    with cluster.connect(dask.address, 1) as (workers, executor):
        found = canon.enumerate_classes(
            10,
            7,
            method="shares",
            workers=workers,
            executor=executor,
            progress=lambda share: share > 0.3 and victim.kill(),
        )
    assert victim.wait() == -9
    assert lines_of(found) == lines_of(canon.catalog(10, 7))


@pytest.mark.long
def test_a_job_waits_for_a_scheduler_that_comes_late_or_restarts(dask, tmp_path):
    with serving(tmp_path, scheduler=dask.address) as server:
        small = start(server, {"rows": 8, "columns": 5})
        assert "scheduler" in wait_for(lambda: look(server, small)["waiting"])["reason"]
        dask.scheduler()
        dask.worker()
        check_classes(server, small)
        long = start(server, LONG)
        wait_for(lambda: look(server, long)["progress"] and not look(server, long)["waiting"])
        units = wait_for(lambda: stored_units(tmp_path, long))
        dask.kill()
        wait_for(lambda: look(server, long)["waiting"])
        dask.scheduler()
        dask.worker()
        wait_for(lambda: not look(server, long)["waiting"] and stored_units(tmp_path, long) > units)
        assert look(server, long)["state"] == "running"
        server.http.delete(f"/jobs/{long['id']}")
        wait_for(lambda: not dask.busy())


@pytest.mark.long
def test_a_job_outlives_more_worker_deaths_than_dask_allows(dask, tmp_path, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")
    dask.scheduler()
    with serving(tmp_path, scheduler=dask.address) as server:
        job, victim = start(server, LONG), dask.worker()
        wait_for(lambda: look(server, job)["progress"] and dask.busy())
        victim.kill()
        assert "workers died" in wait_for(lambda: look(server, job)["waiting"])["reason"]
        dask.worker()
        wait_for(lambda: not look(server, job)["waiting"])
        assert look(server, job)["state"] == "running"


@pytest.mark.long
def test_a_job_whose_only_worker_dies_says_why_it_waits_and_then_fails(dask, tmp_path):
    dask.scheduler()
    only = dask.worker()
    with serving(tmp_path / "home", scheduler=dask.address, max_retry_seconds=8) as server:
        job = server.http.post("/enumerate", json={"rows": 11, "columns": 5}).json()
        wait_for(lambda: server.http.get(f"/jobs/{job['id']}").json()["progress"])
        only.kill()
        waiting = wait_for(lambda: server.http.get(f"/jobs/{job['id']}").json()["waiting"])
        assert "has no workers" in waiting["reason"]
        ended = server.finished(job)
        assert (ended["state"], "has no workers" in ended["error"]) == ("failed", True)
