"""Large catalogs in the service, and who gets the workers."""

import asyncio
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import pytest

import canon
from app.service.downloads import Download
from app.service.pool import Pool
from app.service.replies import Reply, problem
from app.settings import Settings
from canon.formats.writing.writer import write_many
from tools.servers import serving, wait_for


@pytest.mark.parametrize("format", ["json", "csv", "matlab"])
def test_a_download_in_pieces_is_the_whole_file(server, format):
    catalog = canon.catalog("11x6")
    chosen = catalog.select(maximal=False, sort="-bases")[7:9007]
    asked = {"maximal": False, "sort": "-bases", "offset": 7, "limit": 9000, "format": format}
    answer = server.http.get("/catalog/11x6", params=asked)
    assert answer.headers["transfer-encoding"] == "chunked"
    entries = map(catalog.__getitem__, chosen)
    assert answer.text == "".join(write_many(((e.id, e.matrix) for e in entries), format))


@pytest.mark.long
def test_all_of_the_largest_catalog_comes_in_little_memory(tmp_path):
    with serving(tmp_path) as server:
        with server.http.stream("GET", "/catalog/12x8?format=json") as answer:
            lines = sum(piece.count(b"\n") for piece in answer.iter_raw())
        assert lines == 896_195 + 2
        assert max(each.memory_info().rss for each in server.children()) < 200 * 2**20


def test_a_download_that_breaks_off_never_sends_its_end():
    sent = []

    async def send(message):
        sent.append(message)

    async def failing(_):
        return problem(503, "the worker died")

    asyncio.run(Download(Reply(b"[", more=(1,)), {}, failing)({}, asyncio.Event().wait, send))
    assert [message.get("more_body") for message in sent] == [None, True]


@pytest.mark.slow
@pytest.mark.long
def test_a_stalled_download_is_dropped_and_does_not_look_complete(tmp_path):
    with serving(tmp_path, max_seconds=4) as server:
        wait_for(lambda: server.http.get("/catalog/12x8?limit=1").is_success)
        with socket.create_connection(("127.0.0.1", httpx.URL(server.url).port)) as client:
            client.sendall(b"GET /catalog/12x8?format=latex HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert client.recv(12) == b"HTTP/1.1 200"
            logged = server.log.read_text().count("/catalog/")
            wait_for(lambda: server.log.read_text().count("/catalog/") > logged)
            received = b""
            with suppress(ConnectionResetError):
                while piece := client.recv(2**20):
                    received += piece
            assert len(received) < 50 * 2**20
            assert not received.endswith(b"0\r\n\r\n")


@pytest.mark.slow
@pytest.mark.long
def test_requests_without_the_token_leave_workers_for_those_with_it(tmp_path):
    with serving(tmp_path, token="sesame", max_workers=2, max_waiting=6) as server:

        def read(_):
            return server.http.get("/catalog/12x8/12x8-000001/family").status_code

        def busy():
            text = server.http.get("/metrics").text
            return next(
                float(x.split()[1]) for x in text.splitlines() if x[0] != "#" and "busy" in x
            )

        with ThreadPoolExecutor(12) as threads:
            reads = [threads.submit(read, k) for k in range(12)]
            wait_for(busy)
            assert max(busy() for _ in range(20)) == 1
            own = server.http.post(
                "/check", json={"matrix": "shifts"}, headers={"Authorization": "Bearer sesame"}
            )
        assert own.status_code == 200
        assert {each.result() for each in reads} == {200, 503}


@pytest.mark.parametrize("prefix", ["/catalog", "/jobs", "/web", "/catalog/8x5", "/tools"])
@pytest.mark.parametrize("is_stripped", [True, False])
def test_a_prefix_may_look_like_one_of_our_paths(server, prefix, is_stripped):
    paths = ["/", "/health", "/catalog", "/catalog/8x4", "/catalog/8x4/8x4-001", "/web/main.js"]
    for path in paths:
        own = path if is_stripped else prefix + path
        answer = server.http.get(own, headers={"X-Forwarded-Prefix": prefix})
        assert answer.content == server.http.get(path).content, path


@pytest.mark.parametrize(
    "matrix",
    [{"vectors": [[[1, 0], [0, 1]]] * 200_000}, "0.5 0.5 0.5 0.5\n" * 200_001],
    ids=["json", "table"],
)
def test_too_many_vectors_are_refused_by_the_limit(server, matrix):
    answer = server.http.post("/verify", content=json.dumps({"matrix": matrix}))
    assert (answer.status_code, "max_rows" in answer.text) == (413, True)


def test_a_long_page_comes_in_pieces_and_is_one_answer(server):
    answer = server.http.get("/catalog/11x5?offset=3&limit=2100&distribution=true")
    assert answer.headers["transfer-encoding"] == "chunked"
    page = answer.json()
    assert [each["id"] for each in page["entries"]] == [f"11x5-{k:05}" for k in range(4, 2104)]
    assert sum(count for _, count in page["distribution"]["bases"]) == page["count"]


def test_the_downloads_of_visitors_do_not_hold_up_one_with_the_token():
    async def race():
        pool = Pool(Settings(token="sesame", max_workers=4), None)

        async def perform(task, arguments, is_anonymous):
            await asyncio.sleep(3600 * is_anonymous)
            return "done"

        pool.perform = perform
        visitors = [asyncio.create_task(pool.piece(None, (), True)) for _ in range(8)]
        await asyncio.sleep(0)
        async with asyncio.timeout(60):
            return await pool.piece(None, (), False), any(each.done() for each in visitors)

    assert asyncio.run(race()) == ("done", False)
