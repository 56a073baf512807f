create schema meta;
create schema raw;
create schema store;
