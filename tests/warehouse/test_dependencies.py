"""Kept rows are sound only if a view's SQL shows all that it depends on."""

import re
from dataclasses import fields, replace

import pytest
from padron import sql
from padron.pipeline.session import connect
from padron.warehouse import dependencies, switches
from padron.warehouse.digests import content_of
from padron.warehouse.scope import Scope

MODELS = {model.name: model for model in sql.models()}


@pytest.fixture(scope="module")
def database(new_store):
    with connect(new_store().path, "read") as database:
        yield database


def test_the_variables_of_the_views_are_the_fields_of_the_scope(database):
    definitions = dependencies.stored_definitions(database).values()
    assert {name for each in definitions for name in each.variables} == {field.name for field in fields(Scope)}
    assert [name for name, model in MODELS.items() if re.search(r"(?i)getvariable(?!\('\w+'\))", model.sql)] == []


def test_no_view_has_an_input_that_its_sql_does_not_name():
    hidden = r"(?i)\b(now|today|random|uuid\w*|query\w*|read_\w+|current_setting|getenv)\s*\(|\bcurrent_(date|time)"
    assert [name for name, model in MODELS.items() if re.search(hidden, model.sql)] == []


def test_a_view_needs_no_column_but_those_that_it_is_said_to_use(database):
    """Each is bound against copies of its inputs that have only those columns."""
    definitions = dependencies.stored_definitions(database)
    columns = {}
    for name, column, type_ in database.rows(
        "select schema_name || '.' || table_name, column_name, data_type from duckdb_columns() order by column_index"
    ):
        columns.setdefault(name, {})[column] = type_
    narrowed = 0
    for name, model in dependencies.under(
        definitions, [name for name in MODELS if name.startswith(("rates.", "checks."))]
    ).items():
        if name.startswith("macros."):
            continue
        text = model.definition
        for view in set(model.depends_on) & columns.keys():
            used = [f'null::{type_} as "{each}"' for each, type_ in columns[view].items() if each in model.used_columns]
            narrowed += len(used) < len(columns[view])
            database.execute(
                f"create or replace temp view {view.split('.')[1]}_{view[0]} as select {', '.join(used) or 1}"
            )
            text = re.sub(rf"\b{re.escape(view)}\b(?=\s|\)|$)", f"{view.split('.')[1]}_{view[0]}", text)
        assert [row[0] for row in database.rows(f"describe {text}")] == list(columns[name]), name
    assert narrowed > 100


@pytest.mark.parametrize(
    ("text", "returned", "used"),
    [
        ("select a from staging.settings", ["a"], ["a"]),
        ("select * exclude (b) from staging.settings", ["a", "c"], ["a", "b", "c"]),
        ("with s as (select * from staging.settings) select c + 1 as d from s", ["d"], ["c"]),
        ("select greatest(*columns(*)) as d from staging.settings", ["d"], ["a", "b", "c"]),
    ],
)
def test_a_column_is_used_if_it_is_named_returned_or_matched(text, returned, used):
    model = replace(MODELS["rates.mortality"], sql=text)
    columns = {"staging.settings": ["a", "b", "c"], model.name: returned}
    assert dependencies.derive(model, dependencies.references(model), columns).used_columns == used


def test_a_switch_follows_the_variables_of_the_views_and_macros_under_it(database):
    definitions = dependencies.stored_definitions(database)
    assert re.findall(r"getvariable\('(\w+)'", switches.switch("ref.series", definitions)) == ["settings"]
    assert {"splits", "territory", "vintage"} < set(
        re.findall(r"'(\w+)'", switches.switch("rates.mortality", definitions))
    )


def test_a_digest_follows_the_rows_and_not_their_order(database):
    def of(rows):
        database.execute(f"create or replace temp table sample as from (values {rows}) as sample (key, value)")
        return content_of(database, "sample").digest

    assert of("('a', 1.5), ('b', 2.5)") == of("('b', 2.5), ('a', 1.5)")
    different = [
        "('a', 1.5), ('b', 2.5)",
        "('a', 2.5), ('b', 1.5)",
        "('a', 1.5), ('b', 2.5), ('b', 2.5), ('b', 2.5)",
        "('a', 1.5), ('b', null)",
        "('a', 1.5), ('b', 0.0)",
        "('a', 1.5e0), ('b', 2.5e0)",
        "('a', 1.5e0), ('b', nextafter(2.5e0, 3))",
        "('a', [1]), ('b', [])",
        "('a', [1]), ('b', null)",
        "('a', 1.5)",
        "('a', 2.5)",
    ]
    assert len(set(map(of, different))) == len(different)
