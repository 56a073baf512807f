"""How time and memory grow with the records, the runs and the regions."""

import towns
from commands import ESTIMATE, after, against_floor
from padron import pipeline
from timing import PADRON, Result, measure
from warehouses import value

LIMIT = {"PADRON_MEMORY_LIMIT": "4GB"}


def ten_times_the_records(bench):
    """Both registers come as a file for each year."""
    paths = {scale: bench.copy(bench.spain, f"times_{scale}") for scale in (1, 10)}
    loads = [
        measure(PADRON, "load", "variations", *bench.yearly_registers(scale), "--db", path, **LIMIT)
        for scale, path in paths.items()
    ]
    records = f"{value(paths[10], 'select count(*) from raw.variations') / 1e6:.0f} million records, memory set to 4 GB"
    yield Result.of(f"padron load, {records}", "a tenth of them", [loads], 12)
    seeds = [("--set", f"register.seed={number}") for number in range(3)]  # So that each reads the records again.
    trials = [[measure(*ESTIMATE, *seed, "--db", path, **LIMIT) for path in paths.values()] for seed in seeds]
    yield Result.of(f"padron estimate, {records}", "a tenth of them", trials, 12)
    paths[10].unlink()


def forty_quarters(bench):
    """The data has four quarters that can be estimated, so each is estimated and published ten times."""
    path, growth = bench.copy(bench.with_register, "forty"), {}
    for number in range(40):
        before, quarter = path.stat().st_size, number % 4 + 1
        run = pipeline.estimate(f"2012Q{quarter}", settings={"register.seed": number}, db=path)
        pipeline.publish(run.run_id, revise="Another seed" if number >= 4 else None, db=path)
        growth[quarter == 4] = growth.get(quarter == 4, 0) + (path.stat().st_size - before) / 1e6
    first = after(bench, bench.with_register, (PADRON, "estimate", "2012Q4"))
    trials = [
        [measure(*ESTIMATE, "--db", bench.copy(each, "own")) for each in (first, path)] for _ in range(bench.repeats)
    ]
    yield Result.of("padron estimate, after forty quarters", "the same after one", trials, 1.3)
    yield f"A run adds {growth[False] / 30:.0f} MB to the file, and a fourth quarter's {growth[True] / 10:.0f} MB"


def _towns(bench, size, destinations, memory_target=None):
    """With the memory set to 4 GB."""
    folder, path = bench.kept / f"towns_{size}", bench.scratch / f"towns_{size}.duckdb"
    if not (folder / "migration.parquet").exists():
        towns.write(towns.generate(size, destinations)[0], folder)
    loading = measure(PADRON, "load", folder, "--db", path)
    inside = "raw.migration where 'abroad' not in (origin, destination)"
    pairs = value(path, f"select count(distinct (origin, destination)) from {inside}")
    command, tables = (PADRON, "project", "ine-2013"), ("population", "births", "deaths", "migration")
    trials, floor = against_floor(bench, path, command, tables, repeats=1, **LIMIT)
    yield Result.of(f"padron project, {size:,} towns, {pairs:,} pairs, ten years", floor, trials, None, memory_target)
    yield f"Loading their tables: {loading.seconds:.0f} s, {loading.gigabytes:.2f} GB"


def thousand_towns(bench):
    yield from _towns(bench, 1000, 50, memory_target=4)


def municipalities(bench):
    yield from _towns(bench, 8131, 60)


def the_limit(bench):
    yield from _towns(bench, 10_000, 68)
