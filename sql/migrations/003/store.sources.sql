-- One row per month and component of an estimate: where its figure came from.
create table store.sources (
    run_id integer not null,
    month date not null,
    component varchar not null,
    source varchar not null,
    is_provisional boolean not null,
    is_adjusted boolean not null,
    counted_share double not null,
    events double not null
);
