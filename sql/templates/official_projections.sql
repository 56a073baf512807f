{# The rows of a view of `results` in the current edition of each published projection. #}
{% macro of_official_projections(view) -%}
select
    releases.vintage,
    releases.method,
    releases.scenario,
    releases.territory,
    figures.*
from results.{{ view }} as figures
inner join staging.official_projections as releases on figures.run_id = releases.run_id
{%- endmacro %}
