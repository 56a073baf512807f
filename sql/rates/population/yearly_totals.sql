-- One row per year and finest region with a loaded stock or table: its totals. A figure is empty in a year whose table
-- is not loaded by region. For a part of the loaded territory, moves to and from the rest count as abroad.
-- @grain year, region
-- @column population: The loaded stock on 1 January.
with finest as (
    select region from staging.regions
    where is_finest
),

tables as (
    select * from staging.sources
    where span = 'year' or span = 'date' and macros.is_year_start(period)
),

-- Each table is added up before it is joined, which is several times faster.
vital as (
    select
        'population' as kind,
        load_id,
        year(date) as year,
        null as month,
        region,
        sum(macros.fixed(population)) as amount
    from raw.population
    where macros.is_year_start(date)
    group by all
    {%- for kind in ['births', 'deaths'] %}
        union all
        select
            '{{ kind }}' as kind,
            load_id,
            year,
            month,
            region,
            sum(macros.fixed({{ kind }})) as amount
        from raw.{{ kind }}
        group by all
    {%- endfor %}
),

pairs as (
    select
        load_id,
        year,
        origin,
        destination,
        sum(macros.fixed(migrants)) as amount
    from raw.migration
    where origin != destination
    group by all
),

moves as (
    select
        pairs.*,
        pairs.origin in (select finest.region from finest) as is_from_inside,
        pairs.destination in (select finest.region from finest) as is_to_inside
    from pairs
    semi join tables
        on
            pairs.load_id = tables.load_id and pairs.year = tables.year
            and tables.region = if(pairs.origin = 'abroad', pairs.destination, pairs.origin)
            and tables.kind = case 'abroad'
                when pairs.origin then 'immigration' when pairs.destination then 'emigration' else 'internal'
            end
),

amounts as (
    select
        vital.kind,
        vital.year,
        vital.region,
        vital.amount
    from vital
    semi join tables
        on
            vital.kind = tables.kind and vital.load_id = tables.load_id and vital.year = tables.year
            and vital.region = tables.region and vital.month is not distinct from tables.month
    union all
    select
        unnest([
            if(is_to_inside, 'internal_out', 'emigration'), if(is_from_inside, 'internal_in', 'immigration')
        ]) as kind,
        year,
        unnest([origin, destination]) as region,
        amount
    from moves
),

{% set figures = ['population', 'births', 'deaths', 'immigration', 'emigration', 'internal_in', 'internal_out'] -%}
totals as (
    select
        amounts.year::integer as year,
        {%- for name in figures %}
            macros.unfixed(sum(if(amounts.kind = '{{ name }}', amounts.amount, null))) as {{ name }},
        {%- endfor %}
        amounts.region
    from amounts
    semi join finest on amounts.region = finest.region
    group by all
)

select
    year,
    region,
    {%- for name in figures[1:] %}
        if(count({{ name }}) over years > 0, coalesce({{ name }}, 0), null) as {{ name }},
    {%- endfor %}
    population
from totals
window years as (partition by year)
