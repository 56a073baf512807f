"""Write docs/dictionary.md from the comments in an empty warehouse: `make dictionary`."""

from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from padron import sql
from padron.pipeline.session import connect

PAGE = Path(__file__).parents[2] / "docs/dictionary.md"
INTRODUCTION = """# Dictionary

Every public view and column, as their comments describe them. `make dictionary` writes this page.

A column means the same everywhere, and is described [once](#columns), unless its view says otherwise.
"""


def page(path):
    with connect(path, "create") as database:
        views = database.rows(
            """
            from (
                select views.schema_name, view_name, views.comment,
                    list((column_name, columns.comment) order by column_index)
                from duckdb_views() as views inner join duckdb_columns() as columns on view_oid = table_oid
                where list_contains($1, views.schema_name) group by all
            )
            order by list_position($1, schema_name), view_name
            """,
            sql.PUBLIC_LAYERS[::-1],
        )
    shared, lines = sql.column_comments(), [INTRODUCTION]
    for schema, own in groupby(views, lambda view: view[0]):
        lines += [f"## {schema}\n", "| View | Rows | Columns |", "|---|---|---|"]
        for _, name, comment, columns in own:
            names = [f"`{each}`" + f" ({text.rstrip('.')})" * (text != shared.get(each)) for each, text in columns]
            lines.append(f"| `{name}` | {comment} | {', '.join(names)} |")
        lines.append("")
    lines += ["## Columns\n", "| Column | Meaning |", "|---|---|"]
    return "\n".join([*lines, *(f"| `{name}` | {text} |" for name, text in sorted(shared.items())), ""])


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        PAGE.write_text(page(Path(folder) / "empty.duckdb"), encoding="utf-8")
