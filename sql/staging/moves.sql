-- One row per record that is migration, with its series and the day of the move. An ex officio removal is dated
-- uniformly between the person's previous variation and the removal (INE 2012, section 5.2.1). The draw is the MD5 of
-- the seed and the record's id, so it depends neither on row order nor on the database's version.
-- @inline
select
    rules.series,
    rules.flow,
    case
        when rules.is_ex_officio and records.previous_date is not null
            then records.previous_date + (
                ('0x' || left(md5(settings.seed || ':' || records.record_id), 8))::bigint
                * (records.event_date - records.previous_date + 1) // 4294967296
            )::integer
        else records.event_date
    end as move_date,
    rules.is_ex_officio and records.previous_date is null as is_undated,
    records.event_date,
    records.received_date,
    records.sex,
    records.birth_date,
    records.is_national,
    records.origin,
    records.destination,
    records.weight
from staging.variations as records
inner join staging.series_rules as rules
    on records.type = rules.type and records.route = rules.route and records.is_national = rules.is_national
cross join staging.settings as settings
