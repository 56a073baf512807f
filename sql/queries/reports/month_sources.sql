-- One row per component and month of a combined estimate, in the order of the accounts.
select * from results.sources
where run_id = :run_id
order by list_position(['births', 'deaths', 'immigration', 'emigration', 'internal'], component), month
