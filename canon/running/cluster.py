"""Workers on other machines, through Dask. It is the optional extra `uom-canon[dask]`."""

import sys
import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager, suppress
from typing import Any

from canon.errors import InputError

_SECONDS_WITHOUT_WORKERS = 3  # long enough for Dask to restart one


@contextmanager
def connect(
    address: str | None, local_workers: int, *, needs_workers: bool = False
) -> Iterator[tuple[int, Executor | None]]:
    """How many workers there are, and their executor: local ones if there is no address.

    Every fault of the cluster, which may well pass, is raised as a `ConnectionError`. With
    `needs_workers`, having none is such a fault. Otherwise the work waits for one to join.
    """
    if address is None:
        yield local_workers, None
        return
    import asyncio

    try:
        from distributed import Client, KilledWorker
        from distributed.client import ClosedClientError
    except ImportError:
        raise InputError("a scheduler needs Dask: install the extra, uom-canon[dask]") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except ValueError as error:
        raise InputError(f"{address} is no address of a Dask scheduler: {error}") from None
    except OSError as error:
        raise ConnectionError(f"no Dask scheduler answers at {address}: {error}") from None
    deserted, done = threading.Event(), threading.Event()
    no_workers = f"the Dask scheduler at {address} has no workers"
    try:
        with client:
            threads = sum(client.nthreads().values())  # type: ignore[no-untyped-call]
            if needs_workers and not threads:
                raise ConnectionError(no_workers)
            if needs_workers:
                threading.Thread(target=_watch, args=(client, deserted, done), daemon=True).start()
            # Workers may join later, so keep some work queued for them.
            yield max(threads, 4), client.get_executor(pure=False)  # type: ignore[no-untyped-call]
    except KilledWorker as error:
        raise ConnectionError(
            "Dask's workers died again and again under one piece of work"
        ) from error
    except (CancelledError, asyncio.CancelledError, ClosedClientError, ConnectionError) as error:
        if isinstance(error, ConnectionError) and not deserted.is_set():
            raise
        lost = f"the connection to the Dask scheduler at {address} was lost"
        raise ConnectionError(no_workers if deserted.is_set() else lost) from error
    finally:
        done.set()


def _watch(client: Any, deserted: threading.Event, done: threading.Event) -> None:
    """Dask keeps work queued for ever when its last worker dies. Closing the client cancels it."""
    empty_looks = 0
    with suppress(Exception):  # a lost scheduler cancels the work by itself
        while not done.wait(1) and empty_looks < _SECONDS_WITHOUT_WORKERS:
            empty_looks = 0 if client.nthreads() else empty_looks + 1
        if not done.is_set():
            deserted.set()
            client.close()


def task_is_cancelled() -> bool:
    """Dask cannot interrupt a running task, but marks it when nobody wants its result any more."""
    if (distributed := sys.modules.get("distributed")) is None:
        return False
    try:
        worker = distributed.get_worker()
        task = worker.state.tasks.get(worker.get_current_task())
    except ValueError:  # not on a Dask worker
        return False
    return task is None or task.state == "cancelled"
