-- One row per view or macro that the product built, in dependency order.
create table meta.models (
    position integer not null,
    name varchar not null,
    definition varchar not null,
    depends_on varchar[] not null,
    is_inline boolean not null,
    severity varchar,
    scope varchar
);
