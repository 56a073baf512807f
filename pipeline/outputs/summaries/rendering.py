"""A summary as lines on a console, as text, and as HTML."""

from html import escape
from io import StringIO

from rich.console import Console
from rich.table import Table

from .layout import UNWRAPPED
from .run import Summary


def print_figures(summary: Summary, out: Console) -> None:
    """All but the warnings, which the command line sends to another stream."""
    out.print(summary.title, style="bold")
    out.print(summary.origin)
    if summary.caution:
        out.print(summary.caution, style="bold yellow")
    for part in summary.parts:
        out.print()
        out.print(part)


def as_text(summary: Summary) -> str:
    text = StringIO()
    # Left to itself, rich would colour the text where the environment asks, and display it in a notebook.
    out = Console(
        file=text, width=UNWRAPPED, color_system=None, force_jupyter=False, markup=False, highlight=False, emoji=False
    )
    print_figures(summary, out)
    warnings = "".join(f"\nWarning: {warning}" for warning in summary.warnings)
    return (text.getvalue() + warnings).rstrip("\n")


def as_html(summary: Summary) -> str:
    return _block(
        f"<p><strong>{escape(summary.title)}</strong><br>{escape(summary.origin)}</p>",
        f"<p><strong>{escape(summary.caution)}</strong></p>" if summary.caution else "",
        *(_paragraph(part) if isinstance(part, str) else _table(part) for part in summary.parts),
        *(f"<p><strong>Warning:</strong> {escape(warning)}</p>" for warning in summary.warnings),
    )


def notice_html(*lines: str) -> str:
    return _block(*map(_paragraph, lines))


def _block(*elements: str) -> str:
    """The classes keep a notebook from typesetting what lies between two dollar signs as mathematics."""
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *filter(None, elements), "</div>"])


def _paragraph(text: str) -> str:
    return f"<p>{'<br>'.join(map(escape, text.splitlines()))}</p>"


def _table(grid: Table) -> str:
    def row(tag: str, cells: tuple[object, ...]) -> str:
        # Leading spaces mark a balance or a part of the row above.
        marked = (
            f'<{tag} style="text-align: {column.justify}; white-space: pre-wrap">{escape(str(cell))}</{tag}>'
            for column, cell in zip(grid.columns, cells, strict=True)
        )
        return f"<tr>{''.join(marked)}</tr>"

    head = row("th", tuple(column.header for column in grid.columns))
    body = (row("td", cells) for cells in zip(*(column.cells for column in grid.columns), strict=True))
    return f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"
