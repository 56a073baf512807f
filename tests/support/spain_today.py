"""The combined estimate on Spain's public tables, beside INE's later figures, for the tests and the manual's pages."""

import pandas as pd
from padron import pipeline
from reference import SHARED

DATA = SHARED / "data"
QUARTERS = [f"{year}Q{number}" for year in (2023, 2024) for number in (1, 2, 3, 4)]
_ENDS = """
    from (select *, least(age // 5 * 5, 90) as age_group from results.population)
    inner join results.runs using (run_id)
    qualify date = max(date) over (partition by run_id)
"""


def up_to_2025(spain_tables):
    pipeline.load_folder(DATA / "spain_2025", db=spain_tables.path)
    return spain_tables


def monthly(kind):
    return pd.read_csv(DATA / f"vital_by_date/monthly_{kind}_2021_2026.csv")


def with_months(store):
    for kind in ("births", "deaths"):
        pipeline.load(kind, DATA / f"vital_by_date/monthly_{kind}_2021_2026.csv", db=store.path)
    return store


def quarter_ends(store):
    """Each run's last date beside INE's final figure, by sex, age group and birthplace."""
    published = pd.read_csv(DATA / "official/ine_quarterly/by_sex_age_birthplace.csv", parse_dates=["date"])
    published["age_group"] = published.pop("age").str.extract(r"(\d+)").astype(int)
    ours = store.frame(
        f"select period, date, sex, age_group, birthplace, sum(population) as ours from ({_ENDS}) group by all"
    )
    return ours.merge(published.rename(columns={"population": "published"}))


def year_end_provinces(store):
    return store.frame(
        f"""
        select period, region, ours, published, opening
        from (select period, date, region, sum(population) as ours from ({_ENDS}) group by all)
        inner join (select date, region, population as published from stocks) using (date, region)
        inner join (select (date + interval 1 year)::date as date, region, population as opening from stocks)
            using (date, region)
        """.replace("stocks", "(select make_date(year, 1, 1) as date, region, population from rates.yearly_totals)")
    )


def gaps(comparison, *keys):
    """Ours over the published figure, less one, of the sums by these keys."""
    sums = comparison.groupby(list(keys))[["ours", "published"]].sum()
    return sums.ours / sums.published - 1


def fourth_quarters(store, first=2010, last=2024):
    """The backtest's errors in the population, with two naive rules: no change, and the year before's growth."""
    done = pipeline.backtest(f"{first}Q4", f"{last}Q4", method="combined", db=store.path)
    errors = store.frame(
        f"""
        with scored as (
            from results.backtest_errors
            where backtest_id = {done.backtest_id} and quantity = 'population' and breakdown in ('total', 'region')
        ),
        stocks as (
            select year, coalesce(region, 'all') as category, sum(population) as population
            from rates.yearly_totals group by year, rollup (region)
        )
        select
            year(end_date) - 1 as year, breakdown, category, error / actual as error,
            (upper - estimate) / actual as half_width, actual between lower and upper as is_held,
            opening.population / actual - 1 as constant,
            opening.population ** 2 / earlier.population / actual - 1 as last_growth
        from scored
        inner join stocks as opening using (category) inner join stocks as earlier using (category)
        where variant = 'base' and opening.year = year(end_date) - 1 and earlier.year = opening.year - 1
        """
    )
    return errors.sort_values(["breakdown", "category", "year"], ignore_index=True)
