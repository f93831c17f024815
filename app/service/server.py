"""Runs the service under uvicorn."""

import gc
import logging
import signal
import sqlite3

import uvicorn
from fastapi import FastAPI

from canon import InputError

from ..jobs.database import Database
from .observation import JsonFormatter

_SECONDS_TO_FINISH = 3  # for open requests, after SIGTERM
_OBJECTS_BETWEEN_COLLECTIONS = 2_000  # few, since a cycle of garbage may hold a large body


def serve(app: FastAPI, host: str, port: int) -> None:
    database: Database = app.state.runner.database
    try:
        database.migrate()
    except (sqlite3.Error, OSError) as error:
        raise InputError(f"cannot use {database.path}: {error}. Check CANON_HOME") from None
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=logging.INFO, handlers=[handler])
    # After shutting down, uvicorn raises the signal again. This makes that a normal exit.
    signal.signal(signal.SIGTERM, lambda *_: None)
    config = uvicorn.Config(
        app,
        host=host,
        port=port,
        http=app.state.watch.protocol(),
        log_config=None,
        access_log=False,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    try:
        uvicorn.Server(config).run()
    except SystemExit:  # uvicorn's status 3 would mean "undecided" here. It has logged the cause.
        raise InputError(
            f"cannot listen on {host}:{port}. If the port is in use, choose another with --port"
        ) from None
    except KeyboardInterrupt:
        pass
