"""The register's migration, expanded as in the official estimate, for the months that it reaches."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from .....projector.axes import (
    MONTHS,
    OPEN_AGE,
    Array,
)
from .....warehouse.database import Database
from .....warehouse.scope import Scope
from .....warehouse.workspace import workspace
from ....components.forecast_context import FLOWS
from ....components.forecast_start import Start
from ....errors import DataError
from ....periods import Quarter, year_start
from ....running.findings import Finding, findings
from ....running.scopes import quarter_scope
from ....running.territory import Territory
from ...register.estimator import apply_estimator
from .source import Series, read_series

ON_RATES = ("checks.thin_cells", "checks.unusual_rates")
"""The checks of the register's rates by age, which are not used here."""

# The records share out the months so far by region, sex and five ages; then each month takes its own total.
_CELLS = f"""
    with months as (from workings.year_flows where month(month) <= $1),
    estimates as (select series, macros.exact_sum(estimate) as estimate from months group by series),
    cells as (
        select
            flow, if(flow = 'immigration', destination, origin) as area,
            if(flow = 'internal', destination, null) as destination, sex, nationality,
            if(flow = 'internal', first_age, least(age // 5 * 5, 85)) as first_age,
            macros.exact_sum(share * estimate) as events
        from rates.migration_shares inner join estimates using (series) inner join staging.life_stages using (age)
        group by all
    )
    select
        *, flow as component, year, false as is_provisional, false as is_partial, true as is_exhaustive, 1 as covered,
        null as birthplace
    from (
        select
            *, if(flow = 'internal', first_age, if(first_age = 85, {OPEN_AGE}, first_age + 4)) as last_age,
            'cells' as series, [0] as rank, 1 as month, $1 as months
        from cells
        union all by name
        select
            flow, area, area as destination, 0 as first_age, {OPEN_AGE} as last_age,
            macros.exact_sum(estimate) as events, 'months' as series, [1] as rank, month(month) as month, 1 as months
        from months cross join staging.territory group by all
    )
    cross join (select year from staging.context)
"""


@dataclass
class Register:
    name: str = "register"
    series: list[Series] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    registered: dict[tuple[str, int, int], int] = field(default_factory=dict)
    """The people in the records, by flow, year and month from 1."""

    def totals(self, component: str, year: int, shares: Array) -> Array:
        totals = np.full(MONTHS, np.nan)
        for each in self.series:
            if (each.component, each.year) == (component, year) and not each.is_split("sex"):
                totals[each.rows["month"]] = each.rows["events"]
        return totals


def read_register(database: Database, start: Start) -> Register:
    """Each year is read in a workspace of its own, so none may be open."""
    register = Register()
    last_receipt = database.value(
        "select max(date) from raw.coverage semi join staging.loads using (load_id) "
        "where kind in ('variations', 'counts')"
    )
    for year in start.years:
        if last_receipt is None or all(start.table_years.get(flow, 0) >= year for flow in FLOWS):
            continue
        quarter = start.quarter if year == start.quarter.year else Quarter(year, 4)
        attempts = [(start.as_of, quarter.months[-1])] * (last_receipt.year >= year)
        # A register that has stopped still gives its months up to the last whole one.
        stop = (last_receipt + timedelta(days=1)).replace(day=1) - timedelta(days=1)
        if year_start(year) < stop < start.as_of:
            attempts.append((stop, min(stop.month if stop.year == year else MONTHS, quarter.months[-1])))
        months = next(
            (months for as_of, months in attempts if _read_year(database, start, register, year, as_of, months)), 0
        )
        if months == quarter.months[-1]:
            continue
        if months or not attempts:
            message = (
                f"The register's last record was received on {last_receipt}, so it gives no month after {stop:%Y-%m}."
            )
        else:
            message = (
                f"The register is not used for {year}, because it cannot be expanded for this territory and date. "
                f"padron check {quarter} --method ine-2012 says what it lacks."
            )
        if (finding := Finding("warning", "unused_register", message)) not in register.warnings:
            register.warnings.append(finding)
    return register


def _read_year(database: Database, start: Start, register: Register, year: int, as_of: date, months: int) -> bool:
    """Add the year's first months to the register, if it passes its checks."""
    quarter, own = Quarter(year, -(-months // 3)), start.settings.padron_register
    settings = start.settings.model_copy(update={"padron_register": own.model_copy(update={"detailed_flows": False})})
    scope = quarter_scope(quarter, as_of, settings) | Scope(territory=start.area, splits=(), first_year=year - 1)
    with workspace(database, scope) as views:
        territory = Territory.read(views)
        if territory.is_part:
            return False  # Its series are for all of ref.regions.
        try:
            pooled = apply_estimator(views, quarter, as_of, own)
        except DataError:
            return False
        checks = [name.removeprefix("checks.") for name, _ in views.checks("estimate") if name not in ON_RATES]
        found = findings(views, "estimate", only=checks) + (pooled.findings if pooled else [])
        if any(each.severity == "error" for each in found):
            return False
        views.evaluate("rates.migration_shares", "staging.life_stages", "staging.territory")
        register.series += read_series(database, territory, _CELLS.replace("$1", str(months)))
        register.warnings += [each for each in found if each not in register.warnings]
        raw = "select flow, month(month), sum(registered) from workings.year_flows where month(month) <= ? group by all"
        register.registered |= {(flow, year, month): count for flow, month, count in database.rows(raw, months)}
    return True
