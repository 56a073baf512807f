-- One row if the share of boys at birth is the setting's and not observed.
-- @check warning
select
    null::integer as year,
    format(
        'Births are not loaded by sex, so {} of them are taken as boys (fertility.default_male_share).',
        share.male_share
    ) as message
from rates.male_share as share
where share.basis = 'default' and 'male_share' in (select windows.model from rates.trend_windows as windows)
