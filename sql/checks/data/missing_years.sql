-- One row per year missing between the first and the last that are loaded of a kind.
-- @check warning
with loaded as (
    select distinct
        kind,
        year
    from staging.sources
    where span = 'year' or span = 'date' and macros.is_year_start(period)
),

spans as (
    select
        kind,
        unnest(generate_series(min(year), max(year))) as year
    from loaded
    group by kind
)

select
    spans.year,
    format(
        'There is no {} for {}{}, though earlier and later years are loaded.',
        if(spans.kind = 'population', 'population', spans.kind || ' data'),
        if(spans.kind = 'population', '1 January ', ''), spans.year
    ) as message
from spans
anti join loaded on spans.kind = loaded.kind and spans.year = loaded.year
