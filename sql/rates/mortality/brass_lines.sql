-- One row per year, area and sex of private.all_life_tables: the line that relates the logits of its survivors to the
-- territory's. A computed table is set against the territory's computed one and a loaded against a loaded, where there
-- is one: the two sources differ a little, and that would pass for every region's own difference.
-- @grain year, area, sex
-- @private
with logits as (
    select
        tables.year,
        tables.area,
        tables.sex,
        tables.age,
        tables.is_hidden,
        tables.source = 'loaded' as is_loaded,
        ln((100000 - tables.lx) / tables.lx) / 2 as logit
    from private.all_life_tables as tables
    where tables.lx > 0 and tables.lx < 100000
),

standard as (
    select
        logits.*,
        bool_or(logits.is_hidden) over (partition by logits.year) as has_both
    from logits
    inner join staging.territory as territory on logits.area = territory.area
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
    logits.year,
    logits.area,
    logits.sex,
    regr_intercept(logits.logit, standard.logit order by logits.age) as brass_alpha,
    regr_slope(logits.logit, standard.logit order by logits.age) as brass_beta
from logits
inner join standard on logits.year = standard.year and logits.sex = standard.sex and logits.age = standard.age
inner join ages on logits.area = ages.area and logits.age between ages.first_age and ages.last_age
where not logits.is_hidden and (logits.is_loaded = standard.is_loaded or not standard.has_both)
group by all
having max(standard.logit) > min(standard.logit)
