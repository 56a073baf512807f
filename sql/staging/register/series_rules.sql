-- One row per type, route and nationality of record that a series counts.
-- @grain type, route, is_national
with routes as (
    select
        * exclude (routes),
        unnest(routes) as route
    from ref.series
)

select
    routes.type,
    routes.route,
    nationalities.nationality = 'national' as is_national,
    routes.series,
    routes.flow,
    routes.is_ex_officio
from routes
inner join (values ('national'), ('foreign')) as nationalities (nationality)
    on routes.nationality in (nationalities.nationality, 'any')
