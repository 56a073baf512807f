"""Published figures beside ours, for the tests and the validation page. Each frame has `published` and `ours`."""

import subprocess
import sys

import pandas as pd
from padron import pipeline
from reference import SHARED, ine_life_expectancy, published

FLOWS = {"immigration": "immigration", "emigration": "emigration", "internal": "internal_out"}


def simulate_register(folder):
    subprocess.run([sys.executable, SHARED / "tools/simulate_register.py", folder], check=True)
    return folder


def estimate_spain(store, register):
    """Spain's tables and the simulated register, with 2012Q3 as run 1 and 2012Q4 as run 2."""
    pipeline.load_folder(SHARED / "data/spain", db=store.path)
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
