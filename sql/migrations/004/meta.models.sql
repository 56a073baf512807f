-- What each view itself reads besides other views, and the columns of those views that it may use.
alter table meta.models add column tables varchar[];
alter table meta.models add column variables varchar[];
alter table meta.models add column used_columns varchar[];
