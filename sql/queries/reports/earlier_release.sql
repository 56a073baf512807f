-- One row: the run that stood for a quarter before a vintage, or that stands for it now if no vintage is given.
select arg_max(run_id, vintage) as run_id
from staging.publications
where kind = 'estimate' and period = :period and territory = :territory and vintage < coalesce(:vintage, vintage + 1)
