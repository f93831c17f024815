import resource
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import psutil
import pytest

import canon
from app.jobs.database import Database
from app.jobs.phases import TRANSITIONS, Event, Phase
from tests.oracles import OPEN
from tools.servers import serving, wait_for

LONG = {"rows": 12, "columns": 8, "method": "shares"}  # days of work, in short units
MIDDLING = {"rows": 10, "columns": 5}


def start(server, body, path="/enumerate"):
    response = server.http.post(path, json=body)
    assert response.status_code == 202, response.text
    assert response.headers["location"] == f"/jobs/{response.json()['id']}"
    return response.json()


def look(server, job):
    return server.http.get(f"/jobs/{job['id']}").json()


def job_processes(server):
    with suppress(psutil.Error):
        return [child for child in server.children() if "jobs.process" in str(child.cmdline())]
    return job_processes(server)


def are_gone(processes):
    def alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE
        return False

    return not any(map(alive, processes))


def check_classes(server, job):
    done = server.finished(job)
    expected = canon.catalog(job["request"]["rows"], job["request"]["columns"])
    assert (done["state"], done["progress"], done["error"]) == ("done", 1, None)
    assert (done["result"]["count"], done["result"]["complete"]) == (len(expected), True)
    page = server.http.get(f"/jobs/{job['id']}/entries?limit=99999").json()
    assert [(e["id"], e["certificate"]) for e in page["entries"]] == [
        (entry.id, entry.certificate) for entry in expected
    ]


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_an_enumeration_gives_the_catalog(server, method):
    check_classes(server, start(server, {"rows": 8, "columns": 3, "method": method}))


def test_a_search_finds_gives_up_or_cites_a_theorem(server):
    bodies = [(11, 7, 100), (*OPEN, 0.2), (11, 9, 100)]
    jobs = [start(server, dict(zip(("rows", "columns", "seconds"), b)), "/search") for b in bodies]
    results = [server.finished(job)["result"] for job in jobs]
    assert [(r["found"], r["impossible"]) for r in results] == [(1, 0), (0, 0), (0, 1)]
    assert canon.verify(results[0]["matrix"]).status == "uom"


def test_cancelling_ends_the_process_and_the_result_is_not_complete(server):
    job = start(server, LONG)
    processes = wait_for(lambda: job_processes(server))
    cancelled = server.http.delete(f"/jobs/{job['id']}").json()
    assert (cancelled["state"], cancelled["result"]["complete"]) == ("cancelled", False)
    wait_for(lambda: are_gone(processes))
    assert server.http.get(f"/jobs/{job['id']}/entries").status_code == 409
    assert server.http.delete(f"/jobs/{job['id']}?remove=true").is_success
    assert server.http.get(f"/jobs/{job['id']}").status_code == 404


def in_midst(server, job, home):
    """Waits until the job has stored some units."""
    state = home / "runs" / f"job-{job['id']}.sqlite3"
    wait_for(lambda: look(server, job)["progress"] and state.exists() and stored_units(home, job))
    assert look(server, job)["state"] == "running"


@pytest.mark.long
def test_a_job_survives_kill_9_of_its_process(tmp_path):
    with serving(tmp_path, job_workers=1) as server:
        job = start(server, MIDDLING)
        in_midst(server, job, tmp_path)
        job_processes(server)[0].kill()
        check_classes(server, job)
        assert "process died" in server.log.read_text()


@pytest.mark.parametrize("end", ["kill", "terminate"])
@pytest.mark.long
def test_a_job_resumes_after_the_service_ends(tmp_path, end):
    with serving(tmp_path, job_workers=1) as server:
        job = start(server, MIDDLING)
        in_midst(server, job, tmp_path)
        children = server.children()
        getattr(server.process, end)()
        assert server.process.wait(30) == (0 if end == "terminate" else -9)
        wait_for(lambda: are_gone(children))
    assert not Database(tmp_path).get(job["id"]).is_finished
    with serving(tmp_path) as server:
        check_classes(server, job)
        wait_for(lambda: not list((tmp_path / "runs").iterdir()))


def limit_files(server, room):
    """As on a full disk. A job's process inherits the limit from the service.

    Unlike a full disk, the limit also forbids overwriting, so that a transaction which it caught
    halfway could not be undone. It is therefore set between two transactions.
    """
    with closing(sqlite3.connect(Database(server.log.parent).path, timeout=60)) as database:
        database.execute("BEGIN EXCLUSIVE")
        for process in (psutil.Process(server.process.pid), *job_processes(server)):
            with suppress(psutil.NoSuchProcess):
                process.rlimit(resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))


def stored_units(home, job):
    with closing(sqlite3.connect(home / "runs" / f"job-{job['id']}.sqlite3", timeout=60)) as state:
        return state.execute("SELECT count(*) FROM units").fetchone()[0]


