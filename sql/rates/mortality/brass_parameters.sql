-- One row per year, area and sex: the line that relates the logits of its survivors to the territory's
-- (INE 2012, section 3.2). An area whose survivors give fewer than two logits has no row.
-- @grain year, area, sex
{% from "rates/mortality/life_tables.sql" import life_tables -%}
{#
The lines of the life `tables`, which area and the `keys` identify. A computed table is set against the territory's
computed one, from `computed`, and a loaded against a loaded, where there is one: the two sources differ a little, and
that would pass for every region's own difference.
-#}
{% macro brass_lines(tables, computed, keys) -%}
with shown as (
    select * from {{ tables }}
),

replaced as (
    select computed.*
    from {{ computed }} as computed
    semi join staging.territory using (area)
    semi join (select * from shown where source = 'loaded') as loaded using (area, {{ keys }}, age)
),

hidden as (
    {{ life_tables("replaced", "area, " ~ keys) }}
),

survivors as (
    select *, false as is_hidden from shown
    union all by name
    select *, true as is_hidden from hidden
),

logits as (
    select
        area,
        {{ keys }},
        age,
        is_hidden,
        source = 'loaded' as is_loaded,
        ln((100000 - lx) / lx) / 2 as logit
    from survivors
    where lx > 0 and lx < 100000
),

standard as (
    select
        *,
        bool_or(is_hidden) over (partition by {{ keys }}) as has_both
    from logits
    semi join staging.territory using (area)
),

ages as (
    select
        regions.region as area,
        settings.brass_first_age as first_age,
        coalesce(
            settings.brass_last_age_in[regions.region],
            settings.brass_last_age_in[regions.name],
            settings.brass_last_age
        ) as last_age
    from ref.regions as regions
    cross join staging.settings as settings
)

select
    logits.area,
    {{ keys }},
    regr_intercept(logits.logit, standard.logit order by logits.age) as brass_alpha,
    regr_slope(logits.logit, standard.logit order by logits.age) as brass_beta
from logits
inner join standard using ({{ keys }}, age)
inner join ages on logits.area = ages.area and logits.age between ages.first_age and ages.last_age
where not logits.is_hidden and (logits.is_loaded = standard.is_loaded or not standard.has_both)
group by all
having max(standard.logit) > min(standard.logit)
{%- endmacro -%}

with lines as (
    {{ brass_lines("rates.life_tables", "workings.computed_life_tables", "year, sex") }}
)

select
    year,
    area,
    sex,
    brass_alpha,
    brass_beta
from lines
