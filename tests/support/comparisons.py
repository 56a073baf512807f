"""Published figures beside ours, for the tests and the validation page. Each frame has `published` and `ours`."""

import subprocess
import sys

import numpy as np
import pandas as pd
from land import AGES, flat_population, grid, regions
from padron import pipeline
from reference import SHARED, ine_life_expectancy, published

FLOWS = {"immigration": "immigration", "emigration": "emigration", "internal": "internal_out"}


def simulate_register(folder, *options):
    subprocess.run([sys.executable, SHARED / "tools/simulate_register.py", folder, *map(str, options)], check=True)
    return folder


def load_spain(store):
    pipeline.load_folder(SHARED / "data/spain", db=store.path)
    return store


def estimate_spain(store, register):
    """On Spain's tables: the simulated register, with 2012Q3 as run 1 and 2012Q4 as run 2."""
    pipeline.load("variations", register / "variations.parquet", db=store.path)
    store.estimate("2012Q3")
    store.estimate("2012Q4")
    return store


def beside(printed, column, ours):
    """The rows that both have, by the columns that they share."""
    both = printed.dropna(subset=column).rename(columns={column: "published"}).merge(ours)
    return both[[*ours.columns.drop("ours"), "published", "ours"]]


def flows_to_september(spain, register):
    truth = pd.read_csv(register / "truth.csv").query("'2012-01-01' <= month < '2012-10-01'")
    truth = truth.groupby(truth.series.str.split("_").str[0].rename("flow")).moves.sum().reset_index()
    months = spain.frame(
        "select flow, sum(registered) as registered, sum(estimate) as ours from results.monthly_flows "
        "where run_id = 1 group by flow order by flow"
    )
    return beside(truth, "moves", months)


def stocks_of_2013(spain):
    query = (
        "select area as region, sum(population) as {} from {} inner join ref.region_areas using (region) "
        "where date = '2013-01-01' and level != 1 {} group by all order by all"
    )
    official = spain.frame(query.format("official", "raw.population", ""))
    return beside(official, "official", spain.frame(query.format("ours", "results.population", "and run_id = 2")))


def observed_fertility(spain):
    ours = spain.frame("select area as region, year, tfr as ours from rates.fertility_indicators")
    return beside(published("ine2013_fertility").query("year <= 2011 and region != 'ES'"), "tfr", ours)


def observed_life_expectancy(spain):
    ours = spain.frame("select area as region, year, sex, ex as ours from rates.life_tables where age = 0")
    return beside(published("ine2013_mortality").query("year == 2011"), "e0", ours)


def national_life_expectancy(spain):
    ours = spain.frame("select year, sex, ex as ours from rates.life_tables where age = 0 and area = 'ES'")
    return beside(ine_life_expectancy(), "e0", ours)


def run_indicator(spain, run_id, table, indicator, column=None):
    """A stored indicator beside the column of a printed table."""
    ours = spain.frame(
        "select area as region, year, sex, value as ours from results.indicators "
        f"where run_id = {run_id} and indicator = '{indicator}'"
    )
    printed = published(table)
    return beside(printed, column or indicator, ours if "sex" in printed else ours.drop(columns="sex"))


def gaps(comparison):
    return (comparison.ours - comparison.published).abs()


def project_spain(store):
    """On Spain's tables: ine-2013 as run 1 and ine-2009 as run 2, each from its own base year."""
    store.project("ine-2013", 2013)
    store.project("ine-2009", 2009)
    return store


def trend_of_printed_fertility(store):
    """The trend views on births that give exactly INE's printed observed rates, beside its projected ones."""
    printed = published("ine2013_fertility")
    observed = printed.query("status == 'observed' and (year <= 2011 or region == 'ES')")
    births = observed.merge(pd.DataFrame({"mother_age": range(15, 50)}), how="cross")
    births["births"] = births.tfr / 35 * np.where(births.region == "ES", 52_000, 1000)
    store.load(
        population=flat_population(
            [f"{year}-01-01" for year in range(2003, 2014)], observed.query("region != 'ES'").region.unique()
        ),
        births=births.query("region != 'ES'")[["year", "region", "mother_age", "births"]],
    )
    # With equal populations the provinces do not add up to Spain, so its rates are a table of their own.
    store.load(births=births.query("region == 'ES'")[["year", "region", "mother_age", "births"]])
    ours = store.frame(
        "select region, year, tfr as ours from rates.regional_fertility_trend union all "
        "select 'ES', year, sum(fertility_rate) from rates.fertility_trend group by year",
        as_of="2012-12-31",
        period="2013-2023",
    )
    return beside(printed.query("year >= 2013"), "tfr", ours)


def projected_brass(projected, parameter):
    ours = projected.frame(
        "select area as region, sex, year, value as ours from results.assumptions "
        f"where run_id = 1 and assumption = 'rates.brass_trend.{parameter}'"
    )
    return beside(published("ine2013_mortality").query("year >= 2013"), parameter, ours)


def paths_of_2009(projected):
    """Men and women in each flow of the 2009 edition."""
    paths = projected.frame(
        "select year, assumption, value from results.assumptions where run_id = 2 "
        "and regexp_full_match(assumption, '(im|e)migration[.].*')"
    ).pivot(index="year", columns="assumption", values="value")
    parts = []
    for flow in ("immigration", "emigration"):
        for group, nationality in {"national": "spanish", "foreign": "foreign"}.items():
            total, share = paths[f"{flow}.{group}.flow"], paths[f"{flow}.{group}.male_share"]
            people = pd.DataFrame({"men": total * share, "women": total * (1 - share), "total": total})
            parts.append(people.reset_index().assign(flow=flow, nationality=nationality))
    keys = ["flow", "nationality", "year"]
    ours = pd.concat(parts).melt(keys, var_name="people", value_name="ours")
    return beside(published("ine2009_migration").melt(keys, var_name="people", value_name="printed"), "printed", ours)