@pytest.mark.long
@pytest.mark.parametrize("room", [0, 60_000])
def test_on_a_full_disk_a_job_waits_and_another_can_be_removed(tmp_path, room):
    with serving(tmp_path) as server:
        earlier = server.finished(start(server, {"rows": 8, "columns": 5}))
        job = start(server, MIDDLING)
        wait_for(lambda: job_processes(server))
        limit_files(server, room)
        waiting = wait_for(lambda: look(server, job)["waiting"])
        assert ("disk" in waiting["reason"], look(server, job)["state"]) == (True, "running")
        assert server.http.delete(f"/jobs/{earlier['id']}?remove=true").is_success
        assert server.http.get(f"/jobs/{earlier['id']}").status_code == 404
        limit_files(server, resource.RLIM_INFINITY)
        check_classes(server, job)
        wait_for(lambda: Database(tmp_path).get(earlier["id"]) is None)
    with closing(sqlite3.connect(Database(tmp_path).path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


HALF_A_TRANSACTION = """
import os, sqlite3, sys
database = sqlite3.connect(sys.argv[1], timeout=60)
database.execute("PRAGMA cache_size = 1")
database.execute("INSERT INTO entries VALUES ('half', zeroblob(1000000))")
os._exit(0)
"""


@pytest.mark.long
def test_a_transaction_that_cannot_be_undone_gives_503_until_it_can(tmp_path):
    with serving(tmp_path) as server:
        job = server.finished(start(server, {"rows": 8, "columns": 3}))
        limit_files(server, 0)
        subprocess.run([sys.executable, "-c", HALF_A_TRANSACTION, Database(tmp_path).path])
        assert server.http.get(f"/jobs/{job['id']}").status_code == 503
        unlimited = (resource.RLIM_INFINITY, resource.RLIM_INFINITY)
        psutil.Process(server.process.pid).rlimit(resource.RLIMIT_FSIZE, unlimited)
        check_classes(server, job)


@pytest.mark.long
def test_a_fault_that_lasts_fails_the_job_which_keeps_its_units_and_resumes(tmp_path):
    with serving(tmp_path, job_workers=1, max_retry_seconds=1e-9) as server:
        job = start(server, LONG)
        in_midst(server, job, tmp_path)
        job_processes(server)[0].kill()
        assert "units are kept" in server.finished(job)["error"]
        units = stored_units(tmp_path, job)
        assert server.http.post(f"/jobs/{job['id']}/resume").status_code == 202
        wait_for(lambda: look(server, job)["state"] == "running")
        assert stored_units(tmp_path, job) >= units > 0
        server.http.delete(f"/jobs/{job['id']}")
        wait_for(lambda: not list((tmp_path / "runs").iterdir()))


@pytest.mark.long
def test_a_job_that_passes_its_memory_fails_and_a_like_one_takes_over_its_units(tmp_path):
    with serving(tmp_path, max_job_bytes=1_000_000) as server:
        failed = server.finished(start(server, MIDDLING))
        assert "CANON_MAX_JOB_BYTES" in failed["error"]
    with serving(tmp_path) as server:
        check_classes(server, start(server, MIDDLING))
        wait_for(lambda: not list((tmp_path / "runs").glob("*.sqlite3")))


def test_every_phase_that_is_not_final_can_be_left_by_withdrawing_or_closing():
    for phase in (Phase.RUNNING, Phase.WAITING):
        assert TRANSITIONS[phase, Event.WITHDRAWN] is Phase.WITHDRAWN
        assert TRANSITIONS[phase, Event.CLOSING] is Phase.SET_DOWN
    assert {phase for phase, _ in TRANSITIONS} == {Phase.RUNNING, Phase.WAITING}


@pytest.mark.long
def test_the_queue_and_the_store_have_limits(tmp_path):
    with serving(tmp_path, max_running_jobs=1, max_queued_jobs=1, max_stored_jobs=3) as server:
        running = start(server, LONG)
        wait_for(lambda: look(server, running)["state"] == "running")
        for _ in range(2):
            queued = start(server, LONG)
            refusal = server.http.post("/enumerate", json=LONG)
            assert (refusal.status_code, refusal.headers["retry-after"]) == (503, "5")
            assert "CANON_MAX_QUEUED_JOBS" in refusal.text
            server.http.delete(f"/jobs/{queued['id']}")
        assert "CANON_MAX_STORED_JOBS" in server.http.post("/enumerate", json=LONG).text
    with serving(tmp_path, max_stored_jobs=3, keep_jobs_days=1e-9, max_job_seconds=0.2) as server:
        assert "CANON_MAX_JOB_SECONDS" in server.finished(start(server, LONG))["error"]


def test_the_first_releases_database_opens_whole(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "data" / "jobs-1.sqlite3", tmp_path / "jobs.sqlite3")
    with closing(sqlite3.connect(tmp_path / "jobs.sqlite3")) as database:
        ids = [id for (id,) in database.execute("SELECT id FROM jobs ORDER BY created")]
    with serving(tmp_path) as server:
        done, found, cancelled, queued = (look(server, {"id": id}) for id in ids)
        check_classes(server, done)
        assert canon.verify(found["result"]["matrix"]).status == "uom"
        assert cancelled["state"] == "cancelled"
        check_classes(server, queued)


def test_a_database_of_a_later_release_is_left_alone(tmp_path, command):
    with closing(sqlite3.connect(tmp_path / "jobs.sqlite3")) as database:
        database.execute("PRAGMA user_version = 99")
    result = command("serve", "--port", 0, timeout=60)
    assert result.returncode == 2
    assert "schema version 99" in result.stderr
