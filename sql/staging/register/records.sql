-- One row per loaded register record, in the version known on the as-of date.
-- @grain load_id, source_row
-- @inline
with replaced as (
    select
        replaced.load_id,
        replaced.source_row
    from raw.replaced_variations as replaced
    inner join staging.register_loads as loads on replaced.replaced_by = loads.load_id and loads.is_in_force
    inner join staging.context as context on replaced.replaced_on <= context.as_of
),

-- This is usually empty, and then costs the scan nothing.
unseen as (
    select load_id from staging.register_loads
    where kind = 'variations' and not is_in_force
)

select records.*
from raw.variations as records
anti join replaced on records.load_id = replaced.load_id and records.source_row = replaced.source_row
anti join unseen on records.load_id = unseen.load_id
