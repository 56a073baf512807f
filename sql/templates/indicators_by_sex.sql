{# The indicators of the shared `runs` that meet a condition, with each sex in a column. #}
{% macro indicators_by_sex(condition) -%}
select
    figures.run_id,
    figures.year,
    figures.area,
    figures.indicator,
    max(figures.value) filter (where figures.sex = 'all') as value,
    max(figures.value) filter (where figures.sex = 'M') as value_men,
    max(figures.value) filter (where figures.sex = 'F') as value_women
from results.indicators as figures
semi join workings.shared_runs as runs on figures.run_id = runs.run_id and {{ condition }}
group by all
{%- endmacro %}
