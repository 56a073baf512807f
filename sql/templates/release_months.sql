{#
The CTE `months`: each cohort's flows in each month of the quarters of the CTE `releases`. `base` is its stock on
1 January, and `restated` its stock on the month's first day, both as that release has them. Birthplaces are
added up; there are two at most, so a plain sum does not depend on their order.
#}
{% macro release_months() -%}
so_far as (
    select
        run_id,
        end_date,
        region,
        sex,
        {%- for name in [
            'opening', 'births', 'deaths', 'immigration', 'emigration', 'internal_in', 'internal_out', 'closing'
        ] %}
            sum({{ name }}) as {{ name }},
        {%- endfor %}
        birth_year
    from (select * from results.components union all by name select * from store.restated) as cohorts
    where run_id in (select releases.run_id from releases)
    group by all
),

months as (
    select
        releases.vintage,
        releases.run_id,
        (so_far.end_date - interval 1 month)::date as month,
        so_far.region,
        so_far.sex,
        so_far.birth_year,
        so_far.opening as base,
        coalesce(lag(so_far.closing) over dates, so_far.opening) as restated,
        {%- for flow in ['births', 'deaths', 'immigration', 'emigration', 'internal_in', 'internal_out'] %}
            so_far.{{ flow }} - coalesce(lag(so_far.{{ flow }}) over dates, 0) as {{ flow }},
        {%- endfor %}
        so_far.closing
    from so_far
    inner join releases on so_far.run_id = releases.run_id
    window dates as (partition by so_far.run_id, so_far.region, so_far.sex, so_far.birth_year order by so_far.end_date)
    qualify so_far.end_date > releases.first_month
)
{%- endmacro %}
