-- Where a register record comes from and goes to, in the terms of a series' routes.
create macro macros.route(origin, destination) as
case
    when origin is null then 'no_origin'
    when destination is null then 'no_destination'
    when origin = 'abroad' then 'from_abroad'
    when destination = 'abroad' then 'to_abroad'
    when origin = destination then 'within_region'
    else 'between_regions'
end
