-- One row: the SQL files that the views were built from, and the settings that they use by default.
create table meta.build (
    fingerprint varchar not null,
    default_settings varchar not null
);
