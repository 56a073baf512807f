"""The combined estimate: its choice as the default, its bridge, its territory, and its place among the releases."""

import identities
import land
import pandas as pd
import pytest
from counted import assert_combined_closes, by_month, sources, total, until
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.settings.overrides import method_settings, parse_assignments


@pytest.fixture(scope="module")
def _public(new_store, details):
    return new_store().load(**until(details, 2011, 2010))


@pytest.fixture
def public(_public, tmp_path):
    """The small territory by birthplace, with its stocks to 1 January 2011, its tables to 2010, and no register."""
    return _public.copy(tmp_path)


def test_it_is_the_default_with_no_register_and_its_accounts_close(public, details):
    run = public.estimate("2011Q3")
    assert run.method == "combined"
    assert_combined_closes(public, run)
    identities.assert_estimate_closes(public, run.run_id)
    assert set(sources(public, run).source) == {"forecast"}
    assert set(public.frame("select birthplace from results.population").birthplace) == {"native", "foreign"}
    assert ["flat" in warning for warning in run.warnings] == [True]
    for kind in ("births", "deaths"):
        assert total(public, run, kind) == pytest.approx(
            details[kind].query("year == 2011")[kind].sum() * 273 / 365, rel=0.04
        )
    assert pipeline.verify(run.run_id, tolerance=0, db=public.path).is_reproduced


def test_a_register_makes_the_official_method_the_default_even_once_withdrawn(public, details):
    (load,) = pipeline.load("variations", public.write("variations", details["variations"]), db=public.path)
    assert public.estimate("2011Q1").method == "ine-2012"
    pipeline.withdraw(load.load_id, reason="A test", db=public.path)
    with pytest.raises(PadronError, match=r"(?s)No migration records.*--method combined"):
        public.estimate("2011Q1")
    assert public.estimate("2011Q1", method="combined").method == "combined"


def test_a_register_that_has_ended_is_refused_though_late_records_still_come(public, details):
    old = details["variations"].query("event_date < '2009-01-01'")
    late = land.records(
        *(
            {"event_date": "2008-05-01", "received_date": day, "destination": "A"}
            for day in pd.date_range("2010-01-01", "2011-04-01", freq="10D")
        )
    )
    late = late.assign(
        record_id=late.record_id + 10**7,
        **{name: pd.to_datetime(late[name]) for name in ("event_date", "birth_date", "previous_date")},
    )
    public.load(variations=pd.concat([old, late]))
    with pytest.raises(PadronError, match=r"(?s)so it has ended.*--method combined"):
        public.estimate("2011Q1")
    run = public.estimate("2011Q1", method="combined")
    assert set(sources(public, run).source) == {"forecast"}
    assert any("register is not used for 2011" in warning for warning in run.warnings)


def test_the_register_gives_the_official_estimates_migration_and_counts_come_before_it(loaded):
    arrivals = pd.DataFrame({"month": ["2012-02"], "origin": "abroad", "destination": "T", "migrants": 777})
    run = loaded.load(migration=arrivals).estimate("2012Q3", method="combined")
    assert_combined_closes(loaded, run)
    months = loaded.frame(
        "pivot (select run_id, flow, month, estimate from results.monthly_flows) on run_id using sum(estimate)"
    )
    is_counted = (months.flow == "immigration") & (months.month == "2012-02-01")
    assert months["2"][is_counted].tolist() == [pytest.approx(777)]
    assert months["2"][~is_counted].tolist() == pytest.approx(months["1"][~is_counted].tolist(), abs=0.5)
    assert sources(loaded, run).source.value_counts().to_dict() == {"register": 26, "forecast": 18, "counted": 1}
    by_region = loaded.frame(
        "pivot (from results.components where end_date = '2012-10-01') on run_id "
        "using sum(emigration) group by region, sex"
    )
    assert by_region["2"].tolist() == pytest.approx(by_region["1"].tolist(), rel=0.02)


def test_a_register_that_stops_gives_its_whole_months_and_the_forecast_the_rest(store_with, tables):
    store = store_with(variations=tables["variations"].query("received_date <= '2012-05-20'"))
    run = store.estimate("2012Q3", method="combined")
    assert sources(store, run).source["immigration"].tolist() == ["register"] * 4 + ["forecast"] * 5
    assert any("no month after 2012-04" in warning for warning in run.warnings)


