-- One row: the settings in force, as JSON. They are those of the variable `settings`, else of the latest run,
-- laid over the defaults.
-- @grain single
with latest as (
    select arg_max(settings, run_id) as settings
    from store.runs
)

select
    json_merge_patch(
        build.default_settings, coalesce(getvariable('settings')::varchar, latest.settings, '{}')
    ) as document
from meta.build as build
cross join latest
