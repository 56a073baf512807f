-- One row per year, area and sex: the line that relates the logits of its survivors to the territory's
-- (INE 2012, section 3.2). An area whose survivors give fewer than two logits has no row.
-- @grain year, area, sex
-- @inline
select * from private.brass_lines
where year > 0
