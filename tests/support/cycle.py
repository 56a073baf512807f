"""Eight quarters, estimated and published in turn, and what the published series must then obey."""

from identities import FLOWS, TOLERANCE, largest_gap, on_open_store
from padron import pipeline

QUARTERS = [f"{year}Q{number}" for year in (2011, 2012) for number in (1, 2, 3, 4)]
VIEWS = ["population", "population_total", "components", "accounts", "monthly_flows", "indicators", "foreign_flows"]


def fingerprints(store, views=VIEWS, **variables):
    """Of each view's rows in each vintage."""
    parts = [
        f"select '{view}', vintage, sum(hash(figures)) from published.{view} as figures group by all" for view in views
    ]
    return {
        (view, vintage): digest
        for view, vintage, digest in store.frame(" union all ".join(parts), **variables).to_numpy()
    }


def publish_in_turn(store):
    """No row of an earlier release may change."""
    known = {}
    for quarter in QUARTERS:
        pipeline.publish(store.estimate(quarter).run_id, db=store.path)
        now = fingerprints(store)
        assert known.items() < now.items()
        known = now
    return store


@on_open_store
def assert_published_accounts_close(store):
    balance = "opening + births - deaths + immigration - emigration + internal_in - internal_out"
    gap = f"select max(abs({balance} + late_adjustment + base_adjustment - closing)) from published.accounts"
    assert store.value(gap) < TOLERANCE
    assert store.value(f"select min(least({', '.join(FLOWS)})) from published.accounts") > -TOLERANCE

    stocks = "select date, region, sex, birth_year, population as amount from published.population"
    closing = "select (month + interval 1 month)::date as date, *, closing as amount from published.accounts"
    assert largest_gap(store, "date, region, sex", stocks, closing) < TOLERANCE
    opening = "select month as date, *, opening as amount from published.accounts qualify month > min(month) over ()"
    assert largest_gap(store, "date, region, sex", f"{stocks} qualify date < max(date) over ()", opening) < TOLERANCE
    for flow in ("immigration", "emigration"):
        monthly = f"select month, estimate as amount from published.monthly_flows where flow = '{flow}'"
        assert (
            largest_gap(store, "month", monthly, f"select month, {flow} as amount from published.accounts") < TOLERANCE
        )


@on_open_store
def assert_detail_adds_up(store, run_id):
    year = f"run_id = {run_id} and month(end_date) = 1"
    for flow in ("immigration", "emigration"):
        detail = f"""
            select *, migrants as amount from results.detailed_foreign_flows where run_id = {run_id} and flow = '{flow}'
        """
        for view, keys in (("events", "region, sex, age, birth_year"), ("foreign_flows", "region, sex, nationality")):
            assert (
                largest_gap(store, keys, detail, f"select *, {flow} as amount from results.{view} where {year}")
                < TOLERANCE
            )
    moves = (
        f"select *, origin as region, migrants as amount from results.detailed_internal_flows where run_id = {run_id}"
    )
    pairs = f"select *, migrants as amount from results.internal_flows where {year}"
    assert largest_gap(store, "origin, destination, sex", moves, pairs) < TOLERANCE
    leaving = f"select *, internal_out as amount from results.events where {year}"
    assert largest_gap(store, "region, sex, age, birth_year", moves, leaving) < TOLERANCE
