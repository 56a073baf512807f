"""Which earlier loads have counted events of the same periods and regions as a new one."""

from dataclasses import dataclass

from ...projector.axes import OPEN_AGE
from ...warehouse.database import Database
from .precedence import FLOW

_OVERLAPS = f"""
    with events as (
        select
            load_id, span, start_date, end_date, if(kind = 'migration', {FLOW}, kind) as component,
            coalesce(region, nullif(origin, 'abroad'), destination) as region,
            [
                sex is null, last_age - first_age = {OPEN_AGE}, birthplace is null, nationality is null,
                origin != 'abroad' and destination in (select region from staging.regions where is_finest)
            ] as detail
        from raw.counted_events semi join staging.loads using (load_id)
        where kind = $2
    ),
    blocks as materialized (
        select distinct events.*, areas from events inner join staging.regions using (region)
    ),
    own as (from blocks where load_id = $1),
    earlier as (from blocks where load_id < $1),
    same as (
        select earlier.load_id, count(distinct own.start_date) as periods
        from own inner join earlier on (own.component, own.span, own.start_date, own.region, own.detail)
            is not distinct from (earlier.component, earlier.span, earlier.start_date, earlier.region, earlier.detail)
        group by all
    ),
    own_periods as (
        select component, start_date, end_date, list(distinct region) as regions, flatten(list(areas)) as areas
        from own group by all
    ),
    earlier_periods as (
        select load_id, component, start_date, end_date, list(distinct region) as regions, flatten(list(areas)) as areas
        from earlier group by all
    ),
    shared as (
        select theirs.load_id, count(distinct ours.start_date) as periods
        from own_periods as ours inner join earlier_periods as theirs
            on ours.component = theirs.component and ours.start_date < theirs.end_date
            and theirs.start_date < ours.end_date
        where list_has_any(ours.regions, theirs.areas) or list_has_any(theirs.regions, ours.areas)
        group by all
    )
    select load_id, file_name, coalesce(same.periods, shared.periods), same.periods is not null
    from shared left join same using (load_id) inner join raw.loads using (load_id)
    order by load_id
"""


@dataclass(frozen=True)
class Overlap:
    load_id: int
    file_name: str
    periods: int
    """How many of the new load's weeks, months or quarters it has figures in."""
    has_same_detail: bool
    """Whether it has those very periods and regions, split by the same columns."""

    @property
    def note(self) -> str:
        how = "at the same detail, in" if self.has_same_detail else "at another detail or by other periods, in"
        return f"{self.periods:,} of its period(s) are counted already, {how} {self.file_name} (load {self.load_id})."


def overlaps(database: Database, load_id: int, kind: str) -> list[Overlap]:
    return [Overlap(*row) for row in database.rows(_OVERLAPS, load_id, kind)]
