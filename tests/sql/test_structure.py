"""Which layer may read which, and what is stated once."""

import re

from padron import sql
from padron.projector.axes import OPEN_AGE

# `ref` shows users what `staging` has cleaned, and `staging` uses its hierarchy and series, so they are one layer.
INPUTS = {"macros", "ref", "staging"}
MAY_READ = {
    "macros": {"macros"},
    "ref": INPUTS,
    "staging": INPUTS,
    "rates": INPUTS | {"rates"},
    "checks": INPUTS | {"rates"},
    "results": {"macros", "results"},
    "published": INPUTS | {"results"},
    "star": INPUTS | {"results", "published", "star"},
}


def reads(store):
    models = store.frame("select name, depends_on from meta.models")
    return dict(zip(models.name, map(set, models.depends_on), strict=True))


def test_a_layer_reads_only_what_it_may(store):
    layer = {model.name: model.path.parts[0] for model in sql.models()}
    pairs = [(name, used) for name, needs in reads(store).items() for used in needs]
    assert pairs
    assert [(name, used) for name, used in pairs if layer[used] not in MAY_READ[layer[name]]] == []


def test_the_observed_rates_do_not_depend_on_a_trends_window(store):
    needs = reads(store)

    def under(name):
        return needs[name].union(*map(under, needs[name]))

    views = ("exposures", "mortality", "life_tables", "brass_parameters", "fertility", "fertility_indicators")
    assert "workings.trend_models" in under("rates.pooled_life_tables")
    assert [view for view in views if "workings.trend_models" in under(f"rates.{view}")] == []


def test_the_open_age_is_the_projectors(store):
    assert store.value("select macros.open_age()") == OPEN_AGE


def test_a_year_starts_on_1_january(store):
    days = "select range::date as day from range(date '2011-12-01', date '2012-12-31', interval 1 day)"
    assert store.value("select macros.year_start(2012)::varchar") == "2012-01-01"
    assert store.value(f"select string_agg(day::varchar) from ({days}) where macros.is_year_start(day)") == "2012-01-01"


def test_no_view_states_the_open_age_or_the_years_first_day_itself():
    stated = rf"age\w* *(=|<=?|>=?) *{OPEN_AGE}\b|range\({OPEN_AGE + 1}\)|dayofyear\("
    assert [model.name for model in sql.models() if re.search(stated, model.sql)] == []
