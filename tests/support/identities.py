"""What every run must obey, checked in SQL on the public views."""

TOLERANCE = 1e-6
FLOWS = ["births", "deaths", "immigration", "emigration", "internal_in", "internal_out"]
AMOUNTS = {
    "population": ["population"],
    "population_total": ["population"],
    "components": ["opening", *FLOWS, "closing"],
    "components_total": ["opening", *FLOWS, "closing"],
    "events": FLOWS[1:],
    "births": ["births"],
    "internal_flows": ["migrants"],
    "foreign_flows": ["immigration", "emigration"],
    "monthly_flows": ["estimate"],
    "monthly_foreign_flows": ["immigration", "emigration"],
    "indicators": ["value"],
    "life_tables": ["qx", "ax", "ex"],
}


def largest_gap(store, keys, left, right):
    """Between two queries' sums of `amount` by `keys`. A cell that only one of them has counts in full."""
    return store.value(
        f"""
        select coalesce(max(abs(gap)), 0) from (
            select sum(amount) as gap
            from (from ({left}) union all by name select * replace (-amount as amount) from ({right}))
            group by {keys}
        )
        """
    )


def assert_accounts_close(store, run_id):
    def view(name, amount, extra=""):
        return f"select *, {amount} as amount {extra} from results.{name} where run_id = {run_id}"

    def same(keys, left, right):
        assert largest_gap(store, keys, left, right) < TOLERANCE, (left, right)

    for name, columns in AMOUNTS.items():
        sound = " and ".join(f"isfinite({column}) and {column} >= 0" for column in columns)
        assert store.value(f"select count(*) from ({view(name, 0)}) where ({sound}) is not true") == 0, name

    balance = "opening + births - deaths + immigration - emigration + internal_in - internal_out - closing"
    for name in ("components", "components_total"):
        assert store.value(f"select max(abs(amount)) from ({view(name, balance)})") < TOLERANCE

    cohort = "end_date, sex, birth_year, birthplace"
    for column in ("opening", *FLOWS[:4], "closing"):
        same(cohort, view("components", column), view("components_total", column))
    same(
        "date, sex, age, birth_year, birthplace",
        view("population", "population"),
        view("population_total", "population"),
    )
    same(cohort, view("components", "internal_in"), view("components", "internal_out"))

    same(f"region, {cohort}", view("population", "population", ", date as end_date"), view("components", "closing"))
    for column in FLOWS[1:]:
        same(f"region, {cohort}", view("events", column), view("components", column))
    place = "end_date, region, sex"
    same(place, view("births", "births"), view("components", "births"))
    same(place, view("internal_flows", "migrants", ", origin as region"), view("components", "internal_out"))
    same(place, view("internal_flows", "migrants", ", destination as region"), view("components", "internal_in"))


def assert_estimate_closes(store, run_id):
    """The accounts, and that the year's foreign flows are the sums of the monthly estimates at each date."""
    assert_accounts_close(store, run_id)
    run = f"where run_id = {run_id}"
    dates = f"inner join (select distinct end_date from results.components_total {run}) on month < end_date"
    for flow in ("immigration", "emigration"):
        by_cohort = f"select *, {flow} as amount from results.components {run}"
        by_nationality = f"select *, {flow} as amount from results.foreign_flows {run}"
        by_month = f"select *, {flow} as amount from results.monthly_foreign_flows {dates} {run}"
        by_series = f"select *, estimate as amount from results.monthly_flows {dates} {run} and flow = '{flow}'"
        assert largest_gap(store, "end_date, region, sex", by_cohort, by_nationality) < TOLERANCE
        assert largest_gap(store, "end_date, sex, nationality", by_nationality, by_month) < TOLERANCE
        assert largest_gap(store, "end_date", by_cohort, by_series) < TOLERANCE
