import re

import land
import numpy as np
import pandas as pd
import pytest
from identities import assert_projection_closes, largest_gap
from land import AGES, SEXES, grid
from padron import pipeline
from padron.pipeline import PadronError
from results import indicator, sources, yearly
from sweeps import sampled
from user_tables import CODES, MOVES, YEARS, life_tables

FERTILE = range(15, 50)
NO_MIGRATION = {f"{flow}__model": "zero" for flow in ("immigration", "emigration", "internal")}


@pytest.mark.parametrize(
    ("method", "settings", "last_regional"),
    [
        ("ine-2013", {}, 2022),
        ("ine-2013", {"years": 12, "regional_years": 3}, 2015),
        ("ine-2009", {"regional_years": 2}, 2014),
    ],
)
def test_the_accounts_close_for_any_horizons(loaded, method, settings, last_regional):
    extra = {"mortality__window_years": 10, "emigration__foreign__flow": "observed"} if method == "ine-2009" else {}
    run = loaded.project(method, **settings, **extra)
    assert_projection_closes(loaded, run.run_id)
    assert loaded.value("select year(max(date)) from results.population where run_id = 2") == last_regional
    assert loaded.value("select year(max(date)) from results.population_total where run_id = 2") == int(run.period[5:])


def test_the_first_year_is_near_the_simulated_one(loaded, tables):
    run = loaded.project(years=1)
    moves = tables["migration"].query("year == 2011")
    inside = moves.query("origin != 'abroad' and destination != 'abroad'")
    assert yearly(loaded, run, "immigration") == pytest.approx([moves.query("origin == 'abroad'").migrants.sum()])
    assert yearly(loaded, run, "emigration") == pytest.approx(
        [moves.query("destination == 'abroad'").migrants.sum()], rel=0.05
    )
    assert yearly(loaded, run, "internal_in", "components") == pytest.approx([inside.migrants.sum()], rel=0.05)


@pytest.mark.slow
def test_later_data_and_row_order_change_nothing(loaded, store, tables):
    earlier = {kind: tables[kind].query("year < 2012").sample(frac=1) for kind in ("births", "deaths", "migration")}
    store.load(regions=tables["regions"], population=tables["population"].query("date <= '2012-01-01'"), **earlier)
    assert store.project().result_hash == loaded.project().result_hash


@pytest.mark.slow
def test_an_editions_hypotheses_hold_for_its_own_base_year_and_territory_only(loaded, tmp_path):
    settings = {"years": 1, "immigration__national__flow": 10, "edition_area": "T"}
    own, other = (loaded.project(base_year=year, **settings) for year in (2013, 2012))
    declined = loaded.project(base_year=2013, use_edition=False, **settings)
    assert yearly(loaded, own, "immigration") == pytest.approx([257_546])
    keys = ("immigration.national.flow", "immigration.foreign.flow", "emigration.index")
    assert [[sources(loaded, run)[key] for key in keys] for run in (own, other, declined)] == [
        ["user", "edition", "edition"],
        ["user", "data", "data"],
        ["user", "data", "data"],
    ]
    assert sources(loaded, loaded.project(base_year=2013, years=1))["emigration.index"] == "data"
    (tmp_path / "mine.toml").write_text('method = "ine-2013"\nemigration.index = "observed"')
    assert sources(loaded, loaded.project("mine.toml", 2013, **settings))["emigration.index"] == "data"


def test_totals_are_met_with_the_observed_calendars(loaded):
    run = loaded.project(
        years=3,
        **{f"{name}__model": "totals" for name in ("fertility", "mortality", "emigration", "internal")},
        fertility__tfr=[[2012, 1.5], [2014, 2.1]],
        mortality__e0_women=88,
        immigration__foreign__flow={"points": [[2012, 0], [2014, 4000]], "shape": "flat_at_end"},
        immigration__national__flow=0,
        emigration__national__flow=500,
        emigration__national__male_share=1,
        emigration__foreign__flow=0,
        internal__flow=7000,
    )
    assert_projection_closes(loaded, run.run_id)
    assert indicator(loaded, run, "tfr") == pytest.approx([1.5, 1.8, 2.1])
    assert indicator(loaded, run, "e0", sex="F") == pytest.approx([88] * 3)
    observed = loaded.frame("from rates.fertility_indicators where (year, area) = (2011, 'T')").mean_age_at_birth[0]
    assert indicator(loaded, run, "mean_age_at_birth") == pytest.approx([observed] * 3)
    assert yearly(loaded, run, "immigration") == pytest.approx([0, 3000, 4000])
    assert (
        yearly(loaded, run, "emigration * (sex = 'M')::int")
        == yearly(loaded, run, "emigration")
        == pytest.approx([500] * 3)
    )
    assert yearly(loaded, run, "internal_out", "components") == pytest.approx([7000] * 3)


