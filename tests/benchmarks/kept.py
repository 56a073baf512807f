"""What kept rows give to SQL and to a month's routine, and what they add to the file."""

import duckdb
from commands import ESTIMATE, PROJECT
from reference import SHARED
from released import python_of
from timing import PADRON, Measure, Result, measure, timed
from warehouses import value

BEFORE_KEPT_ROWS = 2
COMMAND_LINE = "from padron.pipeline.cli.app import main\nmain()"


def plain_rates(bench):
    trials, slowest = [], None
    for _ in range(bench.repeats):
        cold = measure(*ESTIMATE, "--db", path := bench.copy(bench.with_register, "own"))
        views = value(path, "select list(view_name) from duckdb_views() where schema_name = 'rates'")
        times = {view: _read_whole(path, view) for view in views}
        slowest = max(times, key=lambda view: times[view].seconds)
        trials.append((cold, times[slowest]))
    yield Result.of(
        f"The slowest of {len(views)} rates views, {slowest}, from a new connection", "a first estimate", trials, 0.1
    )


def _read_whole(path, view):
    return timed(lambda: value(path, f"select bit_xor(hash(*columns(*))) from rates.{view}"))


def one_more_month(bench):
    """August is loaded and estimated. September's records come, and the quarter is estimated."""
    earlier, latest = bench.scratch / "to_august.parquet", bench.scratch / "september.parquet"
    records = duckdb.read_parquet(str(bench.register("register")))
    records.filter("received_date < '2012-09-01'").write_parquet(str(earlier))
    records.filter("received_date between '2012-09-01' and '2012-09-30'").write_parquet(str(latest))
    programs = {"released": python_of(BEFORE_KEPT_ROWS, bench.scratch, COMMAND_LINE), "present": (PADRON,)}
    if not programs["released"]:
        return
    for name, program in programs.items():
        steps = (
            ("load", SHARED / "data/spain"),
            ("load", "variations", earlier),
            (*ESTIMATE[1:], "--as-of", "2012-08-31"),
        )
        for step in steps:
            measure(*program, *step, "--db", bench.scratch / f"{name}.duckdb")

    def month(name):
        path = bench.copy(bench.scratch / f"{name}.duckdb", "own")
        steps = [
            measure(*programs[name], *step, "--db", path) for step in (("load", "variations", latest), ESTIMATE[1:])
        ]
        return Measure(sum(each.seconds for each in steps), max(each.gigabytes for each in steps))

    trials = [tuple(map(month, programs)) for _ in range(bench.repeats)]
    yield Result.of("Loading one more month, then the estimate", "the release that kept no rows", trials, 1)


def file_sizes(bench):
    path = bench.copy(bench.with_register, "own")
    for command in (ESTIMATE, ESTIMATE, (PADRON, "estimate", "2012Q2"), PROJECT, PROJECT):
        measure(*command, "--db", path)
        tables = value(path, "select list(table_name) from duckdb_tables() where schema_name = 'kept_rows'")
        blocks = " union ".join(f"select block_id from pragma_storage_info('kept_rows.{name}')" for name in tables)
        size = value(
            path, f"select count(distinct block_id) * (select block_size from pragma_database_size()) from ({blocks})"
        )
        name = " ".join(map(str, command[1:]))
        yield f"After padron {name}: kept rows are {size / 1e6:.0f} MB of {path.stat().st_size / 1e6:.0f}"
