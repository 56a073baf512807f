-- One row per year, area and sex: the line that relates the logits of its survivors to the territory's
-- (INE 2012, section 3.2). An area whose survivors give fewer than two logits has no row.
with logits as (
    select
        tables.year,
        tables.area,
        tables.sex,
        tables.age,
        ln((100000 - tables.lx) / tables.lx) / 2 as logit
    from rates.life_tables as tables
    where tables.lx > 0 and tables.lx < 100000
),

standard as (
    select logits.*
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
group by all
having max(standard.logit) > min(standard.logit)
