"""Keeping the derived loads in step with the loads that they come from."""

from dataclasses import replace

from ...warehouse import loads
from ...warehouse.database import Database
from ..session import Progress
from .kinds import KINDS
from .storing import Load, stored_loads, take_frames

SOURCES = ("regions", "population", "births", "migration")
"""The kinds that a derived table can depend on."""
_MAY_DERIVE = """
    select exists (from staging.controls where kind in ('births', 'migration')) or exists (
        select kind from staging.ranked_coverage where kind in ('population', 'migration')
        group by kind, date, year, flow having count(distinct load_id) > 1
    )
"""


def refresh_derived(database: Database, changed: list[Load], progress: Progress) -> list[Load]:
    """Derive what the loads in force allow, and withdraw what no longer follows from them.

    Returns the loads that were just made or withdrawn, with notes on what they could not give, and then the new ones.
    """
    if not any(each.kind in SOURCES for each in changed):
        return changed
    current = dict(database.rows("select checksum, load_id from staging.loads where derived_from is not null"))
    if not current and not database.value(_MAY_DERIVE):
        return changed
    from .derivation import birth_rates, birthplaces, margins

    obstacles: list[tuple[list[int], str]] = []
    wanted = [each for module in (birthplaces, birth_rates, margins) for each in module.plan(database, obstacles)]
    notes = []
    for checksum in current.keys() - {each.checksum for each in wanted}:
        loads.withdraw_load(database, current[checksum], "The loads that it was derived from have changed.")
        notes.append(
            f"Load {current[checksum]}, which was derived, no longer follows from the loads, and is withdrawn."
        )
    made = []
    for each in wanted:
        if each.checksum in current:
            continue
        progress(f"Deriving {each.name}")
        kind, rows = KINDS[each.kind], each.rows(obstacles)
        if len(rows):
            take_frames(database, kind, rows.assign(source_row=range(1, len(rows) + 1)))
            source = loads.Source(each.kind, each.name, each.checksum, notes=each.notes, derived_from=each.sources)
            made += stored_loads(database, loads.append_load(database, source, kind.stored, kind.coverage))
    changed = [
        replace(
            each,
            notes=(
                *each.notes,
                *(
                    text
                    for sources, text in obstacles
                    if each.load_id == max(set(sources) & {load.load_id for load in changed}, default=None)
                ),
            ),
        )
        for each in changed
    ]
    return [*changed[:-1], replace(changed[-1], notes=(*changed[-1].notes, *sorted(notes))), *made]
