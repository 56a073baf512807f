"""`padron verify`: computing a run again from what it saw, and comparing every stored figure."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ...warehouse.database import Database, product_version
from ...warehouse.runs import NewRun, result_tables, store_aside
from ...warehouse.scope import Scope
from ..errors import InputError
from ..periods import Quarter
from ..projection.setting_layers import Chosen
from ..projection.settings import ProjectionSettings
from ..running.history import Run, stored_run
from ..session import PathLike, Progress, connect, scratch_folder, silent
from ..settings.combined_schema import CombinedSettings
from ..settings.overrides import overridden, validated
from ..settings.presets import COMBINED, estimate_preset, merged, projection_preset
from ..settings.schema import RunSettings


@dataclass(frozen=True)
class Verification:
    """A stored run beside the same run computed now."""

    run_id: int
    is_reproduced: bool
    largest_difference: float
    where: str
    """The table, column and cell of the largest difference; empty if there is none."""
    figures: int
    """How many were compared."""
    made_with: str
    """The version of padron that made the run, like the next."""
    verified_with: str


def verify(
    run_id: int, *, tolerance: float = 1e-6, db: PathLike | None = None, progress: Progress = silent
) -> Verification:
    """Compute a run again from the loads, publications, files and settings that it saw. Nothing is written."""
    if not tolerance >= 0:
        raise InputError(f"--tolerance is {tolerance}. It must be zero or more.")
    with connect(db, "read") as database:
        run = stored_run(database, run_id)
        database.pin(Scope(seen_by=run_id))
        with _computed_again(database, run, progress) as again:
            progress("Comparing")
            store_aside(database, run_id, again)
        gaps = [_largest_gap(database, table, run_id) for table in result_tables(database)]
        difference, where, _ = max(gaps)
        made_with = database.value("select product_version from store.runs where run_id = ?", run_id)
    figures = sum(count for _, _, count in gaps)
    return Verification(
        run_id, difference <= tolerance, difference, where * (difference > 0), figures, made_with, product_version()
    )


@contextmanager
def _computed_again(database: Database, run: Run, progress: Progress) -> Iterator[NewRun]:
    """A setting that is newer than the run takes its preset's value."""
    text, opening_run = database.rows("select settings, opening_run from store.runs where run_id = ?", run.run_id)[0]
    if run.kind == "estimate":
        from ..estimation.command import estimation

        preset = estimate_preset(run.method)
        settings = validated(
            CombinedSettings if run.method == COMBINED else RunSettings, merged(preset, json.loads(text)), preset
        )
        with estimation(database, Quarter.parse(run.period), run.as_of, settings, progress) as again:
            yield again
        return

    from ..projection.scenario import Start, project_scenario

    preset = {
        key: value for key, value in projection_preset(run.method).items() if key not in ("editions", "scenarios")
    }
    document = merged(preset, json.loads(text))
    with scratch_folder() as folder:
        for setting, content in database.rows("select setting, content from store.files where run_id = ?", run.run_id):
            (Path(folder) / setting).write_bytes(content)
            document = overridden(document, {setting: str(Path(folder) / setting)})
        chosen = Chosen(validated(ProjectionSettings, document, preset), {}, {}, run.scenario)
        start = Start(int(run.period[:4]), opening_run, database.value("select area from staging.territory"), "")
        yield project_scenario(database, start, chosen, progress)


def _largest_gap(database: Database, table: str, run_id: int) -> tuple[float, str, int]:
    """The difference, where it is, and the number of figures. A row that only one side has counts in full."""
    sides = [f"(from store.{table} where run_id = {run_id})", f"aside_{table}"]
    if table == "pair_rates":
        sides = [
            f"(select * exclude (ages, rates), unnest(ages) as age, unnest(rates) as rate from {side})"
            for side in sides
        ]
    types = {name: type_ for name, type_, *_ in database.rows(f"describe from {sides[1]}") if name != "run_id"}
    values = [name for name, type_ in types.items() if type_ in ("DOUBLE", "BIGINT")]
    keys = ", ".join(name for name in types if name not in values)
    both = " union all ".join(
        f"select *, {sign} as sign from {side}" for sign, side in zip((1, -1), sides, strict=True)
    )
    gaps = ", ".join(f"abs(coalesce(sum(sign * {name}), 0))" for name in values) or "abs(sum(sign))"
    row = database.row(
        f"""
        select list_max(gaps), list_position(gaps, list_max(gaps)), struct_pack({keys}), sum(stored) over ()
        from (
            select {keys}, [{gaps}]::double[] as gaps, count(*) filter (where sign = 1) as stored
            from ({both}) group by all
        )
        order by 1 desc, 3 limit 1
        """
    )
    if row is None:
        return 0.0, "", 0
    gap, position, cell, count = row
    named = ", ".join(f"{name} {value}" for name, value in cell.items() if value is not None)
    column = f".{values[(position or 1) - 1]}" if values else ""
    return gap if gap == gap else float("inf"), f"{table}{column} at {named}", count * len(values)
