"""The star schema as tables to copy. Its views read stored aggregates only, so no record of a person is in them."""

from dataclasses import dataclass

from .database import Database
from .errors import WarehouseError
from .scope import Scope

SCHEMA = "star"


@dataclass(frozen=True)
class Column:
    name: str
    type: str
    comment: str


@dataclass(frozen=True)
class Table:
    name: str
    comment: str
    columns: tuple[Column, ...]

    @property
    def key(self) -> str | None:
        """A dimension's first column."""
        return self.columns[0].name if self.name.startswith("dim_") else None

    @property
    def query(self) -> str:
        """Sorted, so that a filter on a run or a date skips most of a copy."""
        return f"from warehouse.{SCHEMA}.{self.name} order by all"


def star_tables(database: Database, drafts: bool) -> list[Table]:
    """The product's own, and not users' views in the same schema. From here on the connection shows them so."""
    database.pin(Scope(drafts=drafts))
    if not database.value("select count(*) from star.dim_run"):
        has_runs = database.value("select count(*) from store.runs")
        raise WarehouseError(
            "Nothing is published yet. Run padron publish RUN, or add --drafts."
            if has_runs
            else "There are no runs yet. Make one with padron estimate or padron project."
        )
    rows = database.rows(
        """
        select view_name, views.comment, list((column_name, data_type, columns.comment) order by column_index)
        from duckdb_views() as views inner join duckdb_columns() as columns on view_oid = table_oid
        where (views.database_name, views.schema_name) = ('warehouse', $1)
            and $1 || '.' || view_name in (select name from meta.models)
        group by all order by all
        """,
        SCHEMA,
    )
    return [Table(name, comment, tuple(Column(*each) for each in columns)) for name, comment, columns in rows]
