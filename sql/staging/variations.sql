-- One row per register record received by the as-of date, in the version known then, with the day of the move. An ex
-- officio removal is dated uniformly between the person's previous variation and the removal (INE 2012, section 5.2.1).
-- The draw is the hash of the record's id times the seed's multiplier, modulo the prime 2^31 - 1, so it depends neither
-- on row order nor on the database's version.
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
    records.type,
    records.route,
    records.nationality = context.national_country as is_national,
    records.birth_country = context.national_country as is_native,
    case
        when records.previous_date is not null and list_contains(context.ex_officio_types, records.type)
            then records.previous_date + (
                records.id_hash * context.multiplier % 2147483647
                * (records.event_date - records.previous_date + 1) // 2147483647
            )::integer
        else records.event_date
    end as move_date,
    records.previous_date is not null as has_previous_date,
    records.event_date,
    records.received_date,
    -- A month of receipt closes on the as-of date's day of the month, so that a year earlier is cut at the same day.
    macros.month_number(records.received_date) + (day(records.received_date) > context.cutoff_day)::integer
        as receipt_number,
    records.sex::varchar as sex,
    records.birth_date,
    records.nationality as nationality_country,
    records.birth_country,
    records.other_country,
    records.origin,
    records.destination,
    coalesce(records.weight, 1) as weight
from raw.variations as records
inner join staging.register_context as context on records.received_date <= context.as_of
anti join replaced on records.load_id = replaced.load_id and records.source_row = replaced.source_row
semi join staging.loads as loads on records.load_id = loads.load_id
