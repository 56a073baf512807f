"""Counted events for the small territory, and what a combined run made of them."""

import numpy as np
import pandas as pd
from identities import TOLERANCE, assert_accounts_close, largest_gap

WINTER = 1 + 0.25 * np.cos(2 * np.pi * np.arange(12) / 12)
"""A season with its peak in January."""


def by_month(table, kind, years, season=WINTER, keys=()):
    """A yearly table's totals, spread over the months by their days times the season."""
    totals = table[table.year.isin(years)].groupby(["year", *keys], as_index=False)[kind].sum()
    rows = totals.merge(pd.DataFrame({"month": range(1, 13), "weight": season}), how="cross")
    weight = rows.pop("weight") * pd.to_datetime(rows[["year", "month"]].assign(day=1)).dt.days_in_month
    rows[kind] = rows[kind] * weight / weight.groupby([rows[key] for key in ("year", *keys)]).transform("sum")
    return rows


def until(tables, stock, events):
    """Without the register, with the stocks up to 1 January of one year and the yearly tables up to another."""
    kept = {kind: tables[kind][tables[kind].year <= events] for kind in ("births", "deaths", "migration")}
    population = tables["population"]
    return {"regions": tables["regions"], "population": population[population.date <= f"{stock}-01-01"], **kept}


def sources(store, run):
    """Indexed by component and by month, like `2012-03`."""
    rows = store.frame(
        f"select * replace (strftime(month, '%Y-%m') as month) from results.sources where run_id = {run.run_id}"
    )
    return rows.set_index(["component", "month"]).sort_index()


def total(store, run, column, where="true", view="components"):
    """At the run's last date, unless `where` names one."""
    last = (
        "true"
        if "end_date" in where
        else f"end_date = (select max(end_date) from results.components where run_id = {run.run_id})"
    )
    return store.value(
        f"select coalesce(sum({column}), 0) from results.{view} where run_id = {run.run_id} and {where} and {last}"
    )


def assert_combined_closes(store, run):
    """The accounts, and that each date's events are the sums of its months'."""
    assert_accounts_close(store, run.run_id)
    own = f"where run_id = {run.run_id}"
    dates = f"inner join (select distinct start_date, end_date from results.components {own}) "
    dates += "on month >= start_date and month < end_date"
    for component in ("births", "deaths", "immigration", "emigration", "internal"):
        by_cohort = f"select *, {component.replace('internal', 'internal_out')} as amount from results.components {own}"
        months = f"select *, events as amount from results.sources {dates} {own} and component = '{component}'"
        assert largest_gap(store, "end_date", by_cohort, months) < TOLERANCE, component
