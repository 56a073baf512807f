-- One row per scenario that stands beside a projection, itself first. An official run stands with its edition's
-- official scenarios, and another with the latest from the same data.
with seen as (
    select
        run_id,
        list(load_id order by load_id) as loads
    from store.loads
    group by run_id
),

runs as (
    select
        runs.*,
        coalesce(publications.is_current, false) as is_official,
        seen.loads
    from results.runs as runs
    left join staging.publications as publications on runs.run_id = publications.run_id
    left join seen on runs.run_id = seen.run_id
)

select
    other.run_id,
    other.scenario,
    other.settings
from runs as own
inner join runs as other using (kind, method, territory)
where
    own.run_id = :run_id and left(own.period, 4) = left(other.period, 4)
    and case
        when other.run_id = own.run_id then true
        when other.scenario = own.scenario then false
        when own.is_official then other.is_official
        else
            other.loads = own.loads and other.period = own.period
            and other.opening_run is not distinct from own.opening_run
    end
qualify other.run_id = max(other.run_id) over (partition by other.scenario)
order by other.run_id != own.run_id, other.run_id
