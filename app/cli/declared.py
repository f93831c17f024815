"""How a declaration becomes a command."""

from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import click

from ..abilities.declaring import Ability, Call, Option
from .console import Bar, finish, json_option, remark, save_file, seconds_option
from .files import Files, command, reads_files


def command_of(ability: Ability) -> click.Command:
    def run(
        files: Files, file: str, as_json: bool = False, seconds: float | None = None, **own: Any
    ) -> None:
        given = files.one(file, as_json)
        seconds = files.settings.verify_seconds if seconds is None else seconds
        with Bar(ability.name) as bar:
            said = ability(Call(given, seconds, files.settings, bar, True, as_json), **own)
        is_aside = False  # whether a file has taken standard output
        for each in said.files:
            save_file(each)
            is_aside |= each.path is None
        if said.words is None:
            for doubt in given.item.doubts:
                remark(f"DOUBT: {doubt}")
            return
        finish(
            said.answer,
            as_json and not is_aside,
            said.words,
            said.status,
            format="table" if is_aside else said.format,
            matrices=said.matrices,
        )

    marks = [click.argument("file"), *(_flag(o) for o in ability.options if o.only != "route")]
    marks += [seconds_option(default=ability.seconds)] if ability.seconds else []
    marks += [json_option] if ability.shape else []
    made = reads_files(run)
    for mark in reversed(marks):
        made = mark(made)
    declared: click.Command = command(ability.name, help=ability.run.__doc__)(made)
    return declared


def _flag(option: Option) -> Any:
    name, kind, help, default, _ = option
    flags = [f"--{name.replace('_', '-')}", *(["-o"] if name == "output" else [])]
    if kind is bool:
        return click.option(*flags, is_flag=True, help=help)
    types: dict[Any, Any] = {int: click.IntRange(0), Path: click.Path(path_type=Path)}
    is_choice = get_origin(kind) is Literal
    own = click.Choice(get_args(kind), case_sensitive=False) if is_choice else types.get(kind, str)
    return click.option(*flags, type=own, default=default, help=help)