def test_it_bridges_two_years_and_says_so(public):
    run, year_end = public.estimate("2013Q2"), public.estimate("2012Q4")
    assert_combined_closes(public, run)
    assert any("1 January 2011, so the run bridges 2 year(s)" in warning for warning in run.warnings)
    assert len(sources(public, run)) == 5 * 30
    assert total(public, run, "opening") == pytest.approx(total(public, year_end, "closing"), abs=1e-6)
    with pytest.raises(PadronError, match=r"latest yearly table of \w+ is of 2010.*max_lag_years"):
        public.estimate("2016Q1")


def test_a_bridged_year_takes_its_table_and_months_give_it_their_season(public, details):
    own = {kind: details[kind].query("year == 2011") for kind in ("births", "deaths", "migration")}
    months = by_month(details["deaths"], "deaths", [2011])
    run = public.load(**own).load(deaths=months.assign(deaths=1.02 * months.deaths)).estimate("2012Q1")
    found = sources(public, run)
    assert set(found.query("month < '2012'").source) == {"table"}
    # The table is met last and by age, and each age has a slightly different course through the year.
    assert found.events["deaths"][:12].tolist() == pytest.approx(months.deaths.tolist(), rel=0.01)
    moves = own["migration"].groupby(["origin", "destination"]).migrants.sum()
    stock = details["population"].query("date == '2011-01-01' and region == 'B'").population.sum()
    change = sum(sign * own[kind].query("region == 'B'")[kind].sum() for kind, sign in (("births", 1), ("deaths", -1)))
    expected = stock + change + moves[:, "B"].sum() - moves["B"].sum()
    assert total(public, run, "opening", "region = 'B'") == pytest.approx(expected, abs=1)


def test_stocks_that_are_later_than_the_tables_give_migration_its_level(public, details):
    stock = details["population"].query("date == '2011-01-01'")
    grown = stock.assign(date="2012-01-01", population=stock.population * stock.region.map({"A": 1.04, "B": 1, "C": 1}))
    run = public.load(population=grown).estimate("2012Q4", settings={"migration.persistence": 1})
    assert_combined_closes(public, run)
    growth = {
        code: total(public, run, "closing", f"region = '{code}'") / total(public, run, "opening", f"region = '{code}'")
        for code in "AB"
    }
    assert growth == pytest.approx({"A": 1.04, "B": 1}, abs=0.002)
    said = " ".join(run.warnings)
    assert "tables of migration end in 2010" in said
    assert "yearly births end in 2010" in said


def test_a_code_that_reads_as_a_number_names_a_territory():
    assert method_settings("combined", None, parse_assignments(["territory=28"])).territory == "28"


@pytest.mark.slow
def test_later_data_and_the_order_of_rows_change_nothing(new_store, public, details):
    months = by_month(details["deaths"], "deaths", [2009, 2010, 2011, 2012])
    known = public.load(deaths=months.query("year < 2011 or year == 2011 and month <= 6")).estimate("2011Q2")
    shuffled = {kind: rows.sample(frac=1, random_state=1) for kind, rows in until(details, 2013, 2012).items()}
    later = new_store().load(**shuffled).load(deaths=months.sample(frac=1, random_state=1))
    again = later.estimate("2011Q2")
    assert (again.result_hash, again.warnings) == (known.result_hash, known.warnings)


@pytest.mark.slow
def test_a_territory_has_its_part_of_the_whole_with_the_rest_as_abroad(public, details):
    public.load(deaths=by_month(details["deaths"], "deaths", [2010, 2011]))
    whole, north = public.estimate("2011Q2"), public.estimate("2011Q2", settings={"territory": "N"})
    assert_combined_closes(public, north)
    for column in ("closing", "deaths"):
        assert total(public, north, column) == pytest.approx(
            total(public, whole, column, "region in ('A', 'B')"), abs=0.01
        )
    from_south = total(public, whole, "migrants", "origin = 'C'", "internal_flows")
    assert total(public, north, "immigration") == pytest.approx(
        total(public, whole, "immigration", "region != 'C'") + from_south, abs=0.01
    )
    areas = public.frame(f"select distinct area from results.area_intervals where run_id = {north.run_id}").area
    assert sorted(areas) == ["A", "B", "N"]
    assert "Region N had" in pipeline.report(north.run_id, db=public.path).read_text(encoding="utf-8")
    assert set(sources(public, north).source["deaths"]) == {"shared"}
    pipeline.publish(whole.run_id, db=public.path)
    assert "nothing is revised" in pipeline.report(north.run_id, db=public.path).read_text(encoding="utf-8")
    with pytest.raises(PadronError, match="published series is of T, and run 3 is of N"):
        pipeline.publish(public.estimate("2011Q3", settings={"territory": "N"}).run_id, db=public.path)


