-- One row if the share of boys at birth is the setting's and not observed.
-- @check warning estimate
select
    null::integer as year,
    format('Births are not loaded by sex, so {} of them are taken as boys (fertility.default_male_share).', male_share)
        as message
from rates.male_share
where basis = 'default'
