"""A period's accounts as the rows that a run stores. Every method's results go through here.

The territory's rows by age are the sums of the regions', where there are regions: each splits a cohort in its own way.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from ...projector.accounts import FLOWS, Accounts
from ...projector.axes import AGES, MONTHS, WOMEN, Array
from ...projector.cohorts import births_after_birthday, share_before_birthday, split_by_age, stock_by_age
from ...projector.months import lexis
from ...projector.moves import Pairs
from ...projector.plan import Year
from ...warehouse.rows import Column, Labels, Rows
from ..periods import date_after, year_start
from .arrays import SEXES, Axis, long_table, rows_where

SEX_AXIS: Axis = {"sex": SEXES}
INTERNAL = ("internal_in", "internal_out")


@dataclass(frozen=True)
class Period:
    """From 1 January to the first day after `months` months, for the regions or for the whole territory alone."""

    year: int
    months: int
    regions: Sequence[str] | None
    birthplaces: Sequence[str] = ("all",)

    @property
    def end_date(self) -> date:
        return date_after(self.year, self.months)

    @property
    def dates(self) -> dict[str, object]:
        return {"start_date": year_start(self.year), "end_date": self.end_date}

    @property
    def region_axis(self) -> Axis:
        return {} if self.regions is None else {"region": self.regions}

    @property
    def group_axes(self) -> list[Axis]:
        return [SEX_AXIS, {"birthplace": self.birthplaces}]


def _both_levels(period: Period, axes: list[Axis], values: Mapping[str, Array]) -> list[dict[str, Column]]:
    """The regions' table, if the period has regions, and the territory's, in which nobody moves between them."""
    totals = {name: cells.sum(axis=0) * (name not in INTERNAL) for name, cells in values.items()}
    regional = [] if period.regions is None else [long_table([period.region_axis, *axes], **values)]
    return [*regional, long_table(axes, **totals)]


def stock_rows(period: Period, closing: Array, opening_by_age: Array) -> list[Rows]:
    cells = stock_by_age(closing, opening_by_age, period.months)
    axes = [*period.group_axes, {"age": cells.age, "birth_year": period.year - cells.cohort}]
    tables = _both_levels(period, axes, {"population": cells.values})
    return [Rows("population", table, {"date": period.end_date}) for table in tables]


def component_rows(period: Period, accounts: Accounts) -> Rows:
    values = {name: getattr(accounts, name) for name in ("opening", *FLOWS, "closing")}
    axes = [period.region_axis, *period.group_axes, {"birth_year": period.year - AGES}]
    return Rows("components", long_table(axes, **values), period.dates)


def event_rows(period: Period, accounts: Accounts, opening_by_age: Array, lexis_factors: Array) -> list[Rows]:
    """Moves split in halves between a cohort's two ages; deaths by the Lexis factor, where it is not NaN."""
    halves = share_before_birthday(opening_by_age, 1 / 2)
    deaths = split_by_age(accounts.deaths, np.where(np.isnan(lexis_factors), halves, lexis_factors))
    moves = {name: split_by_age(getattr(accounts, name), halves).values for name in FLOWS[2:]}
    return lexis_event_rows(period, {"deaths": deaths.values} | moves)


def lexis_event_rows(period: Period, events: Mapping[str, Array]) -> list[Rows]:
    """Of deaths and the four flows, `(region, sex, birthplace, cell)`."""
    axes = [*period.group_axes, {"age": lexis.AGE, "birth_year": period.year - lexis.COHORT}]
    return [Rows("events", table, period.dates) for table in _both_levels(period, axes, events)]


def birth_rows(period: Period, accounts: Accounts, fertility: Array, male_share: float, ages: range) -> list[Rows]:
    """A cohort's births split between its two ages as the rates `(region, birthplace, age)` at those ages do.

    A cohort with births but no rates splits evenly between those of its ages that are fertile, else between both.
    """
    after_birthday = births_after_birthday(fertility, births_after_birthday(np.isin(AGES, ages).astype(float)))
    cells = split_by_age(accounts.births_by_mother, 1 - after_birthday)
    return lexis_birth_rows(period, cells.values[:, None] * np.array([male_share, 1 - male_share])[:, None, None], ages)


def lexis_birth_rows(period: Period, births: Array, ages: range) -> list[Rows]:
    """Of births `(region, child's sex, mother's birthplace, mother's cell)`."""
    axes = [
        SEX_AXIS,
        {"mother_birthplace": period.birthplaces},
        {"mother_age": lexis.AGE, "mother_birth_year": period.year - lexis.COHORT},
    ]
    tables = _both_levels(period, axes, {"births": births})
    kept = [np.isin(table["mother_age"], ages) | (np.asarray(table["births"]) > 0) for table in tables]
    return [Rows("births", rows_where(*each), period.dates) for each in zip(tables, kept, strict=True)]


def pair_rows(period: Period, year: Year) -> list[Rows]:
    """The period's part of the year's moves between regions."""
    if period.regions is None or not (found := year.pair_flows()):
        return []
    return pair_flow_rows(period, found[0], found[1] * (period.months / MONTHS))


def pair_flow_rows(period: Period, pairs: Pairs, flows: Array) -> list[Rows]:
    """Of moves `(pair, sex, birthplace)`."""
    regions = np.array(period.regions)
    ends = {"origin": Labels(regions, pairs.origin), "destination": Labels(regions, pairs.destination)}
    table = long_table([ends, *period.group_axes], migrants=flows)
    return [Rows("internal_flows", rows_where(table, flows > 0), period.dates)]


def solved_rows(period: Period, year: Year) -> list[Rows]:
    """The emigration index and the consistency factors, where the year has them."""
    cohorts: Axis = {"birth_year": period.year - AGES}
    tables = {}
    if year.emigration_index is not None:
        tables["emigration_index"] = long_table(period.group_axes, value=year.emigration_index)
    if factors := year.factors:
        women = [{"sex": [SEXES[WOMEN]]}, period.group_axes[1], cohorts]
        tables["fertility_consistency_factor"] = long_table(women, value=factors.fertility[None])
        tables["mortality_consistency_factor"] = long_table([*period.group_axes, cohorts], value=factors.mortality)
        tables["emigration_consistency_factor"] = long_table([*period.group_axes, cohorts], value=factors.emigration)
    when = {"year": period.year, "end_date": period.end_date}
    return [Rows("assumptions", table, {"assumption": name} | when) for name, table in tables.items()]