def official(name):
    table = pd.read_csv(SHARED / f"data/official/ine_2024_2074/{name}.csv")
    return table.assign(sex=table.sex.map({"male": "M", "female": "F"})).drop(columns="label", errors="ignore")


def ine_2024(store):
    """INE's population to 2074, and ours from its opening stock, life tables, births and migration as user tables."""
    stocks = official("population")
    opening = stocks.query("year == 2024").assign(date="2024-01-01", region="ES")
    store.load(population=opening.rename(columns={"value": "population"}).drop(columns="year"))

    # INE gives qx and ex. Since ex = ax + (1 - qx)(1 - ax + the next age's ex), they give ax.
    life = official("qx").merge(official("life_expectancy")).sort_values(["year", "sex", "age"])
    qx, next_ex = life.qx_per_1000 / 1000, life.value.shift(-1).where(life.age < 100, 0)
    ax = (life.value - (1 - qx) * (1 + next_ex)) / qx
    mortality = life[["year", "sex", "age"]].assign(qx=qx, ax=ax.where(life.age == 100, ax.clip(0, 1)))

    # Migration is published up to 90 and over. That group goes to the ages that the edition's method gives it.
    weights = pd.DataFrame({"age": 90, "single_age": AGES[90:], "weight": np.minimum(1, (100 - AGES[90:]) / 5) / 8})

    def moves(name):
        table = official(name).merge(weights, how="left")
        ages = table.single_age.fillna(table.age).astype(int)
        return table[["year", "sex"]].assign(age=ages, migrants=table.value * table.weight.fillna(1))

    births = official("births_by_mother_cohort").rename(columns={"cohort": "mother_birth_year", "value": "births"})
    tables = {"fertility": births, "mortality": mortality}
    tables |= {flow: moves(f"{flow}_by_age") for flow in ("immigration", "emigration")}
    run = store.project("ine-2013", 2024, tables, years=50, regional_years=0)
    return beside(stocks, "value", _stocks(store, run))


def _stocks(store, run):
    return store.frame(
        "select year(date) as year, sex, age, population as ours from results.population_total "
        f"where run_id = {run.run_id}"
    )


def aargau(store, scenario, leavers_as_people=False):
    """The Swiss office's population of Aargau, and ours from its assumptions with the nationalities added up.

    Its probabilities of leaving apply to the opening stock. They enter as the rates that give the same departures from
    a cohort with no other events, `2p / (2 - p)`, or else as the people that they give in the office's own results.
    """
    table = pd.read_csv(SHARED / "data/official/swiss_fso_aargau/fso2025_parameters_and_results.csv.gz")
    table = table[table.scen == scenario].assign(sex=lambda rows: rows.sex.str.upper())
    mothers = table.birthrate * (table.start_n + table.fso_projection_n) / 2
    # The newborn have no opening stock, so their nationalities are weighed by the closing one.
    weight = table.start_n.where(table.age > 0, table.fso_projection_n) + 1e-9
    cells = table.assign(
        births=mothers, women=(table.start_n + table.fso_projection_n) / 2, weight=weight,
        dying=table.mor * weight, leaving=(table.emi_int + table.emi_nat) * weight,
        arriving=table.imm_int_n + table.imm_nat_n,
    ).groupby(["year", "sex", "age"], as_index=False).sum(numeric_only=True)  # fmt: skip
    cells["birth_year"] = cells.year - cells.age
    keys = ["year", "sex", "birth_year"]

    opening = cells.query("year == 2025 and age > 0").assign(age=lambda rows: rows.age - 1)
    opening = grid(sex=["M", "F"], age=AGES).merge(opening, how="left").fillna({"start_n": 0})
    stock = opening[["sex", "age"]].assign(date="2025-01-01", region="AG", population=opening.start_n)
    store.load(regions=regions([("AG", None)]), population=stock)

    dying, leaving = cells.dying / cells.weight, cells.leaving / cells.weight
    # A life table whose Lx has these cohorts' survival: with ax = 0, Lx is the next age's lx.
    life = cells[["year", "sex", "age"]].assign(qx=dying.where(cells.age < 100, 1), ax=0.0)
    open_survival = (1 - dying).clip(lower=1e-9)
    life.loc[cells.age == 100, "ax"] = open_survival / (1 - open_survival)
    tables = {
        "fertility": cells.query("sex == 'F' and births > 0")
        .assign(fertility_rate=lambda rows: rows.births / rows.women)[["year", "birth_year", "fertility_rate"]]
        .rename(columns={"birth_year": "mother_birth_year"}),
        "mortality": life,
        "immigration": cells[keys].assign(migrants=cells.arriving),
        "emigration": cells[keys].assign(
            rate=(2 * leaving / (2 - leaving) * np.where(cells.age == 0, 2, 1)).clip(upper=2)
        ),
    }
    if leavers_as_people:
        tables["emigration"] = cells[keys].assign(migrants=leaving * cells.weight)
    run = store.project("ine-2013", 2025, tables, years=31, regional_years=0, fertility__male_share=105 / 205)
    return beside(cells.assign(year=cells.year + 1), "fso_projection_n", _stocks(store, run))


def relative_gaps(comparison, *keys):
    sums = comparison.groupby(list(keys))[["published", "ours"]].sum()
    return sums.ours / sums.published - 1
