-- One row per loaded figure in force of births, deaths or migration in a week, a month or a quarter, as its file gave
-- it. Figures of different loads or levels may overlap: do not add them. rates.counted_months has one total a month.
-- @grain load_id, component, span, start_date, area, destination, sex, birthplace, nationality, first_age, last_age
-- @column span: week, month or quarter.
-- @column start_date: The period's first day.
-- @column end_date: The day after its last.
-- @column area: The area of residence; for immigration the one arrived in, and for other moves the one left.
-- @column destination: For moves between regions, the area arrived in.
-- @column sex: M or F, or empty for both. For births, it is the child's.
-- @column first_age: The first age of the group; for births, of the mother.
-- @column last_age: Its last age. 100 is 100 and over.
-- @column birthplace: `native` or `foreign`, or empty for both.
-- @column nationality: `national` or `foreign`, or empty for both.
-- @column status: final, provisional or estimated, as the file marks it; empty where it has no mark.
-- @column events: The figure.
select
    figures.load_id,
    figures.component,
    figures.span,
    figures.start_date,
    figures.end_date,
    figures.area,
    figures.destination,
    figures.sex,
    figures.first_age,
    figures.last_age,
    figures.birthplace,
    figures.nationality,
    figures.status,
    figures.value as events
from staging.counted_figures as figures
semi join staging.counted_periods as periods
    on
        figures.load_id = periods.load_id and figures.shape = periods.shape and figures.start_date = periods.start_date
        and figures.area = periods.area and figures.destination is not distinct from periods.destination
