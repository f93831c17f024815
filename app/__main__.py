"""Starts the command."""

import atexit
import gc


def start() -> None:
    # Imports and batches make many objects and little garbage, and at the exit none needs a look.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    from .cli import main

    main()


if __name__ == "__main__":
    start()
