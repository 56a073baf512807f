"""Files as INE and Eurostat hand them out, each with a figure that its publisher gives."""

import pandas as pd
import pytest
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.reading.vocabulary.countries import country_code
from python_calamine import CalamineWorkbook
from reference import SHARED

pytestmark = pytest.mark.spain
EXPORTS = SHARED / "data/ine_exports"


def test_population_with_overlapping_open_ages(read):
    found = read("population", EXPORTS / "10256_population.tsv")
    assert found.by("date")[pd.Timestamp("2022-07-01")] == pytest.approx(47_615_034, abs=0.5)
    assert found.rows.dropna(subset="derivation").eval("age >= 85 and date.dt.year <= 1980").all()


def test_population_in_pc_axis_adds_up_to_its_totals(read):
    found = read("population", EXPORTS / "9663_population.px")
    assert "3,584 total(s) match their parts." in found.notes
    assert found.by("date")[pd.Timestamp("2018-07-01")] == pytest.approx(46_733_037.985, abs=0.01)


def test_a_projection_gives_its_opening_stock_and_other_years_on_request(read):
    path = EXPORTS / "36643_projected_population.json"
    assert read("population", path).by("date") == {pd.Timestamp("2024-01-01"): pytest.approx(48_610_458)}
    assert read("population", path, where={"Periodo": "2074"}).rows.population.sum() == pytest.approx(54_588_194.556)


@pytest.mark.parametrize(
    ("kind", "name", "year", "total"),
    [
        ("deaths", "deaths_by_age_2019.csv", 2019, 418_703),
        ("deaths", "6545_deaths.json", 2024, 436_118),
        ("births", "6506_births.json", 2024, 318_005),
        ("births", "6506_births.xlsx", 2023, 320_656),
        ("migration", "61628_immigration_by_province.csv", 2022, 1_258_894),
    ],
)
def test_tables_without_ages_or_sexes_are_control_totals_that_count_nobody_twice(read, kind, name, year, total):
    found = read(kind, EXPORTS / name)
    assert found.rows.empty
    assert found.controls.query("year == @year").value.sum() == found.totals[str(year)] == total


def test_fertility_rates_per_thousand(read):
    found = read("births", EXPORTS / "29295_fertility_rates.csv")
    assert 5 * found.controls.query("year == 2023 and region == 'ES'").value.sum() == pytest.approx(1.117, abs=5e-4)


def test_life_tables_with_nested_labels(read):
    found = read("life_table", EXPORTS / "27153_life_tables.xlsx")
    assert found.totals["2024"] == 84.009718
    assert "68 table(s) give the file's own life expectancy at birth, within 0.001 years" in found.notes


@pytest.mark.parametrize(("name", "rounding"), [("immigration_by_age.xlsx", 7), ("eurostat_migr_imm8.tsv", 0)])
def test_arrivals_by_age(read, name, rounding):
    found = read("migration", EXPORTS / name)
    assert found.totals["2019"] == 750_480
    assert found.by("year", "origin", "destination")[2019, "abroad", "ES"] == pytest.approx(750_480, abs=rounding)


@pytest.mark.parametrize(
    ("name", "axis"), [("24379_interprovincial.csv", "rows2"), ("interprovincial_2008_2010_2015.xls", "rows")]
)
def test_pairs_of_provinces_do_not_say_which_is_the_origin(read, name, axis):
    with pytest.raises(PadronError, match=f'--column "{axis}=destination"'):
        read("migration", EXPORTS / name)
    found = read("migration", EXPORTS / name, columns={axis: "destination"})
    pair = found.controls.query("year == 2008 and origin == '28' and destination == '45'")
    assert pair.value.sum() == pytest.approx(15_171, abs=1)  # Each sex is rounded.
    assert round(found.totals["2008"]) == 524_701


@pytest.mark.parametrize(("year", "residents"), [(1998, 357_950), (2008, 384_198), (2011, 386_017)])
@pytest.mark.slow
def test_death_microdata_gives_the_cells_that_were_counted_from_it_elsewhere(read, year, residents):
    found = read("deaths", EXPORTS / f"death_microdata_{year}.zip")
    assert found.by("year") == {year: residents}
    counted = f"from '{SHARED}/data/spain/deaths.parquet' where year = {year} and age < 100"
    theirs = read.database.connection.execute(counted).df()
    keys = [key for key in ("region", "sex", "age", "birth_year") if key in theirs]
    assert {key: count for key, count in found.by(*keys).items() if key[2] < 100} == theirs.query("deaths > 0").groupby(
        keys
    ).deaths.sum().to_dict()


def test_residential_variations(read):
    found = read("migration", EXPORTS / "evr_2016_sample.txt")
    assert sum(found.totals.values()) == 73_677
    assert found.by("origin")["abroad"] == 2576
    assert "40,503 move(s) within a region" in found.notes
    assert found.rows.migrants.sum() == 73_677 - 40_503


def test_the_countries_of_ines_record_design_are_known_by_name():
    sheet = CalamineWorkbook.from_path(EXPORTS / "evr_record_design.xlsx").get_sheet_by_name("Tablas2").to_python()
    codes = {row[1].split(".")[0]: int(row[0]) for row in sheet if isinstance(row[0], float)}
    assert len(codes) > 190
    assert {name: country_code(name) for name in codes} == codes


@pytest.mark.slow
def test_a_national_projection_runs_from_raw_exports_alone(store):
    """No export has departures abroad, so the projection assumes none."""
    for kind, *names in (
        ("births", "29295_fertility_rates.csv", "6506_births.json"),
        ("population", "10256_population.tsv"),
        ("life_table", "27153_life_tables.xlsx"),
        ("migration", "immigration_by_age.xlsx"),
    ):
        pipeline.load(kind, *(EXPORTS / name for name in names), db=store.path)
    derived = store.frame("select year, births, tfr from rates.fertility_indicators where area = 'ES'").set_index(
        "year"
    )
    counted = store.frame(
        "select year, sum(value) as births from ref.controls where measure = 'count' and region != 'abroad' group by "
        "all"
    ).set_index("year")
    assert (derived.births / counted.births).loc[2002:2021].between(0.99, 1.01).all()

    run = store.project(base_year=2022, regional_years=0, emigration__model="zero")
    years = store.frame(
        "select year(start_date) as year, sum(opening) as opening, sum(births) as births, sum(deaths) as deaths, "
        "sum(immigration) as arrivals, sum(closing) as closing from results.components_total group by all order by 1"
    )
    assert years.opening[0] == pytest.approx(47_432_893, abs=1)
    assert years.eval("opening + births - deaths + arrivals - closing").abs().max() < 1e-3
    # INE counted 329,251 births and 464,417 deaths in 2022.
    assert (years.births[0], years.deaths[0]) == pytest.approx((329_251, 464_417), rel=0.05)
    assert any("derived from coarser figures" in warning for warning in run.warnings)
