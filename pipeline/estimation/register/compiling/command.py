"""`padron compile`: the view `staging.record_counts`, with one estimate's settings in it, for another database."""

from collections.abc import Collection, Mapping
from datetime import date

import sqlglot
from sqlglot import exp
from sqlglot.errors import SqlglotError

from .....warehouse.database import Database
from .....warehouse.workspace import workspace
from ....errors import InputError
from ....periods import Quarter
from ....running.scopes import estimate_scope
from ....session import PathLike, connect
from ....settings.overrides import estimate_settings
from . import records
from .dialects import HEX_TO_NUMBER, by_position, parsed

HEADING = """\
-- The counts for padron's estimate of {period}, as of {as_of}. This query only reads.
-- Save its whole result as one CSV or Parquet file, and load that with: padron load counts FILE
"""
STAMPED = """
    select counts.*, context.period, context.as_of, context.settings_hash, count(*) over () as row_count
    from counts cross join register_context as context
"""


def compile_counts(
    quarter: str,
    *,
    dialect: str,
    table: str,
    without: Collection[str] = (),
    as_of: date | str | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, object] | None = None,
    db: PathLike | None = None,
) -> str:
    """The query, for `spark` or `postgres`, whose result is loaded as `counts` in place of the register's records.

    `table` has the columns of `variations`, less the optional ones in `without`. The counts serve the estimate that
    has this quarter, `as_of` and settings of the register.
    """
    if dialect not in HEX_TO_NUMBER:
        raise InputError(f"--dialect is {dialect!r}. It must be {' or '.join(HEX_TO_NUMBER)}.")
    period, source = Quarter.parse(quarter), _table(table, dialect)
    known_at, typed = period.as_of(as_of), records.typed([without] if isinstance(without, str) else without)
    scope = estimate_scope(period, known_at, estimate_settings(config, settings or {}))
    with connect(db, "read") as database, workspace(database, scope) as views:
        views.evaluate("staging.register_context", "ref.regions")
        models = dict(database.rows("select name, definition from meta.models"))
        columns = "select * exclude (load_id, source_row, period, as_of, settings_hash, row_count) from raw.counts"
        types = {name: type_ for name, type_, *_ in database.rows(f"describe {columns}")}
        regions = database.values("select region from ref.regions where is_finest order by all")
        inputs = {
            "typed": typed,  # First, so that no other part's name hides the table.
            "register_context": _as_literals(database, "staging.register_context"),
            "series_rules": _as_literals(database, "staging.series_rules"),
            "records": records.RECORDS,
            "variations": models["staging.variations"],
        }

    parts = {name: parsed(query, models) for name, query in inputs.items()}
    next(parts["typed"].find_all(exp.Table)).replace(source)
    number = next(each for each in parts["records"].find_all(exp.Column) if each.name == "hex_to_number")
    number.replace(exp.var(HEX_TO_NUMBER[dialect]))
    model = parsed(models["staging.record_counts"], models)
    parts |= {cte.alias: cte.this for cte in model.ctes}
    parts["counts"] = by_position(exp.union(parsed(records.faults(regions), models), model, distinct=False), types)

    query = sqlglot.parse_one(STAMPED, into=exp.Select)
    for name, part in parts.items():
        # PostgreSQL would otherwise copy every record, to read it several times.
        is_large = dialect == "postgres" and name in ("typed", "records", "variations", "moves", "counted")
        query = query.with_(name, part, materialized=False if is_large else None)
    text = query.sql(dialect, pretty=True, unsupported_level=sqlglot.ErrorLevel.RAISE)
    return f"{HEADING.format(period=period, as_of=known_at)}{text}\n"


def _table(name: str, dialect: str) -> exp.Table:
    try:
        table = sqlglot.parse_one(name, into=exp.Table, dialect=dialect)
    except SqlglotError:
        table = exp.null()
    if not isinstance(table, exp.Table) or {type(node) for node in table.walk()} != {exp.Table, exp.Identifier}:
        raise InputError(f"--table is {name!r}. It must be a table's name in {dialect}, like register.variations.")
    return table


def _as_literals(database: Database, view: str) -> str:
    """A query that gives a small view's rows and needs no table."""
    types = {name: exp.DataType.build(type_, dialect="duckdb") for name, type_, *_ in database.rows(f"describe {view}")}
    rows = [
        exp.select(*(exp.Cast(this=exp.convert(value), to=types[name]).as_(name) for name, value in row.items()))
        for row in database.records(f"from {view} order by all")
    ]
    return " union all ".join(row.sql("duckdb") for row in rows)
