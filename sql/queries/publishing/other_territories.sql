-- One row per published estimate of another territory than the run's, where the settings of either chose theirs. Two
-- runs of the whole territory are one series even if its code has changed.
select
    published.territory as published_territory,
    own.territory
from staging.publications as published
inner join store.runs as earlier on published.run_id = earlier.run_id
inner join results.runs as own on published.territory != own.territory
where
    published.kind = 'estimate' and own.run_id = :run_id
    and concat(own.settings ->> 'territory', earlier.settings ->> 'territory') != ''