@pytest.mark.slow
def test_a_territory_runs_when_only_its_own_regions_are_loaded(new_store, tables):
    own = {
        kind: rows.query("region != 'C'") if kind in ("population", "births", "deaths") else rows
        for kind, rows in until(tables, 2011, 2010).items()
    }
    store = new_store().load(**own)
    with pytest.raises(PadronError, match="--set territory=CODE"):
        store.estimate("2011Q4")
    run = store.estimate("2011Q4", settings={"territory": "N"})
    assert_combined_closes(store, run)
    arrivals = tables["migration"].query("year == 2010 and origin in ('abroad', 'C') and destination in ('A', 'B')")
    assert total(store, run, "immigration") == pytest.approx(arrivals.migrants.sum(), rel=0.05)
    moves = tables["migration"].query("year == 2011")
    bridged = store.load(migration=moves).estimate("2012Q1", settings={"territory": "N"})
    departures = moves.query("origin in ('A', 'B') and destination in ('abroad', 'C')").migrants.sum()
    assert sources(store, bridged).events["emigration"][:12].sum() == pytest.approx(departures)


@pytest.mark.slow
def test_it_is_held_to_known_totals_only_when_asked(public):
    free = public.estimate("2012Q3")
    known = pd.DataFrame({"date": "2012-08-01", "region": ["T", "N"]})
    figures = [
        total(public, free, "closing", f"end_date = '2012-08-01' and {where}") for where in ("true", "region != 'C'")
    ]
    known["population"] = [round(figures[0]) + 3000, round(figures[1]) - 500]
    public.load(population=known)
    assert public.estimate("2012Q3").result_hash == free.result_hash
    run = public.estimate("2012Q3", settings={"hold_to_totals": True})
    assert_combined_closes(public, run)
    held = [
        total(public, run, "closing", f"end_date = '2012-08-01' and {where}") for where in ("true", "region != 'C'")
    ]
    assert held == pytest.approx(known.population.tolist(), abs=1e-3)
    assert total(public, run, "deaths") == pytest.approx(total(public, free, "deaths"))
    # The gap arose over nineteen months, twelve of them before this year.
    assert total(public, run, "opening") - total(public, free, "opening") == pytest.approx(3000 * 12 / 19, rel=0.05)
    assert sources(public, run).is_adjusted["immigration"].tolist() == [True] * 19 + [False] * 2
    widths = public.frame(
        f"pivot (select date, area, upper - lower as width from results.area_intervals "
        f"where run_id = {run.run_id}) on area using max(width) order by date"
    )
    assert widths["T"][0] == widths["N"][0] == 0 < min(widths["A"][0], widths["T"][1])
    assert pipeline.verify(run.run_id, db=public.path).is_reproduced


def test_a_whole_stock_in_the_bridge_is_met_in_every_region(public, details):
    stock = details["population"].query("date == '2011-01-01'")
    public.load(population=stock.assign(date="2011-10-01", population=stock.population * 1.02))
    run = public.estimate("2012Q1")
    assert_combined_closes(public, run)
    events = sources(public, run).events
    since = sum(
        sign * events[name]["2011-10":"2011-12"].sum()
        for name, sign in [("births", 1), ("deaths", -1), ("immigration", 1), ("emigration", -1)]
    )
    assert total(public, run, "opening") - since == pytest.approx(1.02 * stock.population.sum(), abs=1)


@pytest.mark.parametrize(
    ("rows", "message"), [(0, "no figure of the population is loaded"), (1, "too far to hold it to")]
)
def test_totals_that_are_absent_or_in_thousands_are_refused(public, rows, message):
    if rows:
        public.load(population=pd.DataFrame({"date": ["2011-07-01"], "region": "T", "population": 650}))
    before = public.contents()
    with pytest.raises(PadronError, match=message):
        public.estimate("2011Q3", settings={"hold_to_totals": True})
    assert public.contents() == before


