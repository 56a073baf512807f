-- One row per register record received by the as-of date, in the version known then, with its route.
-- @inline
with replaced as (
    select
        replaced.load_id,
        replaced.source_row
    from raw.replaced_variations as replaced
    inner join staging.loads as loads on replaced.replaced_by = loads.load_id
    inner join staging.context as context on replaced.replaced_on <= context.as_of
)

select
    records.record_id,
    records.type,
    records.event_date,
    records.received_date,
    records.previous_date,
    records.sex,
    records.birth_date,
    records.nationality = (select national_country from staging.settings) as is_national,  -- noqa: RF02
    records.origin,
    records.destination,
    coalesce(records.weight, 1) as weight,
    macros.route(records.origin, records.destination) as route
from raw.variations as records
anti join replaced on records.load_id = replaced.load_id and records.source_row = replaced.source_row
where
    records.received_date <= (select as_of from staging.context)  -- noqa: RF02
    and records.load_id <= coalesce(getvariable('last_load')::integer, records.load_id)
