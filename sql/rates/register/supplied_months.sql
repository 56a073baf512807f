-- One row per series and month that an estimator other than the official rule has estimated. A run that uses one
-- hands it these rows, and otherwise there are none.
-- @grain series, month_number
-- @private
select
    null::varchar as series,
    null::integer as month_number,
    null::varchar as method,
    null::double as estimate
where false
