"""The options that several commands share, and writing a file that a command makes."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError

Db = Annotated[
    Path | None,
    typer.Option("--db", metavar="FILE", help="The warehouse. Default: $PADRON_DB, else padron.duckdb."),
]
RunId = Annotated[int, typer.Argument(metavar="RUN", help="Its number in padron runs.")]
AsOf = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="Use only what was known on this day. Default: the quarter's last."),
]
Method = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="ine-2012 or combined. Default: ine-2012 if a register was ever loaded."),
]
Config = Annotated[Path | None, typer.Option(metavar="FILE", help="A TOML file of settings to lay over the method's.")]
Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="One setting, like register.max_coefficient=4. May be repeated."),
]
Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Write this new file. Default: print it.")]


def write_new(text: str, out: Path | None) -> None:
    if out is None:
        sys.stdout.buffer.write(text.encode())
        return
    try:
        with out.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise InputError(f"{out} cannot be written: {error.strerror}. Name a new file.") from None
