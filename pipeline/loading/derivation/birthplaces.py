"""A table that lacks birthplaces, split by those of a coarser table of the same people.

INE gives stocks by single age in one table, and by birthplace and age group in another. It gives arrivals by province
in one, and by birthplace for the nation in another.
"""

from functools import partial

import numpy as np
import pandas as pd

from ....projector.axes import AGES
from ....projector.margins import split_in_two
from ....warehouse.database import Database
from ...reading.tabulation.totals import LARGEST_MISMATCH
from .derived import FILES_COVERAGE, Derived, Obstacles, years_in_words

GROUP_YEARS = 5
SAME_STOCK, ROUNDING = 0.001, 20
"""Two tables are of the same stock if each region's totals differ by no more than this share, and so many people."""

# Each date and region whose own table has one of the two details, and the latest other file that has the second.
_STOCK_PAIRS = f"""
    with contested as (
        select load_id, date, region, precedence from staging.ranked_coverage
        semi join (from staging.loads where derived_from is null) using (load_id)
        where kind = 'population' qualify count(*) over (partition by date, region) > 1
    ),
    blocks as (
        select
            load_id, date, region, precedence, count(birthplace) > 0 as is_split, fsum(population) as people,
            count(distinct age) filter (where derivation = 'ungrouped') > {len(AGES) // 2} as is_grouped
        from raw.population inner join contested using (load_id, date, region) group by all
    ),
    pairs as (
        select
            date, region, arg_max(load_id, precedence) as first_load,
            arg_max(blocks, precedence) filter (where not is_split and not is_grouped) as ages,
            arg_max(blocks, precedence) filter (where is_split) as places
        from blocks group by all
    )
    select
        date, region, ages.load_id as age_load, places.load_id as birthplace_load,
        bool_and(abs(ages.people - places.people) <= {SAME_STOCK} * ages.people + {ROUNDING})
            over (partition by date) as agrees
    from pairs where places.is_grouped and ages.load_id is not null and first_load in (ages.load_id, places.load_id)
    order by all
"""
_STOCKS = """
    with sums as (
        select
            date, region, sex, age,
            sum(if(load_id = age_load, population, 0)) as population,
            sum(if(load_id = birthplace_load and birthplace = 'native', population, 0)) as native,
            sum(if(load_id = birthplace_load and birthplace = 'foreign', population, 0)) as "foreign"
        from raw.population inner join split_stocks using (date, region)
        where load_id in (age_load, birthplace_load) group by all
    )
    from sums order by all
"""

_MOVES = """
    select
        load_id, year, if(origin = 'abroad', 'immigration', 'emigration') as flow,
        if(origin = 'abroad', destination, origin) as region, * exclude (load_id, year)
    from raw.migration where 'abroad' in (origin, destination)
"""
# Each year and flow that files give for all the finest regions without birthplace, and for the territory with it.
_MOVE_PAIRS = f"""
    with finest as (select region from staging.regions where is_finest and parent is not null),
    national as (
        select
            load_id, year, flow, precedence, fsum(migrants) as people,
            count(birthplace) = count(*) as has_birthplace, count(nationality) = count(*) as has_nationality
        from ({_MOVES}) inner join staging.ranked_coverage using (load_id, year, flow, region)
        semi join (from staging.loads where derived_from is null) using (load_id)
        where region in (select region from staging.regions where parent is null)
        group by all
    ),
    regional as (
        select year, flow, list(distinct load_id order by load_id) as loads, fsum(migrants) as people,
            count(nationality) = 0 as lacks_nationality
        from ({_MOVES}) semi join ({FILES_COVERAGE}) using (load_id, year, flow, region)
        semi join finest using (region) semi join national using (year, flow)
        group by all having count(birthplace) = 0 and count(distinct region) = (select count(*) from finest)
    )
    select
        flow, year, loads, arg_max(load_id, precedence) filter (where has_birthplace) as birthplace_load,
        arg_max(load_id, precedence) filter (where has_nationality and lacks_nationality) as nationality_load
    from regional inner join national using (year, flow)
    where abs(national.people - regional.people) <= {LARGEST_MISMATCH} * regional.people
    group by all having birthplace_load is not null order by all
"""
_SPLITS = {"birthplace": ("native", "foreign"), "nationality": ("national", "foreign")}


def plan(database: Database, obstacles: Obstacles) -> list[Derived]:
    return [*_plan_stocks(database, obstacles), *_plan_moves(database)]


def _plan_stocks(database: Database, obstacles: Obstacles) -> list[Derived]:
    pairs = pd.DataFrame(database.columns(_STOCK_PAIRS))
    if pairs.empty:
        return []
    apart, pairs = pairs[~pairs["agrees"]], pairs[pairs["agrees"]]
    if len(apart):
        obstacles.append(
            (
                _stock_loads(apart),
                f"The stocks of {_stock_years(apart)} in loads {' and '.join(map(str, _stock_loads(apart)))} differ, "
                "so the single ages of one are not split by the birthplaces of the other.",
            )
        )
    if pairs.empty:
        return []
    note = (
        f"It has the single ages of load(s) {_listed(pairs['age_load'])}, split by the birthplaces of the age groups "
        f"of load(s) {_listed(pairs['birthplace_load'])}. Inside a group, the share born abroad is interpolated."
    )
    name = f"population of {_stock_years(pairs)}, split by birthplace"
    basis = pairs[["date", "region", "age_load", "birthplace_load"]].to_csv(index=False)
    return [Derived("population", name, _stock_loads(pairs), [note], partial(_split_stocks, database, pairs), basis)]


