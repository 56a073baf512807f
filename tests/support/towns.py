"""A simulated country of municipalities, from hamlets to cities, made without the product's code."""

from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from land import AGES, SEXES, grid

BASE_YEAR, PROVINCE_SIZE = 2013, 156
PROFILE = 0.3 + np.exp(-(((AGES - 28) / 12) ** 2))
"""Of every flow's rates by age."""


def generate(size, destinations=50, first_year=2003, seed=0):
    """Stocks to 2013, events to 2012 and five years of moves, in whole persons; and each town's true `mobility`.

    Half the towns have under 550 people. On average, each has moves to about `destinations` others.
    """
    rng = np.random.default_rng(seed)
    people = np.clip(rng.lognormal(np.log(550), 2.1, size), 5, 3e6)
    codes, province = np.char.add("t", np.arange(size).astype(str)), np.arange(size) % -(-size // PROVINCE_SIZE)
    towns = pd.DataFrame({"region": codes, "parent": np.char.add("p", province.astype(str))})
    areas = pd.DataFrame({"region": ["T", *towns.parent.unique()], "parent": "T"})
    regions = pd.concat([areas.assign(parent=areas.parent.mask(areas.region == "T")), towns], ignore_index=True)

    years = np.arange(first_year, BASE_YEAR + 1)
    pyramid = np.exp(-((AGES / np.array([[80], [85]])) ** 6.5))
    stocks = rng.poisson(people[:, None, None] * pyramid / pyramid.sum(), (len(years), size, 2, 101))
    exposure, level = (stocks[:-1] + stocks[1:]) / 2, (1 + 0.1 * (province % 3))[:, None, None]
    mx = (0.004 * (AGES == 0) + 0.0002 + 2e-5 * np.exp(0.1 * AGES)) * np.array([[1.2], [0.7]]) * level
    fertility = 0.1 * np.exp(-(((AGES - 31) / 7.5) ** 2)) * level * (AGES >= 15) * (AGES < 50)

    def rows(counts, years, name, age="age"):
        year, town, sex, ages = cell = np.nonzero(counts)
        labels = {"region": pd.Categorical.from_codes(town, codes), "sex": pd.Categorical.from_codes(sex, SEXES)}
        return pd.DataFrame({"year": years[year], **labels, age: ages, name: counts[cell]})

    mobility, recent = rng.lognormal(0, 0.3, size), exposure[-5:] * PROFILE
    leavers, emigrants, immigrants = (
        rows(rng.poisson(recent * rate), years[-6:], "migrants")
        for rate in (0.04 * mobility[:, None, None], 0.008 * mobility[:, None, None], 0.012)
    )
    moves = [
        _with_destinations(rng, leavers, people, province, destinations),
        emigrants.rename(columns={"region": "origin"}).assign(destination="abroad"),
        immigrants.rename(columns={"region": "destination"}).assign(origin="abroad"),
    ]
    population = grid(date=[f"{year}-01-01" for year in years], region=codes, sex=SEXES, age=AGES)
    tables = {
        "regions": regions.assign(name="Place " + regions.region),
        "population": population.assign(population=stocks.ravel()),
        "births": rows(rng.poisson(fertility * exposure[:, :, 1:] * [[0.515], [0.485]]), years, "births", "mother_age"),
        "deaths": rows(rng.poisson(mx * exposure), years, "deaths"),
        "migration": pd.concat([each.astype({"origin": str, "destination": str}) for each in moves]),
    }
    return tables, pd.Series(mobility, codes)


def _with_destinations(rng, leavers, people, province, destinations):
    """Each town has its own few, drawn by size, and more if it is large. Half are in its province."""
    size, roots = len(people), np.sqrt(people)
    degree = np.maximum(np.round(4 * destinations * roots / roots.mean()), 1).astype(int)
    origin, order = np.repeat(np.arange(size), degree), np.argsort(province, kind="stable")
    reached = np.r_[0, np.cumsum(people[order])]
    ends = reached[np.searchsorted(province[order], [province[origin], province[origin] + 1])]
    low, high = np.where(rng.random(len(origin)) < 0.5, ends, [[0], [reached[-1]]])
    choices = order[np.searchsorted(reached, rng.uniform(low, high), side="right") - 1]

    movers = leavers.loc[leavers.index.repeat(leavers.migrants)].rename(columns={"region": "origin"})
    town = movers.origin.cat.codes.to_numpy()
    chosen = choices[(np.cumsum(degree) - degree)[town] + rng.integers(degree[town])]
    movers["destination"] = pd.Categorical.from_codes(chosen, movers.origin.cat.categories)
    keys = ["year", "origin", "destination", "sex", "age"]
    return movers[chosen != town].groupby(keys, observed=True).size().rename("migrants").reset_index()


def write(tables, folder):
    Path(folder).mkdir(parents=True, exist_ok=True)
    with duckdb.connect() as connection:
        for kind, rows in tables.items():
            connection.from_df(rows).write_parquet(str(Path(folder) / f"{kind}.parquet"))
    return folder
