"""The manual's pages, and running the commands in them."""

import re
import shlex
import subprocess
from pathlib import Path

from padron.pipeline.cli.app import app
from typer.testing import CliRunner

ROOT = Path(__file__).parents[2]
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(language, page=None):
    texts = [PAGES[ROOT / page]] if page else PAGES.values()
    return [block for text in texts for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


def commands(page=None):
    """Those of `padron` and `psql`, as words, without any redirection. Installing is left to .ci/run."""
    lines = [line for block in blocks("sh", page) for line in block.splitlines()]
    return [shlex.split(line.split(" > ")[0], comments=True) for line in lines if line.startswith(("padron", "psql"))]


def run_page(page, replacing=None):
    """In order, in the working folder. `fetch` would call INE itself, so it is left to test_fetch.py."""
    for program, *words in commands(page):
        arguments = [(replacing or {}).get(word, word) for word in words]
        if program == "psql":
            subprocess.run([program, *arguments], check=True)
        elif arguments[0] not in ("fetch", "demo"):
            result = CliRunner().invoke(app, arguments, catch_exceptions=False)
            assert result.exit_code == 0, (arguments, result.output)