def test_a_path_with_only_a_target_starts_from_the_latest_year(loaded):
    run = loaded.project(years=2, fertility__model="totals", fertility__tfr=[[2013, 2.0]])
    observed = loaded.value("select tfr from rates.fertility_indicators where (year, area) = (2011, 'T')")
    assert indicator(loaded, run, "tfr") == pytest.approx([(observed + 2) / 2, 2])


def test_with_every_component_zero_people_only_grow_older(loaded):
    run = loaded.project(years=5, fertility__model="zero", mortality__model="zero", **NO_MIGRATION)
    assert_projection_closes(loaded, run.run_id)
    stock = (
        "select region, sex, greatest(birth_year, 1916) as born, population as amount from results.population "
        "where run_id = 2 and date = '{}-01-01'"
    )
    assert largest_gap(loaded, "region, sex, born", stock.format(2012), stock.format(2017)) == 0


def test_a_stationary_population_stays_stationary_on_national_data_alone(store):
    table = life_tables().assign(ax=lambda rows: np.where(rows.age == 100, 2.0, 0.5)).query("year == 2012")
    survivors = table.groupby("sex").qx.transform(lambda qx: np.r_[1, np.cumprod(1 - qx)[:-1]])
    stock = table[["sex", "age"]].assign(
        date="2012-01-01", region="ES", population=1e5 * survivors * (1 - (1 - table.ax) * table.qx)
    )
    # A rate at one age applies, in halves, to two cohorts, each of which is the mean of two ages.
    women, ages = stock.query("sex == 'F'").population.to_numpy(), np.array([20, 25, 30, 35])
    mothers = (women[ages - 1] + 2 * women[ages] + women[ages + 1]) / 4
    fertility = pd.DataFrame({"year": 2012, "mother_age": ages, "fertility_rate": 2e5 / len(ages) / mothers})
    run = store.load(population=stock).project(
        tables={"fertility": fertility, "mortality": table},
        years=60,
        regional_years=0,
        fertility__male_share=0.5,
        fertility__hold_last_year=True,
        mortality__hold_last_year=True,
        immigration__model="zero",
        emigration__model="zero",
    )
    stocks = "select *, population as amount from results.population_total where date = '{}-01-01'"
    assert largest_gap(store, "sex, age", stocks.format(2012), stocks.format(2072)) < 1e-6
    e0 = stock.query("sex == 'F'").population.sum() / 1e5
    assert indicator(store, run, "crude_death_rate", "ES") == pytest.approx([1 / e0] * 60)
    assert indicator(store, run, "growth_rate", "ES") == pytest.approx([0] * 60, abs=1e-12)


@pytest.mark.slow
def test_the_presets_run_on_national_data_alone(store, tables, loaded):
    def national(kind, amount):
        rows = tables[kind].replace(dict.fromkeys(CODES, "T"))
        rows = rows.query("origin != destination") if kind == "migration" else rows
        return rows.groupby(list(rows.columns.drop(amount)), as_index=False).sum()

    amounts = {"population": "population", "births": "births", "deaths": "deaths", "migration": "migrants"}
    store.load(regions=tables["regions"], **{kind: national(kind, amount) for kind, amount in amounts.items()})
    assert store.project(regional_years=0).result_hash == loaded.project(regional_years=0).result_hash
    with pytest.raises(PadronError, match="population by region on 2012-01-01 is not loaded"):
        store.project()