def test_a_latest_stock_with_no_birthplace_is_met_and_split_from_the_one_before(public, tables):
    stock = tables["population"].query("date == '2012-01-01'")
    run = public.load(population=stock).estimate("2012Q1")
    assert_combined_closes(public, run)
    opening = public.frame(
        "select region, sex, 2011 - birth_year as age, sum(opening) as opening, count(*) as birthplaces "
        "from results.components where end_date = '2012-04-01' and age between 0 and 98 group by all"
    ).merge(stock)
    assert len(opening) == 3 * 2 * 99
    assert (opening.opening - opening.population).abs().max() < 1e-6
    assert set(opening.birthplaces) == {2}
    assert not any("bridges" in warning for warning in run.warnings)


@pytest.mark.slow
def test_published_quarters_close_by_birthplace_and_open_the_next_year(public, details):
    for quarter in ("2011Q3", "2011Q4", "2012Q1"):
        done = pipeline.quarter(quarter, db=public.path)
        pipeline.publish(done.run.run_id, db=public.path)
    assert not pipeline.quarter("2012Q1", db=public.path).is_new
    assert public.value("select opening_run from results.runs where period = '2012Q1'") == 2
    assert not any("bridges" in warning for warning in done.run.warnings)
    gap = "opening + births - deaths + immigration - emigration + internal_in - internal_out - closing"
    assert public.value(f"select max(abs({gap})) from published.accounts") < 1e-6
    assert public.value("select max(abs(late_adjustment) + abs(base_adjustment)) from published.accounts") < 1e-6
    months = public.frame("select sum(deaths) as deaths from published.accounts group by month order by month").deaths
    assert months.tolist() == pytest.approx(
        public.frame("from published.sources where component = 'deaths' order by month").events.tolist()
    )
    assert pipeline.verify(done.run.run_id, db=public.path).is_reproduced
    rounded = pipeline.whole_persons(done.run.run_id, db=public.path)
    assert rounded.groupby("date").population.sum().iloc[-1] == pytest.approx(total(public, done.run, "closing"), abs=1)
    assert pipeline.export(done.run.run_id, "figures.xlsx", db=public.path).files


def test_a_projection_by_birthplace_starts_from_a_bridged_quarter(public):
    run = public.estimate("2012Q4")
    settings = {"years": 16, "regional_years": 1}
    projection = pipeline.project("ine-2022", from_run=run.run_id, settings=settings, db=public.path)
    opening = public.value(
        f"select sum(population) from results.population where run_id = {projection.run_id} "
        "and date = '2013-01-01' and birthplace = 'foreign'"
    )
    assert opening == pytest.approx(total(public, run, "closing", "birthplace = 'foreign'"))


@pytest.mark.slow
def test_a_projections_nowcast_comes_from_the_same_sources(public):
    quarters = pd.DataFrame({"period": ["2011T1", "2011T2"], "origin": "abroad", "destination": "T", "migrants": 1500})
    public.load(migration=quarters)
    estimate = public.estimate("2011Q4", as_of="2011-10-31")
    settings = {
        "immigration.foreign.nowcast": "combined",
        "immigration.stages.register_month": 10,
        "years": 16,
        "regional_years": 0,
    }
    run = pipeline.project("ine-2022", settings=settings, db=public.path)
    first_year = total(
        public, run, "immigration", "birthplace = 'foreign' and end_date = '2012-01-01'", "components_total"
    )
    assert first_year == pytest.approx(total(public, estimate, "immigration", "birthplace = 'foreign'"))
    assert pipeline.verify(run.run_id, db=public.path).is_reproduced


@pytest.mark.slow
def test_a_backtest_replays_the_quarters_whose_end_is_known(new_store, tables):
    store = new_store().load(**until(tables, 2013, 2012))
    store.load(population=pd.DataFrame({"date": ["2012-07-01"], "region": "T", "population": 700_000}))
    done = pipeline.backtest("2011Q4", "2012Q4", db=store.path)
    assert done.periods == ("2011Q4", "2012Q2", "2012Q4")
    run = store.estimate("2012Q4")
    scored = store.frame(
        "from results.backtest_errors where (variant, replayed, quantity) = ('base', '2012Q4', 'population')"
    ).set_index("category")
    own = store.frame("from results.area_intervals where date = '2013-01-01'").set_index("area")
    assert scored.loc["all", "estimate"] == pytest.approx(total(store, run, "closing"))
    assert scored.loc[["all", "A"], "upper"].tolist() == pytest.approx(own.loc[["T", "A"], "upper"].tolist())
    assert (
        scored.loc["A", "actual"]
        == tables["population"].query("date == '2013-01-01' and region == 'A'").population.sum()
    )
    assert "combined" in pipeline.backtest_report(done.backtest_id, "scores.html", lang="es", db=store.path).read_text(
        encoding="utf-8"
    )


