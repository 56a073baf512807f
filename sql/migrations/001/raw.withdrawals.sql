-- One row per load that is no longer in force.
create table raw.withdrawals (
    load_id integer not null,
    withdrawn_at timestamp not null,
    reason varchar not null
);
