"""The combined estimate bridges from the latest stock, and meets later stocks and known totals."""

import pandas as pd
import pytest
from counted import assert_combined_closes, by_month, sources, total
from padron import pipeline
from padron.pipeline import PadronError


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


@pytest.mark.slow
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
@pytest.mark.slow
def test_totals_that_are_absent_or_in_thousands_are_refused(public, rows, message):
    if rows:
        public.load(population=pd.DataFrame({"date": ["2011-07-01"], "region": "T", "population": 650}))
    before = public.contents()
    with pytest.raises(PadronError, match=message):
        public.estimate("2011Q3", settings={"hold_to_totals": True})
    assert public.contents() == before


@pytest.mark.slow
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
