"""A period's accounts as the rows that a run stores. Every method's results go through here."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from ..projector.accounts import FLOWS, Accounts, ConsistencyFactors
from ..projector.axes import AGES, Array, ratio
from ..projector.cohorts import cohort_rates, share_before_birthday, split_by_age, stock_by_age
from ..warehouse.runs import Rows
from .arrays import SEXES, Axis, long_table, rows_where

SEX_AXIS: Axis = {"sex": SEXES}
MOVES = ("immigration", "emigration", "internal_in", "internal_out")


@dataclass(frozen=True)
class Period:
    """From 1 January to the first day after `months` months, for some regions or for the whole territory."""

    year: int
    months: int
    regions: Sequence[str] | None
    birthplaces: Sequence[str] = ("all",)

    @property
    def end_date(self) -> date:
        return date(self.year + self.months // 12, self.months % 12 + 1, 1)

    @property
    def dates(self) -> dict[str, object]:
        return {"start_date": date(self.year, 1, 1), "end_date": self.end_date}

    @property
    def region_axis(self) -> Axis:
        return {} if self.regions is None else {"region": self.regions}

    @property
    def cell_axes(self) -> list[Axis]:
        return [self.region_axis, SEX_AXIS, {"birthplace": self.birthplaces}]


def stock_rows(period: Period, accounts: Accounts, opening_by_age: Array) -> Rows:
    """For the territory, pass the regions' accounts to be summed: each has its own share of 99-year-olds."""
    cells = stock_by_age(accounts.closing, opening_by_age, period.months)
    people = cells.values.sum(axis=0, keepdims=True) if period.regions is None else cells.values
    table = long_table(
        [*period.cell_axes, {"age": cells.age, "birth_year": period.year - cells.cohort}], population=people
    )
    return Rows("population", table, {"date": period.end_date})


def component_rows(period: Period, accounts: Accounts) -> Rows:
    values = {name: getattr(accounts, name) for name in ("opening", *FLOWS, "closing")}
    return Rows(
        "components", long_table([*period.cell_axes, {"birth_year": period.year - AGES}], **values), period.dates
    )


def event_rows(period: Period, accounts: Accounts, opening_by_age: Array, lexis_factors: Array) -> Rows:
    """Moves split in halves between a cohort's two ages; deaths by the Lexis factor, where it is not NaN."""
    halves = share_before_birthday(opening_by_age, 1 / 2)
    deaths = split_by_age(accounts.deaths, np.where(np.isnan(lexis_factors), halves, lexis_factors))
    moves = {name: split_by_age(getattr(accounts, name), halves).values for name in MOVES}
    axes = [*period.cell_axes, {"age": deaths.age, "birth_year": period.year - deaths.cohort}]
    return Rows("events", long_table(axes, deaths=deaths.values, **moves), period.dates)


def birth_rows(period: Period, accounts: Accounts, fertility: Array, male_share: float, ages: range) -> Rows:
    """A cohort's births split between its two ages as the rates `(region, birthplace, age)` at those ages do."""
    is_fertile = np.isin(AGES, ages).astype(float)
    rates = np.where(cohort_rates(fertility) > 0, fertility, is_fertile)
    both_ages = np.where(cohort_rates(fertility) > 0, cohort_rates(fertility), cohort_rates(is_fertile))
    cells = split_by_age(accounts.births_by_mother, 1 - ratio(rates / 2, both_ages, empty=1))
    table = long_table(
        [
            period.region_axis,
            SEX_AXIS,
            {"mother_birthplace": period.birthplaces},
            {"mother_age": cells.age, "mother_birth_year": period.year - cells.cohort},
        ],
        births=cells.values[:, None] * np.array([male_share, 1 - male_share])[:, None, None],
    )
    return Rows("births", rows_where(table, np.isin(table["mother_age"], ages)), period.dates)


def pair_rows(period: Period, flows: Array) -> Rows:
    """`flows` is `(origin, destination, sex, birthplace)`."""
    assert period.regions is not None
    axes = [{"origin": period.regions}, {"destination": period.regions}, *period.cell_axes[1:]]
    table = long_table(axes, migrants=flows)
    return Rows("internal_flows", rows_where(table, table["migrants"] > 0), period.dates)


def factor_rows(period: Period, factors: ConsistencyFactors) -> list[Rows]:
    cohorts: list[Axis] = [{"birthplace": period.birthplaces}, {"birth_year": period.year - AGES}]
    return [
        Rows(
            "assumptions",
            long_table([sexes, *cohorts], value=values),
            {"assumption": f"{name}_consistency_factor", "year": period.year, "end_date": period.end_date},
        )
        for name, sexes, values in (
            ("fertility", {"sex": ["F"]}, factors.fertility[None]),
            ("mortality", SEX_AXIS, factors.mortality),
            ("emigration", SEX_AXIS, factors.emigration),
        )
    ]
