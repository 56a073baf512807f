"""What every run must obey, checked in SQL on the public views."""

from functools import wraps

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
    "events_total": FLOWS[1:],
    "births_total": ["births"],
    "life_tables": ["qx", "ax", "ex"],
}
BY_PERIOD = ("population", "population_total", "components", "components_total")


def on_open_store(check):
    @wraps(check)
    def held(store, *arguments):
        with store.held_open():
            check(store, *arguments)

    return held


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


@on_open_store
def assert_accounts_close(store, run_id):
    first_date = f"(select min(end_date) from results.components_total where run_id = {run_id})"
    last_date = "'9999-01-01'"

    def view(name, amount, extra=""):
        periods = {"population": "date", "population_total": "date"}.get(name, "end_date")
        within = f"and {periods} between {first_date} and {last_date}" if name in BY_PERIOD else ""
        return f"select *, {amount} as amount {extra} from results.{name} where run_id = {run_id} {within}"

    def same(keys, left, right):
        assert largest_gap(store, keys, left, right) < TOLERANCE, (left, right)

    for name, columns in AMOUNTS.items():
        sound = " and ".join(f"isfinite({column}) and {column} >= 0" for column in columns)
        assert store.value(f"select count(*) from ({view(name, 0)}) where ({sound}) is not true") == 0, name

    signed = "isfinite(value) and (value >= 0 or indicator like '%growth%' or indicator like '%migration%')"
    assert store.value(f"select count(*) from ({view('indicators', 0)}) where ({signed}) is not true") == 0

    balance = "opening + births - deaths + immigration - emigration + internal_in - internal_out - closing"
    for name in ("components", "components_total"):
        assert store.value(f"select coalesce(max(abs(amount)), 0) from ({view(name, balance)})") < TOLERANCE

    national = "end_date, sex, birth_year, birthplace"
    same(national, view("population_total", "population", ", date as end_date"), view("components_total", "closing"))
    for column in FLOWS[1:]:
        same(national, view("events_total", column), view("components_total", column))
    same("end_date, sex", view("births_total", "births"), view("components_total", "births"))

    # From here on, only the periods that have regions.
    last_date = f"(select max(end_date) from results.components where run_id = {run_id})"
    cohort = national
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


@on_open_store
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


@on_open_store
def assert_projection_closes(store, run_id):
    """The accounts, and that every year opens with the stock of its 1 January."""
    assert_accounts_close(store, run_id)
    for suffix, keys in (("", "region, "), ("_total", "")):
        run = f"results.components{suffix} where run_id = {run_id}"
        stocks = (
            f"select * replace (greatest(birth_year, year(date) - 100) as birth_year), population as amount "
            f"from results.population{suffix} where run_id = {run_id} and date in (select start_date from {run})"
        )
        opening = f"select *, start_date as date, opening as amount from {run}"
        assert largest_gap(store, f"date, {keys} sex, birth_year, birthplace", stocks, opening) < TOLERANCE
