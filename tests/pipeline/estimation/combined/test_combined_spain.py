"""The combined estimate on Spain's public tables, against INE's final figures and counts."""

import shutil

import pandas as pd
import pytest
import spain_today as today
from counted import assert_combined_closes, sources, total
from manual import blocks, run_page
from padron import pipeline

pytestmark = pytest.mark.spain


@pytest.fixture(scope="module")
def tables_2025(spain_tables):
    return today.up_to_2025(spain_tables())


@pytest.fixture(scope="module")
def public(tables_2025, tmp_path_factory):
    return today.with_months(tables_2025.copy(tmp_path_factory.mktemp("public")))


@pytest.mark.slow
def test_todays_quarter_needs_no_option(public, tmp_path):
    store = public.copy(tmp_path)
    run = store.estimate("2026Q3")
    assert_combined_closes(store, run)
    counted = today.monthly("deaths").query("month >= '2026'").deaths.sum()
    assert 1 - total(store, run, "deaths") / counted == pytest.approx(0.007, abs=0.002)
    assert sources(store, run).is_provisional["deaths"].tolist() == [False] * 12 + [True] * 9
    assert [
        each for each in run.warnings if all(f"{year} (+" in each for year in (2020, 2021, 2022)) and "2023" not in each
    ]
    assert (
        store.value(
            "select count(distinct area) from results.area_intervals where lower < estimate and estimate < upper"
        )
        == 72
    )
    assert "provisional" in pipeline.report(run.run_id, db=store.path).read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_quarters_of_2023_and_2024_are_near_ines_final_ones(public, tmp_path):
    store = public.copy(tmp_path)
    for quarter in today.QUARTERS:
        store.estimate(quarter)
    ends = today.quarter_ends(store)
    assert ends.period.nunique() == 8
    assert today.gaps(ends, "period").abs().mean() <= 0.001
    assert today.gaps(ends[ends.birthplace == "foreign"], "period").abs().mean() <= 0.01
    provinces = today.gaps(today.year_end_provinces(store), "period", "region").abs()
    assert len(provinces) == 104
    assert provinces.groupby("period").mean().max() <= 0.0025


@pytest.mark.slow
def test_the_first_half_of_2020_has_the_deaths_of_the_weekly_file(tables_2025, tmp_path):
    store, path = tables_2025.copy(tmp_path), today.DATA / "vital_by_date/weekly_deaths_2019_2021.csv.gz"
    pipeline.load("deaths", path, db=store.path)
    run = store.estimate("2020Q2")
    assert_combined_closes(store, run)
    weeks = pd.read_csv(path, dtype={"region": str}).query("'2020SM01' <= week <= '2020SM27'")
    # The first week begins on 30 December, and the last on 29 June.
    counted = (
        (weeks.deaths * weeks.week.map({"2020SM01": 5 / 7, "2020SM27": 2 / 7}).fillna(1)).groupby(weeks.region).sum()
    )
    ours = (
        store.frame(
            "select region, sum(deaths) as deaths from results.components where end_date = '2020-07-01' group by all"
        )
        .set_index("region")
        .deaths
    )
    assert ours.sum() == pytest.approx(counted.sum(), rel=0.01)
    assert (ours / counted - 1).abs().max(skipna=False) <= 0.02
    assert not any("incomplete" in warning for warning in run.warnings)


@pytest.mark.slow
def test_deaths_of_2024_are_forecast_from_the_months_to_2023(tables_2025, tmp_path):
    store, months = tables_2025.copy(tmp_path), today.monthly("deaths")
    run = store.load(deaths=months.query("month < '2024'")).estimate("2024Q4")
    deaths = sources(store, run).loc["deaths"]
    assert set(deaths.source) == {"forecast"}
    assert deaths.events.sum() == pytest.approx(months.query("'2024' <= month < '2025'").deaths.sum(), rel=0.03)
    assert deaths.events["2024-01"] > deaths.events["2024-06"]


@pytest.mark.slow
def test_the_intervals_of_fifteen_fourth_quarters_cover_as_they_should(public, tmp_path):
    errors = today.fourth_quarters(public.copy(tmp_path))
    assert errors.year.nunique() == 15
    assert errors.groupby("breakdown").is_held.mean().between(0.65, 0.95).all()


@pytest.mark.slow
def test_ines_projection_starts_from_the_current_year(public, tmp_path):
    store = public.copy(tmp_path)
    run = store.estimate("2026Q4")
    projection = pipeline.project("ine-2022", from_run=run.run_id, db=store.path)
    opening = (
        f"select sum(population) from results.population where run_id = {projection.run_id} and date = '2027-01-01'"
    )
    assert store.value(opening) == pytest.approx(total(store, run, "closing"))


@pytest.mark.slow
def test_the_manuals_commands(tmp_path):
    (tmp_path / "statistics").mkdir()
    for kind in ("population", "births", "deaths", "migration"):
        shutil.copy(today.DATA / f"spain_2025/{kind}.parquet", "statistics")
    for kind in ("births", "deaths"):
        today.monthly(kind).to_csv(f"monthly_{kind}.csv", index=False)
    (tmp_path / "totals.csv").write_text(blocks("csv", "docs/combined.md")[0], encoding="utf-8")
    run_page("docs/combined.md")
    held = "select sum(population) from results.population where run_id = 2 and date = '2026-08-01'"
    assert pipeline.sql(held).iloc[0, 0] == pytest.approx(49_800_000, abs=60_000)
