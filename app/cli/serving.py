"""The command that runs the service."""

from dataclasses import replace

import click

from ..settings import Settings


@click.command()
@click.option("--host", default="127.0.0.1", envvar="CANON_HOST", help="Where to listen.")
@click.option("--port", default=8000, envvar="CANON_PORT", type=click.IntRange(0, 65535))
@click.option("--root-path", help="The prefix under which a proxy serves it, as in /canon.")
def serve(host: str, port: int, root_path: str | None) -> None:
    """Run the service and its web page."""
    from ..service import application, server

    settings = Settings.from_environment()
    server.serve(
        application.create_app(replace(settings, root_path=root_path or settings.root_path)),
        host,
        port,
    )
