"""The observed patterns of migration, from the views on the yearly tables, as arrays by cohort."""

from collections.abc import Mapping

import numpy as np

from ....projector.axes import MEN, Array
from ....projector.cohorts import cohort_flows, moving_rates
from ...errors import DataError, SettingsError
from ...running.arrays import AGES, SEXES, read_array
from ...running.provenance import Reading
from ...settings.projection_schema import ProjectionSettings
from ..projection_context import Context, Observed, among
from ..user_table import UserTable

LEVELS = "rates.small_area_levels"
GROUP_KEYS = ("national", "native", "foreign")
"""The settings of each group of those who cross the border."""


def is_by_cohort(context: Context) -> bool:
    return context.settings.migration.by == "cohort"


def observed_step_rates(context: Context, rates: Array) -> Array:
    return moving_rates(rates, is_by_cohort(context))


def user_moves(table: UserTable, years: range, areas: list[str]) -> Array:
    """A user's table of people or rates as `(year, area, sex, birthplace, cohort)`."""
    return by_cohort(table, table.array(years, areas))


def by_cohort(table: UserTable, cells: Array) -> Array:
    if not table.is_count:
        return moving_rates(cells, table.is_by_cohort)
    return cells if table.is_by_cohort else cohort_flows(cells)


def calendars(context: Context, flow: str, areas: list[str]) -> Array:
    """`(area, sex, birthplace, age or cohort)`."""
    cells = {"sex": SEXES, "birthplace": context.settings.birthplaces, "age": AGES}
    return read_array(context.views, "workings.table_calendars", "calendar", 0, flow=flow, area=areas, **cells)


def differentials(context: Context, flow: str, column: str, areas: list[str], sexes: tuple[str, ...] = SEXES) -> Array:
    """`(area, sex, birthplace)`."""
    cells = {"area": areas, "sex": sexes, "birthplace": context.settings.birthplaces}
    return read_array(context.views, "rates.migration_differentials", column, 0, flow=flow, **cells)


def regional_levels(context: Context, flow: str, column: str, sexes: tuple[str, ...] = SEXES) -> Array:
    """As `differentials` for the regions. A small one has its lender's, times its own level."""
    levels = read_array(context.views, LEVELS, "level", 1, flow=flow, region=context.territory.regions)
    return levels[:, None, None] * differentials(context, flow, column, context.lenders, sexes)


def index_years(context: Context, flow: str) -> str:
    """The years behind an observed index, in words."""
    context.views.evaluate("workings.migration_years")
    years = context.views.database.values(
        "select year::varchar from workings.migration_years where flow = ? and index_weight > 0 order by year", flow
    )
    if not years:
        raise SettingsError("Setting migration.index_excluded_years leaves none of migration.window_years.")
    return f"as in {years[0]}" if len(years) == 1 else f"the mean of {', '.join(years)}"


def keep_departure_patterns(context: Context, flow: str) -> None:
    territory = context.territory
    if territory.is_part and context.window_of(flow) != context.window_of("internal"):
        raise DataError(
            f"Departures from {territory.whole} are those abroad and those to other regions, and the two are not "
            "loaded for the same years. Load the missing ones."
        )
    where = f"flow = '{flow}' and {among([territory.whole, *(context.lenders if context.regional_years else [])])}"
    keys, columns = "area, birthplace, sex", ("latest_index", "sex_differential", "differential")
    context.keep(
        Reading("workings.table_calendars", f"{keys}, age", ("calendar",), where, f"rates.calendars.{flow}"),
        Reading("rates.migration_differentials", keys, columns, where, f"rates.migration_differentials.{flow}"),
    )
    if context.regional_years:
        context.keep(Reading(LEVELS, "region as area", ("level",), f"flow = '{flow}'", f"{LEVELS}.{flow}"))


def latest_flow(context: Context, flow: str, group: str | None, years_before: int = 0) -> Observed:
    """The territory's moves in the window's last year. Where a table has no nationality, they all count as foreign."""
    context.views.evaluate("rates.migration_totals")
    year = context.window_of(flow)[-1] - years_before
    total, is_unsplit = context.views.database.rows(
        """
        select
            macros.exact_sum(if($1 is null or $1 in (birthplace, coalesce(nationality, 'foreign')), migrants, 0)),
            bool_or(nationality is null)
        from rates.migration_totals where flow = $2 and year = $3 and area = $4
        """,
        *(group, flow, year, context.territory.whole),
    )[0]
    return Observed(total or 0.0, year, f"as in {year}, with all counted as foreign" if group and is_unsplit else "")


def flow_path(context: Context, flow: str, group: str) -> Array:
    return context.path(f"{flow}.{group}.flow", lambda: latest_flow(context, flow, group))


def totals_by_sex(context: Context, flow: str, totals: list[Array]) -> Array:
    """Each group's yearly totals as `(year, sex, group)`."""

    def male_share(position: int, group: str) -> Array:
        def observe() -> Observed:
            labels = {"flow": flow, "area": context.territory.whole, "sex": SEXES, **group_labels(context.settings)}
            shares = read_array(context.views, "rates.foreign_flow_shares", "sex_share", 0, **labels)[:, position]
            if totals[position].any() and not shares.any():
                raise DataError(
                    f"No {flow} of the {group} group is loaded to give its share of men. "
                    f"Set {flow}.{group}.male_share, or {flow}.{group}.flow to 0."
                )
            return Observed(float(shares[MEN]), context.window_of(flow)[-1], "the window's mean")

        return context.path(f"{flow}.{group}.male_share", observe)

    men = np.stack([male_share(*group) for group in enumerate(context.settings.groups)], axis=-1)
    return np.stack(totals, axis=-1)[:, None] * np.stack([men, 1 - men], axis=1)


def as_birthplaces(context: Context, people: Array, axis: int) -> Array:
    """The groups on `axis` are the birthplaces, or else they are added up."""
    return people if context.settings.by_birthplace else people.sum(axis=axis, keepdims=True)


def group_labels(settings: ProjectionSettings) -> Mapping[str, object]:
    """For `read_array`: one axis of the two groups of those who cross the border."""
    labels = {"nationality": "all", "birthplace": "all"}
    return labels | {"birthplace" if settings.by_birthplace else "nationality": settings.groups}
