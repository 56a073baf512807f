"""When the combined estimate is chosen, and the registers, tables and territories that it runs on."""

import identities
import land
import pandas as pd
import pytest
from counted import assert_combined_closes, by_month, sources, total, until
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.settings.overrides import method_settings, parse_assignments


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


@pytest.mark.slow
def test_a_single_region_needs_no_moves_between_regions(new_store):
    alone = land.generate([("T", None)], {"T": 50_000})
    store = new_store().load(**until(alone, 2011, 2010))
    run = store.estimate("2012Q1")
    assert_combined_closes(store, run)
    assert "internal" not in sources(store, run).index


@pytest.mark.slow
def test_migration_with_no_birthplace_is_split_so_that_the_foreign_born_change_as_they_did(new_store, details, tables):
    own = until(details, 2011, 2010) | {"migration": tables["migration"].query("year <= 2010")}
    store = new_store().load(**own)
    run = store.estimate("2011Q4", settings={"migration.persistence": 1})
    stocks = details["population"].query("birthplace == 'foreign'").groupby("date").population.sum()
    change = total(store, run, "closing - opening", "birthplace = 'foreign'")
    assert change == pytest.approx(stocks["2011-01-01"] - stocks["2010-01-01"], abs=100)
    assert sum("foreign-born change as in 2010" in warning for warning in run.warnings) == 2


def test_a_setting_of_the_other_method_names_it(public):
    with pytest.raises(PadronError, match=r"fertility.window_years belongs to the method ine-2012"):
        public.estimate("2011Q1", settings={"fertility.window_years": 5})
    with pytest.raises(PadronError, match="It must be ine-2012 or combined"):
        public.estimate("2011Q1", method="best")
