-- One row per small region whose own rates a run has no use for, and so does not compute. Outside a run there are none.
-- @grain area
-- @private
select
    region as area,
    life_table_lender = region as has_life_table
from rates.lenders
where lender != region and not macros.is_wanted('small_areas')
