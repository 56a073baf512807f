-- One row per loaded figure of births, deaths or migration in a week, a month or a quarter, at the detail of its file.
-- `end_date` is the day after the period. A column that does not split the figure is empty, and all ages are 0 to 100.
-- Non-residents have the region `abroad`. `status` is final, provisional or estimated, and empty where it is not given.
create table raw.counted_events (
    load_id integer not null,
    kind varchar not null,
    source_row integer not null,
    span varchar not null,
    start_date date not null,
    end_date date not null,
    region varchar,
    origin varchar,
    destination varchar,
    sex varchar,
    first_age integer not null,
    last_age integer not null,
    birthplace varchar,
    nationality varchar,
    status varchar,
    value double not null
);

-- Format 2 kept months in three tables, which stay as they are.
insert into raw.counted_events by name
with months as (
    select
        * exclude (births, mother_age, mother_birthplace),
        'births' as kind,
        mother_age as first_age,
        mother_age as last_age,
        mother_birthplace as birthplace,
        births as value
    from raw.births
    union all by name
    select
        * exclude (deaths, age),
        'deaths' as kind,
        age as first_age,
        age as last_age,
        deaths as value
    from raw.deaths
    union all by name
    select * from raw.controls
    where measure = 'count' and kind in ('births', 'deaths')
)

select
    load_id,
    kind,
    min(source_row) as source_row,
    'month' as span,
    make_date(year, month, 1) as start_date,
    (make_date(year, month, 1) + interval 1 month)::date as end_date,
    region,
    sex,
    first_age,
    last_age,
    birthplace,
    sum(value order by source_row, value) as value
from months
where month is not null
group by all;