@pytest.mark.slow
def test_one_stock_and_one_year_of_national_tables_are_enough(new_store, tables):
    def national(kind, keys):
        return (
            tables[kind].query("year == 2010").groupby(["year", *keys], as_index=False)[kind].sum().assign(region="T")
        )

    moves = tables["migration"].query("year == 2010")
    store = new_store().load(
        regions=tables["regions"],
        population=tables["population"].query("date == '2011-01-01'"),
        births=national("births", ["mother_age"]),
        deaths=national("deaths", ["sex", "age"]),
    )
    with pytest.raises(PadronError, match=r"Nothing gives the arrivals from abroad of 2011-01.*padron load migration"):
        store.estimate("2011Q4")
    assert [each.severity for each in pipeline.check("2011Q4", db=store.path)] == ["error"]
    run = store.load(migration=moves).estimate("2011Q4")
    assert_combined_closes(store, run)
    assert total(store, run, "deaths") == pytest.approx(tables["deaths"].query("year == 2011").deaths.sum(), rel=0.05)
    said = " ".join(run.warnings)
    assert all(
        words in said
        for words in ("no intervals", "deaths are not loaded by region", "not loaded by sex", "latest level")
    )
    assert {each.message for each in pipeline.check("2011Q4", db=store.path)} == set(run.warnings)
    assert "provisional" in pipeline.report(run.run_id, db=store.path).read_text(encoding="utf-8")


def test_a_single_region_needs_no_moves_between_regions(new_store):
    alone = land.generate([("T", None)], {"T": 50_000})
    store = new_store().load(**until(alone, 2011, 2010))
    run = store.estimate("2012Q1")
    assert_combined_closes(store, run)
    assert "internal" not in sources(store, run).index


def test_migration_with_no_birthplace_is_split_so_that_the_foreign_born_change_as_they_did(new_store, details, tables):
    own = until(details, 2011, 2010) | {"migration": tables["migration"].query("year <= 2010")}
    store = new_store().load(**own)
    run = store.estimate("2011Q4", settings={"migration.persistence": 1})
    stocks = details["population"].query("birthplace == 'foreign'").groupby("date").population.sum()
    change = total(store, run, "closing - opening", "birthplace = 'foreign'")
    assert change == pytest.approx(stocks["2011-01-01"] - stocks["2010-01-01"], abs=100)
    assert sum("foreign-born change as in 2010" in warning for warning in run.warnings) == 2


@pytest.mark.slow
def test_the_summary_and_report_lead_with_the_changes_and_name_the_sources(public, details, padron):
    months = by_month(details["deaths"], "deaths", [2010, 2011, 2012])
    public.load(
        deaths=months.assign(status=months.year.map({2012: "provisional"}).fillna("final")).query(
            "year < 2012 or month < 5"
        )
    )
    earlier = public.estimate("2011Q2")
    shown = padron("estimate", "2012Q2", "--db", public.path).stdout
    lines = [" ".join(line.split()) for line in shown.splitlines()]
    for start in (
        "deaths counted Jan 2011-Dec 2011",
        "deaths counted, provisional Jan 2012-Apr 2012",
        "deaths forecast May 2012-Jun 2012",
    ):
        assert any(line.startswith(start) for line in lines), start
    run = pipeline.runs(db=public.path)[-1]
    now, page = total(public, run, "closing"), pipeline.report(run.run_id, db=public.path).read_text(encoding="utf-8")
    quarter = now - total(public, public.estimate("2012Q1"), "closing")
    assert f"The figure is provisional. In the quarter the population rose by {quarter:,.0f} " in page
    assert f"twelve months it rose by {now - total(public, earlier, 'closing'):,.0f} " in page
    spanish = pipeline.report(run.run_id, lang="es", db=public.path).read_text(encoding="utf-8")
    assert "Contabilizado, provisional" in spanish
    assert 'lang="en"' not in spanish


def test_a_setting_of_the_other_method_names_it(public):
    with pytest.raises(PadronError, match=r"fertility.window_years belongs to the method ine-2012"):
        public.estimate("2011Q1", settings={"fertility.window_years": 5})
    with pytest.raises(PadronError, match="It must be ine-2012 or combined"):
        public.estimate("2011Q1", method="best")
