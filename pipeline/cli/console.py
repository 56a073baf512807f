"""Writing to the terminal. Users' text is never read as markup."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

from ..outputs.summaries.layout import UNWRAPPED


def output() -> Console:
    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else UNWRAPPED)


def messages() -> Console:
    return Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)


def tell(label: str, message: str, colour: str) -> None:
    messages().print(Text.assemble((f"{label}: ", f"bold {colour}"), message))


@contextmanager
def progress_display() -> Iterator[Callable[[str], None]]:
    """A line for each step, and on a terminal a spinner under the current one."""
    console = messages()

    def show(step: str) -> None:
        console.print(step, style="dim")

    if not console.is_terminal:
        yield show
        return
    with console.status(""):
        yield show
