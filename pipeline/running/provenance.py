"""What a run read from the views, as the rows that it stores."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...warehouse.rows import Rows

REGIONS = Rows(
    "regions",
    """
    select areas.region, areas.area, names.name as area_name, areas.level
    from ref.region_areas as areas inner join ref.regions as names on areas.area = names.region
    where areas.is_finest
    order by all
    """,
)


@dataclass(frozen=True)
class Reading:
    """Some values of a view. `keys` selects the columns that identify them in `store.assumptions`."""

    view: str
    keys: str
    values: tuple[str, ...]
    where: str = "true"
    public_view: str | None = None
    """Where users see these rows, if `view` is an internal part of it."""
    is_by_pair: bool = False
    """Whether it is by origin, destination, sex and age, and so is stored as lists."""

    def rows(self) -> Iterable[Rows]:
        for value in self.values:
            source = f"from {self.view} where {value} is not null and {self.where}"
            name = {"assumption": f"{self.public_view or self.view}.{value}"}
            if self.is_by_pair:
                lists = f"list(age) as ages, list({value}) as rates"
                yield Rows("pair_rates", f"select {self.keys}, {lists} {source} group by all", name)
            else:
                yield Rows("assumptions", f"select {value} as value, {self.keys} {source}", name)


LENDERS = Reading("rates.lenders", "region as area, lender as destination", ("population",), "lender != region")
FERTILITY_TREND = Reading("rates.fertility_trend", "year, age", ("fertility_rate",))
MALE_SHARE = Reading("rates.male_share", "", ("male_share",))
REGIONAL_FERTILITY_TREND = Reading(
    "rates.regional_fertility_trend",
    "year, region as area, birthplace",
    ("differential", "tfr", "median_age_at_birth", "interquartile_range"),
)
MORTALITY_TREND = Reading("rates.mortality_trend", "year, sex, age", ("qx", "ax"))
BRASS_TREND = Reading("rates.brass_trend", "year, region as area, sex", ("brass_alpha", "brass_beta"))
LEXIS_FACTORS = Reading("rates.lexis_factors", "sex, closing_age as age", ("lexis_factor",))
