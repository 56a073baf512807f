"""What is built on a combined estimate: releases, projections, backtests, the summary and the report."""

import pandas as pd
import pytest
from counted import by_month, total, until
from padron import pipeline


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


@pytest.mark.slow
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
