"""The observed patterns of migration, from the views on the yearly tables, as arrays by cohort."""

import numpy as np

from ...projector.axes import MEN, NEWBORN, Array
from ...projector.cohorts import cohort_flows, cohort_rates
from ..arrays import AGES, SEXES, read_array
from ..errors import DataError
from ..provenance import Reading
from .parts import Context, Observed
from .tables import UserTable


def step_rates(rates: Array, is_by_cohort: bool) -> Array:
    """Rates of moving, by age or by cohort, as the yearly step takes them: with the newborn's halved."""
    return rates * np.where(np.arange(rates.shape[-1]) == NEWBORN, 1 / 2, 1) if is_by_cohort else cohort_rates(rates)


def is_by_cohort(context: Context) -> bool:
    return context.settings.migration.by == "cohort"


def user_moves(table: UserTable, years: range, areas: list[str]) -> Array:
    """A user's table of people or rates as `(year, area, ..., sex, birthplace, cohort)`."""
    cells = table.array(years, areas)[..., None, :]
    if not table.is_count:
        return step_rates(cells, table.is_by_cohort)
    return cells if table.is_by_cohort else cohort_flows(cells)


def calendars(context: Context, flow: str, areas: list[str]) -> Array:
    """`(area, sex, age or cohort)`."""
    return read_array(
        context.views, "staging.table_calendars", "calendar", 0, flow=flow, area=areas, sex=SEXES, age=AGES
    )


def differentials(context: Context, flow: str, column: str, areas: list[str], sexes: tuple[str, ...] = SEXES) -> Array:
    """`(area, sex)`."""
    return read_array(context.views, "rates.migration_differentials", column, 0, flow=flow, area=areas, sex=sexes)


def keep_departure_patterns(context: Context, flow: str) -> None:
    where = f"flow = '{flow}'"
    columns = ("latest_index", "sex_differential", "differential")
    context.keep(
        Reading("staging.table_calendars", "area, sex, age", ("calendar",), where, f"rates.calendars.{flow}"),
        Reading("rates.migration_differentials", "area, sex", columns, where, f"rates.migration_differentials.{flow}"),
    )


def latest_flow(context: Context, flow: str, nationality: str | None, years_before: int = 0) -> Observed:
    """The territory's moves in the window's last year. Where a table has no nationality, they all count as foreign."""
    context.views.evaluate("rates.migration_totals")
    year = context.last_year_of(flow) - years_before
    total, is_unsplit = context.views.database.rows(
        """
        select
            coalesce(macros.exact_sum(if($1 is null or coalesce(nationality, 'foreign') = $1, migrants, 0)), 0),
            bool_or(nationality is null)
        from rates.migration_totals where flow = $2 and year = $3 and area = $4
        """,
        *(nationality, flow, year, context.territory.whole),
    )[0]
    return Observed(total, year, f"as in {year}, with all counted as foreign" if nationality and is_unsplit else "")


def totals_by_sex(context: Context, flow: str, nationality: str, totals: Array) -> Array:
    """A nationality's yearly totals as `(year, sex)`."""

    def observe() -> Observed:
        labels = {"flow": flow, "nationality": nationality, "area": context.territory.whole}
        shares = read_array(context.views, "rates.foreign_flow_shares", "sex_share", 0, **labels, sex=SEXES)
        if totals.any() and not shares.any():
            raise DataError(
                f"No {flow} of {nationality} citizens is loaded to give their share of men. "
                f"Set {flow}.{nationality}.male_share, or {flow}.{nationality}.flow to 0."
            )
        return Observed(float(shares[MEN]), context.last_year_of(flow), "the window's mean")

    male_share = context.path(f"{flow}.{nationality}.male_share", observe)
    return totals[:, None] * np.stack([male_share, 1 - male_share], axis=-1)
