-- One row per schedule that rests on too few events for its trend, and takes a mean or the territory's instead.
-- @check warning
with fallbacks as (
    select
        'fertility timing of region' as schedule,
        region as cell,
        basis
    from rates.regional_fertility_trend
    union
    select
        'mortality of region' as schedule,
        region as cell,
        basis
    from rates.brass_trend
    union
    select
        'mortality of region' as schedule,
        region as cell,
        basis
    from rates.pooled_brass_parameters
    union
    select
        'mortality of the territory''s' as schedule,
        if(sex = 'M', 'men', 'women') || ' at some ages' as cell,
        basis
    from rates.mortality_fit
)

select
    null::integer as year,
    format(
        'The {} {} rests on too few events for a trend, and takes {}.',
        schedule, macros.listed(cell), if(basis = 'mean', 'the window''s mean', 'the territory''s')
    ) as message
from fallbacks
where basis in ('mean', 'territory')
group by schedule, basis
