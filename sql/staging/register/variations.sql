-- One row per register record received by the as-of date, with the day of the move. An ex officio removal is dated
-- uniformly between the person's previous variation and the removal (INE 2012, section 5.2.1). The draw is the hash of
-- the record's id times the seed's multiplier, modulo the prime 2^31 - 1, so it depends neither on row order nor on
-- the database. The id itself is left out, so rows may be alike.
-- @grain none
-- @inline
with dated as (
    select
        records.*,
        context.open_age,
        records.nationality = context.national_country as is_national,
        records.birth_country = context.national_country as is_native,
        case
            when records.previous_date is not null and list_contains(context.ex_officio_types, records.type)
                then records.previous_date + (
                    (records.id_hash * context.multiplier % 2147483647)
                    * (date_diff('day', records.previous_date, records.event_date) + 1) // 2147483647
                )::integer
            else records.event_date
        end as move_date,
        -- A month of receipt closes on the as-of date's day of the month, so a year earlier is cut at the same day.
        macros.month_number(records.received_date) + (day(records.received_date) > context.cutoff_day)::integer
            as receipt_number
    from staging.records as records
    inner join staging.register_context as context on records.received_date <= context.as_of
)

select
    type,
    route,
    is_national,
    is_native,
    previous_date,
    move_date,
    macros.month_number(move_date) as month_number,
    event_date,
    received_date,
    receipt_number,
    sex::varchar as sex,
    birth_date,
    least(
        year(move_date) - year(birth_date)
        - (month(move_date) * 100 + day(move_date) < month(birth_date) * 100 + day(birth_date))::integer,
        open_age
    )::integer as age,
    nationality as nationality_country,
    birth_country,
    other_country,
    origin,
    destination,
    coalesce(weight, 1) as weight
from dated
