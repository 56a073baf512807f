-- One row per finest region and sex: the Brass line of its pooled life table on the territory's (Eustat 2017). A small
-- region has its lender's.
-- @grain region, sex
-- @column basis: pooled; or territory, where the region's deaths fit no line.
{% from "rates/mortality/brass_parameters.sql" import brass_lines -%}
with lines as (
    {{ brass_lines("rates.pooled_life_tables", "workings.pooled_computed_life_tables", "sex") }}
)

select
    regions.region,
    sexes.sex,
    coalesce(lines.brass_alpha, 0) as brass_alpha,
    coalesce(lines.brass_beta, 1) as brass_beta,
    if(lines.area is null, 'territory', 'pooled') as basis
from rates.lenders as regions
cross join (values ('M'), ('F')) as sexes (sex)
left join lines on regions.life_table_lender = lines.area and sexes.sex = lines.sex and lines.brass_beta > 0
where 'regional_pattern' in (select windows.model from rates.trend_windows as windows)