USER_TABLES = {
    "national rates": {
        "fertility": grid(year=YEARS, mother_age=FERTILE).assign(fertility_rate=0.05),
        "mortality": life_tables(),
        "emigration": grid(year=YEARS, sex=SEXES, age=AGES).assign(rate=0.01),
    },
    "regional rates": {
        "fertility": grid(year=YEARS, region=CODES, mother_age=FERTILE).assign(fertility_rate=0.05),
        "mortality": life_tables(region=CODES),
        "emigration": grid(year=YEARS, region=CODES, sex=SEXES, age=AGES).assign(rate=0.01),
        "internal": grid(year=YEARS, origin=["A"], destination=["B"], sex=SEXES, age=AGES).assign(rate=0.02),
    },
    "national people": {
        "fertility": grid(year=YEARS, mother_age=range(20, 40), sex=SEXES).assign(births=100),
        "immigration": grid(year=YEARS, sex=SEXES, age=range(50)).assign(migrants=30),
        "emigration": grid(year=YEARS, sex=SEXES, birth_year=range(1960, 2010)).assign(migrants=20),
    },
    "regional people": {
        "fertility": grid(year=YEARS, region=CODES, mother_birth_year=range(1970, 1990)).assign(births=200 / 3),
        "immigration": grid(year=YEARS, region=CODES, sex=SEXES, age=range(50)).assign(migrants=10),
        "emigration": grid(year=YEARS, region=CODES, sex=SEXES, age=range(50)).assign(migrants=20 / 3),
        "internal": grid(year=YEARS, origin=["C"], destination=["A"], sex=["F"], age=range(50)).assign(migrants=2),
    },
}


@pytest.mark.parametrize("name", sampled(USER_TABLES))
def test_a_users_tables_are_met_and_kept(loaded, name):
    run = loaded.project(tables=USER_TABLES[name], years=3)
    assert_projection_closes(loaded, run.run_id)
    if name.endswith("people"):
        for column, people in {"births": 4000, "immigration": 3000, "emigration": 2000}.items():
            assert yearly(loaded, run, column) == pytest.approx([people] * 3)
    else:
        area = "B" if name == "regional rates" else "T"
        assert indicator(loaded, run, "tfr", area) == pytest.approx([1.75] * 3)
        cells = loaded.frame("from results.components_total where run_id = 2 and birth_year = 1980")
        assert (2 * cells.emigration / (cells.opening + cells.closing)).tolist() == pytest.approx([0.01] * 6)
        # The same table, loaded, gives its life expectancy through the SQL views and their default ax.
        loaded.load(life_table=life_tables(region=["T"]).query("year == 2014"))
        e0 = loaded.value("select ex from rates.life_tables where (year, sex, age) = (2014, 'M', 0)")
        assert indicator(loaded, run, "e0", area, "M") == pytest.approx([e0] * 3)
    kept = loaded.value("select count(*) from results.assumptions where assumption like 'emigration.table.%'")
    assert kept == len(USER_TABLES[name]["emigration"])


def test_every_levels_indicators_are_those_of_its_summed_events(loaded):
    run = loaded.project(years=1)
    north = loaded.frame("from results.components where run_id = 2 and region in ('A', 'B')")
    people = (north.opening + north.closing).sum() / 2
    assert indicator(loaded, run, "crude_birth_rate", "N") == pytest.approx([north.births.sum() / people])
    assert indicator(loaded, run, "internal_migration_rate", "N") == pytest.approx(
        [(north.internal_in - north.internal_out).sum() / people]
    )
    births = (
        loaded.frame("from results.births where run_id = 2 and region in ('A', 'B')")
        .groupby("mother_birth_year")
        .births.sum()
    )
    women = north.query("sex == 'F'").groupby("birth_year")[["opening", "closing"]].sum().mean(axis=1)
    assert indicator(loaded, run, "tfr", "N") == pytest.approx([(births / women).sum()])
    stock = (
        loaded.frame("from results.population where run_id = 2 and region != 'C' and date = '2013-01-01'")
        .groupby("age")
        .population.sum()
    )
    young, working, old = stock[:16].sum(), stock[16:65].sum(), stock[65:].sum()
    found = [indicator(loaded, run, name, "N")[1] for name in ("ageing_ratio", "dependency_ratio", "median_age")]
    assert found == pytest.approx(
        [old / young, (young + old) / working, np.interp(stock.sum() / 2, stock.cumsum(), AGES + 1)]
    )


