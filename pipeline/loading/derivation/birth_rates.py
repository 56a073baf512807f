"""Births from published fertility rates and the loaded women."""

import numpy as np
import pandas as pd

from ....projector.axes import AGES
from ....projector.ungrouping import FERTILE_AGES
from ....warehouse.database import Database
from ...periods import year_start
from ...reading.tabulation.single_ages import single_counts
from .derived import FILES_COVERAGE, Derived, Obstacles, years_in_words

OPEN_GROUP_YEARS = 5
"""The rate of an open group, like 50 and over or under 15, is taken to be of the women of its five nearest ages."""

_RATES = """
    with counted as (
        select year from staging.ranked_coverage
        semi join (from staging.loads where derived_from is null) using (load_id)
        where kind = 'births' and precedence = load_id
        group by year having bool_or(month is null) or count(distinct month) = 12
    )
    select load_id, year, region, first_age, last_age, value as rate
    from staging.controls anti join counted using (year)
    where kind = 'births' and measure = 'rate'
    order by all
"""
_WOMEN = """
    with women as (
        select year, area as region, age, exposure, is_finest
        from rates.exposures inner join ref.regions on area = region
        semi join (select year, area from staging.controls where measure = 'rate') as rates using (year, area)
        where sex = 'F'
    )
    select year, region, age, exposure
    from women
    -- The finest regions are derived all together, and then stand for their areas; or else none of them is.
    qualify is_finest = (
        count(distinct if(is_finest, region, null)) over (partition by year)
        = (select count(*) from ref.regions where is_finest)
    )
    order by all
"""
_BOYS = """
    select
        year, region, max(load_id) as load_id, sum(value order by value) as people,
        sum(if(sex = 'M', value, 0) order by value) / people as share
    from staging.controls
    where kind = 'births' and measure = 'count' and sex is not null and month is null and region != 'abroad'
    group by all having share between 0.01 and 0.99
"""


def plan(database: Database, obstacles: Obstacles) -> list[Derived]:
    """For the years that no file of births covers."""
    rates = pd.DataFrame(database.columns(_RATES))
    if rates.empty:
        return []
    women = pd.DataFrame(database.columns(_WOMEN))
    usable = rates.merge(women[["year", "region"]].drop_duplicates()) if len(women) else rates.iloc[:0]
    if waiting := set(rates["year"].tolist()) - set(usable["year"].tolist()):
        obstacles.append(
            (
                rates["load_id"].unique().tolist(),
                f"Its rates give no births for {years_in_words(waiting)} until the population of those years is "
                "loaded.",
            )
        )
    if usable.empty:
        return []
    boys = _shares_of_boys(database, usable[["year", "region"]].drop_duplicates())
    years = sorted(set(usable["year"].tolist()))
    stocks = database.values(
        f"select distinct load_id from ({FILES_COVERAGE}) where kind = 'population' and date between ? and ?",
        year_start(years[0]),
        year_start(years[-1] + 1),
    )
    sources = sorted(
        {*usable["load_id"].tolist(), *stocks, *(int(load) for loads in boys["loads"].dropna() for load in loads)}
    )
    notes = ["Each group's births are its rate times its women. They are spread over single ages, keeping that total."]
    notes += ["Their sexes follow the control totals of births."] * bool(boys["share"].notna().any())
    name = f"births of {years_in_words(years)}, from rates"
    return [Derived("births", name, sources, notes, lambda _: _births(usable, women, boys), str(len(usable)))]


def _shares_of_boys(database: Database, blocks: pd.DataFrame) -> pd.DataFrame:
    """From a region's own control totals by sex, or else from those of its finest regions."""
    found = database.columns(
        f"""
        select year, area as region, list(distinct load_id) as loads, coalesce(
            max(share) filter (where area = boys.region),
            sum(share * people order by share) / sum(people order by people)
        ) as share
        from ({_BOYS}) as boys
        inner join ref.region_areas as areas on boys.region = areas.region and (areas.is_finest or area = boys.region)
        group by all
        """
    )
    shares = pd.DataFrame(found).astype({"year": int, "region": object})
    return blocks.astype({"year": int, "region": object}).merge(shares, how="left")


def _births(rates: pd.DataFrame, women: pd.DataFrame, boys: pd.DataFrame) -> pd.DataFrame:
    blocks = boys.assign(series=np.arange(len(boys)))
    rates, women = (
        frame.astype({"year": int, "region": object}).merge(blocks[["year", "region", "series"]])
        for frame in (rates, women)
    )
    exposure = np.zeros((len(blocks), len(AGES)))
    exposure[women["series"], women["age"]] = women["exposure"]
    series, firsts, lasts = (rates[name].to_numpy(int) for name in ("series", "first_age", "last_age"))
    firsts = np.where(firsts == 0, np.maximum(lasts + 1 - OPEN_GROUP_YEARS, 0), firsts)
    lasts = np.where(lasts == AGES[-1], np.minimum(firsts - 1 + OPEN_GROUP_YEARS, lasts), lasts)
    births = single_counts(series, firsts, lasts, rates["rate"].to_numpy() * (lasts - firsts + 1), "births") * exposure

    def over_groups(by_age: np.ndarray) -> np.ndarray:
        sums = np.cumsum(np.pad(by_age, ((0, 0), (1, 0))), axis=1)
        return sums[series, lasts + 1] - sums[series, firsts]

    totals, found = rates["rate"].to_numpy() * over_groups(exposure), over_groups(births)
    group, ages = np.nonzero((firsts[:, None] <= AGES) & (lasts[:, None] >= AGES) & np.isin(AGES, FERTILE_AGES))
    factors = np.divide(totals, found, out=np.zeros_like(totals), where=found > 0)
    rows = blocks.iloc[series[group]].assign(
        mother_age=ages, births=births[series[group], ages] * factors[group], derivation="from_rate"
    )
    by_sex = rows[rows["share"].notna()]
    parts = [
        rows[rows["share"].isna()].assign(sex=None),
        by_sex.assign(sex="M", births=by_sex["births"] * by_sex["share"]),
        by_sex.assign(sex="F", births=by_sex["births"] * (1 - by_sex["share"])),
    ]
    return pd.concat(parts)[["year", "region", "mother_age", "sex", "births", "derivation"]]
