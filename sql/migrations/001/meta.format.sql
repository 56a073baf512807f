-- One row per format version that this file has been through. The highest is its format.
create table meta.format (
    version integer not null,
    product_version varchar not null,
    applied_at timestamp not null
);
