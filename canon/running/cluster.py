"""Workers on other machines, through Dask. It is the optional extra `uom-canon[dask]`."""

import sys
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager

from canon.errors import InputError


@contextmanager
def connect(address: str | None, local_workers: int) -> Iterator[tuple[int, Executor | None]]:
    """How many workers there are, and their executor: local ones if there is no address.

    Every fault of the cluster, which may well pass, is raised as a `ConnectionError`.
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
    try:
        with client:
            threads = sum(client.nthreads().values())  # type: ignore[no-untyped-call]
            # Workers may join later, so keep some work queued for them.
            yield max(threads, 4), client.get_executor(pure=False)  # type: ignore[no-untyped-call]
    except KilledWorker as error:
        raise ConnectionError(
            "Dask's workers died again and again under one piece of work"
        ) from error
    except (CancelledError, asyncio.CancelledError, ClosedClientError) as error:
        raise ConnectionError(
            f"the connection to the Dask scheduler at {address} was lost"
        ) from error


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