def test_a_projection_starts_from_a_stored_estimate(store_with, tables):
    store = store_with(population=tables["population"].query("date <= '2012-01-01'"))
    third, fourth = store.estimate("2012Q3"), store.estimate("2012Q4")
    run = pipeline.project("ine-2013", from_run=fourth.run_id, settings={"use_edition": False}, db=store.path)
    stock = "select *, population as amount from results.population where date = '2013-01-01' and run_id = {}"
    assert run.period == "2013-2023"
    assert largest_gap(store, "region, sex, age", stock.format(fourth.run_id), stock.format(run.run_id)) < 1e-9
    for options, message in [
        ({"from_run": third.run_id}, "not a fourth quarter"),
        ({"from_run": 2, "base_year": 2012}, "cannot be 2012"),
    ]:
        with pytest.raises(PadronError, match=message):
            pipeline.project("ine-2013", **options, db=store.path)


@pytest.mark.slow
def test_foreign_departures_follow_stated_coefficients_or_else_the_latest_year(store, tables):
    store.load(**{kind: frame for kind, frame in tables.items() if kind != "variations"})
    settings = {"mortality__window_years": 10, "emigration__national__flow": 0, "immigration__foreign__flow": 3000}
    stated = store.project("ine-2009", emigration__regression__coefficients=[100, 0.5, 0.1], **settings)
    assert yearly(store, stated, "emigration")[-1] == pytest.approx((100 + 0.1 * 6000) / 0.5)
    latest = store.project("ine-2009", **settings)
    people = (
        tables["migration"]
        .query("year == 2011 and destination == 'abroad' and nationality == 'foreign'")
        .migrants.sum()
    )
    assert yearly(store, latest, "emigration") == pytest.approx([people] * 40)
    assert "register is too short" in latest.warnings[0]


@pytest.mark.slow
def test_foreign_departures_follow_the_law_that_the_register_shows(store_with):
    months = pd.date_range("2005-01-01", "2012-12-01", freq="MS")
    arrivals = np.r_[np.round(1000 + 500 * np.sin(np.arange(84) / 9)), [1000] * 12]
    departures, total = [500.0] * 24, 6000
    for month in range(24, 96):
        previous, total = total, 1000 + 0.5 * total + 0.08 * arrivals[month - 23 : month + 1].sum()
        departures.append(total - previous + departures[month - 12])
    leaves = {"type": "BCR", "origin": "A", "destination": "abroad"}
    groups = [
        {"event_date": day, "nationality": 128, "weight": round(people)} | ends
        for series, ends in ((arrivals, {"destination": "A"}), (departures, leaves))
        for day, people in zip(months[:84], series, strict=False)
    ]
    store = store_with(variations=land.records(*groups))

    def run(**settings):
        levels = {"emigration__national__flow": 0, "immigration__foreign__flow": 12_000}
        return store.project("ine-2009", years=1, mortality__window_years=10, **levels, **settings)

    fitted, shorter, refused = run(), run(emigration__regression__months=30), run(emigration__regression__min_months=52)
    assert yearly(store, fitted, "emigration") == pytest.approx([total], rel=0.001)
    assert fitted.result_hash != shorter.result_hash
    assert "register is too short" in refused.warnings[0]
    with pytest.raises(PadronError, match=r"does not settle.*emigration\.regression\.coefficients"):
        run(emigration__regression__coefficients=[0, 1.1, 0])


@pytest.mark.slow
def test_a_written_preset_runs_as_the_preset_and_its_edits_go_over_the_edition(loaded, padron, tmp_path):
    folder = tmp_path / "mine"
    folder.mkdir()
    path = folder / "mine.toml"
    assert padron("preset", "ine-2013", "--out", path).returncode == 0
    assert "File exists" in padron("preset", "ine-2013", "--out", path).stderr
    assert loaded.project(path, 2013).result_hash == loaded.project("ine-2013", 2013).result_hash

    MOVES.assign(year=2013, migrants=500).query("index < 2").to_csv(folder / "arrivals.csv", index=False)
    text = (
        path.read_text(encoding="utf-8")
        .replace('index = "observed"', "index = 0.5")
        .replace("years = 10 ", "years = 1 ", 1)
    )
    text = re.sub(r'(?s)model = "totals"(.*?)table = ""', r'model = "table"\1table = "arrivals.csv"', text, count=1)
    text = text.replace('edition_area = "ES"', 'edition_area = "T"')
    path.write_text(text, encoding="utf-8")
    result = padron("project", path, "--base-year", 2013, "--db", loaded.path)
    assert re.search(r"Immigration +1,000\s", result.stdout), result.stderr
    assert re.search(r"emigration.index +you +0.5\s", result.stdout)
