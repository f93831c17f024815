"""Against a real scheduler and real workers, on loopback."""

import json
import subprocess
import sys

import psutil
import pytest

import canon
from canon.classes.entries import lines_of
from canon.running import cluster
from tools.servers import free_port, serving, wait_for


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("dask"), free_port()
    address = f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", address, "--no-nanny", "--nthreads", "1"]
    with (folder / "log").open("w") as log:
        processes = [
            subprocess.Popen([sys.executable, "-m", "dask", *line, *local], cwd=folder, stderr=log)
            for line in (["scheduler", "--port", str(port)], worker, worker)
        ]
    try:
        wait_for(lambda: (folder / "log").read_text().count("Registered to") == 2)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_the_commands_run_on_it(dask, command):
    counted = command("enumerate", "9x5", "--count", "--json", "--scheduler", dask[0])
    assert json.loads(counted.stdout)["count"] == 94
    found = command("search", "11x7", "--seed", 3, "--json", "--scheduler", dask[0])
    assert json.loads(found.stdout)["matrix"] == canon.search(11, 7, seed=3).matrix.tolist()


def test_the_services_jobs_run_on_it_and_cancelling_frees_the_workers(dask, tmp_path):
    address, workers = dask

    def load():
        return max(psutil.Process(worker.pid).cpu_percent(0.3) for worker in workers)

    with serving(tmp_path, scheduler=address) as server:
        job = server.http.post("/enumerate", json={"rows": 8, "columns": 5}).json()
        assert server.finished(job)["result"]["count"] == 32
        job = server.http.post("/enumerate", json={"rows": 12, "columns": 6}).json()
        wait_for(lambda: load() > 30 and load() > 30)
        server.http.delete(f"/jobs/{job['id']}")
        wait_for(lambda: load() < 15, 10)


def test_killing_a_worker_midway_loses_nothing(dask):
    address, (victim, _) = dask

    def kill_midway(share):
        if share > 0.3:
            victim.kill()

    with cluster.connect(address, 1) as (workers, executor):
        found = canon.enumerate_classes(
            10, 6, workers=workers, executor=executor, progress=kill_midway
        )
    assert victim.wait(10) == -9
    assert lines_of(found) == lines_of(canon.catalog(10, 6))
