-- One row per run whose figures the facts hold.
-- @grain run_id
-- @column kind: estimate or projection.
-- @column method: The preset that the run started from, such as ine-2012.
-- @column reason: Why it revised an earlier publication; empty if it did not.
select
    runs.run_id,
    {%- for language, estimate, projection, letter in [
        ('es', 'Estimación', 'Proyección', 'T'), ('en', 'Estimate', 'Projection', 'Q')
    ] %}
        case runs.kind
            when 'estimate' then '{{ estimate }} ' || replace(runs.period, 'Q', '{{ letter }}')
            else format(
                '{{ projection }} {} {}, {}, {}',
                runs.territory, runs.period, runs.method, coalesce(labels.name_{{ language }}, runs.scenario)
            )
        end || if(runs.status = 'official', '', format(' ({})', runs.run_id)) as run_name_{{ language }},
    {%- endfor %}
    runs.kind,
    runs.method,
    runs.period,
    runs.territory,
    runs.scenario,
    coalesce(labels.name_es, runs.scenario) as scenario_name_es,
    coalesce(labels.name_en, runs.scenario) as scenario_name_en,
    runs.status,
    runs.vintage,
    runs.published_at,
    runs.reason,
    runs.as_of,
    runs.is_synthetic,
    runs.product_version,
    runs.result_hash
from workings.shared_runs as runs
left join staging.labels as labels on labels.subject = 'scenario' and runs.scenario = labels.code