def _stock_loads(pairs: pd.DataFrame) -> list[int]:
    return sorted({*pairs["age_load"].tolist(), *pairs["birthplace_load"].tolist()})


def _stock_years(pairs: pd.DataFrame) -> str:
    return years_in_words(pairs["date"].dt.year.tolist())


def _listed(loads: pd.Series) -> str:
    return ", ".join(map(str, sorted(set(loads.tolist()))))


def _split_stocks(database: Database, pairs: pd.DataFrame, _: Obstacles) -> pd.DataFrame:
    """Each age keeps its people, and each five ages their share born abroad."""
    database.connection.register("split_stocks", pairs)
    cells = pd.DataFrame(database.columns(_STOCKS))
    database.connection.unregister("split_stocks")
    values = cells[["population", "native", "foreign"]].to_numpy().reshape(-1, len(AGES), 3)
    # `(age in its group, series and group, column)`
    grouped = np.pad(values, ((0, 0), (0, -len(AGES) % GROUP_YEARS), (0, 0))).reshape(-1, GROUP_YEARS, 3).swapaxes(0, 1)
    native, everyone = grouped[..., 1].sum(axis=0), grouped[..., 1:].sum(axis=(0, 2))
    shares = np.divide(native, everyone, out=np.ones_like(native), where=everyone > 0)
    split = split_in_two(grouped[..., 0], grouped[..., 1:], shares).swapaxes(0, 1)
    people = split.reshape(len(values), -1, 2)[:, : len(AGES)].reshape(-1, 2)
    keys = cells[["date", "region", "sex", "age"]]
    parts = [
        keys.assign(birthplace=name, population=people[:, place]) for place, name in enumerate(_SPLITS["birthplace"])
    ]
    return pd.concat(parts, ignore_index=True).assign(derivation="fitted")


def _plan_moves(database: Database) -> list[Derived]:
    years: dict[tuple[str, tuple[int, ...], int, int | None], list[int]] = {}
    for flow, year, loads, birthplaces, nationalities in database.rows(_MOVE_PAIRS):
        years.setdefault((flow, tuple(loads), birthplaces, nationalities), []).append(year)
    planned = []
    for (flow, loads, birthplaces, nationalities), own in years.items():
        donors = {"birthplace": birthplaces} | ({"nationality": nationalities} if nationalities else {})
        note = (
            f"It has the figures of load(s) {', '.join(map(str, loads))}, split by "
            f"{' and by '.join(f'the {column} in load {load}' for column, load in donors.items())}. Every region has "
            "the territory's shares of each sex and age."
        )
        name = f"{flow} flow of {years_in_words(own)}, split by birthplace"
        rows = partial(_split_moves, database, flow, own, donors)
        planned.append(Derived("migration", name, sorted({*loads, *donors.values()}), [note], rows, str(donors)))
    return planned


def _split_moves(database: Database, flow: str, years: list[int], donors: dict[str, int], _: Obstacles) -> pd.DataFrame:
    """An age at which the territory's table has nobody takes the shares of all its ages."""
    moves = f"(from ({_MOVES}) where flow = $1 and list_contains($2, year))"
    rows = pd.DataFrame(
        database.columns(
            f"""
            select year, origin, destination, sex, age, birth_year, nationality, migrants
            from {moves} semi join ({FILES_COVERAGE}) using (load_id, year, flow, region)
            where region in (select region from staging.regions where is_finest) order by all
            """,
            flow,
            years,
        )
    ).astype({"birth_year": "Int32"})
    for column, load in donors.items():
        first, second = _SPLITS[column]
        shares = pd.DataFrame(
            database.columns(
                f"""
                select
                    year, sex, age, grouping(age) = 1 as is_overall,
                    macros.exact_sum(if({column} = '{first}', migrants, 0)) / macros.exact_sum(migrants) as share
                from {moves} where load_id = $3 and region in (select region from staging.regions where parent is null)
                group by grouping sets ((year, sex, age), (year)) having sum(migrants) > 0
                """,
                *(flow, years, load),
            )
        )
        own = rows[["year", "sex", "age"]].merge(shares[~shares["is_overall"]], how="left")["share"]
        overall = rows[["year"]].merge(shares.loc[shares["is_overall"], ["year", "share"]], how="left")["share"]
        share = own.fillna(overall).to_numpy()
        parts = [
            rows.assign(**{column: label}, migrants=rows["migrants"] * part)
            for label, part in ((first, share), (second, 1 - share))
        ]
        rows = pd.concat(parts, ignore_index=True)
    return rows[rows["migrants"] > 0].assign(derivation="fitted")
