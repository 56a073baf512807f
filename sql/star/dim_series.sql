-- One row per series of the register.
-- @grain series
select
    flows.series,
    coalesce(max(labels.name_es), flows.series) as series_name_es,
    coalesce(max(labels.name_en), flows.series) as series_name_en
from store.monthly_flows as flows
semi join workings.shared_runs as runs on flows.run_id = runs.run_id
left join staging.labels as labels on labels.subject = 'series' and flows.series = labels.code
group by flows.series
