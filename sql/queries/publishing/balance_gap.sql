-- One row: the most by which a cohort of the run misses its balance.
select max(abs(opening + births - deaths + immigration - emigration + internal_in - internal_out - closing)) as gap
from store.components
where run_id = :run_id
