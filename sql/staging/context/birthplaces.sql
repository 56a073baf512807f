-- One row per birthplace that the settings project: native and foreign, or `all`.
-- @grain birthplace
select unnest(if(by_birthplace, ['native', 'foreign'], ['all'])) as birthplace
from staging.settings
