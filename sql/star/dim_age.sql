-- One row per age, with its five-year group and its broad group: under 16, 16 to 64, and 65 and over.
-- @grain age
with ages as (
    select
        numbers.age::integer as age,
        (numbers.age // 5 * 5)::integer as age_group,
        case when numbers.age < 16 then 0 when numbers.age < 65 then 16 else 65 end as broad_group
    from range(macros.open_age() + 1) as numbers (age)
)

select
    age,
    age || case age when 1 then ' año' when macros.open_age() then ' y más años' else ' años' end as age_name_es,
    age || case age when 1 then ' year' when macros.open_age() then ' years and over' else ' years' end as age_name_en,
    age_group,
    if(age = macros.open_age(), age_name_es, format('De {} a {} años', age_group, age_group + 4)) as age_group_name_es,
    if(age = macros.open_age(), age_name_en, format('{} to {} years', age_group, age_group + 4)) as age_group_name_en,
    broad_group,
    case broad_group when 0 then 'De 0 a 15 años' when 16 then 'De 16 a 64 años' else '65 y más años' end
        as broad_group_name_es,
    case broad_group when 0 then '0 to 15 years' when 16 then '16 to 64 years' else '65 years and over' end
        as broad_group_name_en
from ages
