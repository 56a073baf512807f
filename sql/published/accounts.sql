-- One row per published month, finest region, sex and birth year: from one official stock to the next.
-- closing = opening + births - deaths + immigration - emigration + internal_in - internal_out + late_adjustment
-- + base_adjustment.
-- @grain month, region, sex, birth_year
-- @column opening: The official stock on the month's first day.
-- @column closing: The official stock on the next month's first day.
-- @column births: The size at birth of those born in the month.
{%- set flows = ['births', 'deaths', 'immigration', 'emigration', 'internal_in', 'internal_out'] %}
with releases as (
    select
        *,
        lag(run_id) over (order by period) as previous_run
    from staging.official_estimates
),

{{ release_months() }},

seams as (
    select
        months.*,
        months.month = releases.first_month and releases.previous_run is not null as is_seam
    from months
    inner join releases on months.run_id = releases.run_id
),

-- At a seam between releases, the month opens with the earlier one's stock, and the adjustments lead to the later's.
terms as (
    select
        * exclude (base, restated, is_seam),
        if(is_seam, 0, restated) as opening,
        if(is_seam, restated - base, 0) as late_adjustment,
        if(is_seam, base, 0) as base_adjustment
    from seams
    union all by name
    select
        releases.vintage,
        releases.run_id,
        releases.first_month as month,
        earlier.region,
        earlier.sex,
        greatest(earlier.birth_year, year(releases.first_month) - macros.open_age())::integer as birth_year,
        earlier.closing as opening,
        if(macros.is_year_start(releases.first_month), 0, earlier.opening - earlier.closing) as late_adjustment,
        -if(macros.is_year_start(releases.first_month), earlier.closing, earlier.opening) as base_adjustment
    from results.components as earlier
    inner join releases on earlier.run_id = releases.previous_run and earlier.end_date = releases.first_month
)

select
    vintage,
    run_id,
    month,
    region,
    sex,
    birth_year,
    {%- for name in ['opening'] + flows + ['late_adjustment', 'base_adjustment'] %}
        coalesce(macros.exact_sum({{ name }}), 0) as {{ name }},
    {%- endfor %}
    coalesce(macros.exact_sum(closing), 0) as closing
from terms
group by all
