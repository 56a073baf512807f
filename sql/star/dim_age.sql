-- One row per age, with its five-year group and its broad group: under 16, 16 to 64, and 65 and over.
-- @grain age
with ages as (
    select
        numbers.age::integer as age,
        (numbers.age // 5 * 5)::integer as age_group,
        case when numbers.age < 16 then 0 when numbers.age < 65 then 16 else 65 end as broad_group
    from range(101) as numbers (age)
)

select
    age,
    case age when 1 then '1 año' when 100 then '100 y más años' else age || ' años' end as age_name_es,
    case age when 1 then '1 year' when 100 then '100 years and over' else age || ' years' end as age_name_en,
    age_group,
    if(age = 100, age_name_es, format('De {} a {} años', age_group, age_group + 4)) as age_group_name_es,
    if(age = 100, age_name_en, format('{} to {} years', age_group, age_group + 4)) as age_group_name_en,
    broad_group,
    case broad_group when 0 then 'De 0 a 15 años' when 16 then 'De 16 a 64 años' else '65 y más años' end
        as broad_group_name_es,
    case broad_group when 0 then '0 to 15 years' when 16 then '16 to 64 years' else '65 years and over' end
        as broad_group_name_en
from ages
