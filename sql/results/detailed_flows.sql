-- One row per part of a fourth quarter's yearly migration, by flow, ends, sex, age, birth year and countries. Several
-- parts may have the same of all these.
-- @grain none
-- @inline
-- @private
select
    moves.run_id,
    moves.year,
    moves.flow,
    moves.origin,
    moves.destination,
    moves.sex,
    moves.year - moves.birth_year - halves.is_younger as age,
    moves.birth_year,
    moves.nationality,
    patterns.nationality_country,
    nationalities.country_group as nationality_group,
    patterns.birth_country,
    birthplaces.country_group as birth_group,
    patterns.other_country,
    partners.country_group as other_group,
    patterns.is_imputed,
    moves.migrants * patterns.share
    * if(halves.is_younger = 1, moves.younger_share, 1 - moves.younger_share) as migrants
from store.detailed_moves as moves
inner join store.detailed_patterns as patterns on moves.run_id = patterns.run_id and moves.pattern = patterns.pattern
left join store.countries as nationalities
    on patterns.run_id = nationalities.run_id and patterns.nationality_country = nationalities.country
left join store.countries as birthplaces
    on patterns.run_id = birthplaces.run_id and patterns.birth_country = birthplaces.country
left join store.countries as partners
    on patterns.run_id = partners.run_id and patterns.other_country = partners.country
cross join (values (0), (1)) as halves (is_younger)
where halves.is_younger = 0 or moves.younger_share > 0
