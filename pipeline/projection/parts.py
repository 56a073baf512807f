"""What every model of a component is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from ...projector.accounts import People
from ...projector.axes import Array
from ...projector.paths import Path
from ...warehouse.runs import Rows
from ...warehouse.workspace import Workspace
from ..checking import Finding
from ..errors import SettingsError
from ..provenance import Reading
from ..settings.hypotheses import OBSERVED
from ..settings.layers import Chosen
from ..settings.projection_schema import ProjectionSettings
from ..territory import Territory
from .tables import UserTable

ByYear = Callable[[int], Array | People]
"""A year's rates or people by cohort, from the year's position in the projection."""


@dataclass(frozen=True)
class Part:
    """A component's assumptions. With no `national`, the territory's rates are those of its regions together."""

    national: ByYear | None
    regional: ByYear | None = None
    totals: Array | None = None
    """By year, the people that the rates are scaled to yield."""


def by_year(values: Array, is_count: bool = False) -> ByYear:
    return lambda position: People(values[position]) if is_count else values[position]


def constant(values: Array) -> ByYear:
    return lambda position: values


@dataclass(frozen=True)
class Observed:
    """What the data says of a hypothesis."""

    value: float
    year: int
    """The latest year behind it."""
    basis: str = ""
    """How it is taken, where it is not that year's own value."""


@dataclass
class Context:
    views: Workspace
    territory: Territory
    chosen: Chosen
    years: range
    tables: dict[str, UserTable]
    hypotheses: list[tuple[str, str, str]] = field(default_factory=list)
    """The setting, source and description of each."""
    warnings: list[Finding] = field(default_factory=list)
    stored: list[Rows] = field(default_factory=list)
    """The assumptions to keep with the run."""

    @property
    def settings(self) -> ProjectionSettings:
        return self.chosen.settings

    @property
    def regional_years(self) -> range:
        return self.years[: self.settings.regional_years]

    def keep(self, *readings: Reading) -> None:
        self.views.evaluate(*(reading.view for reading in readings))
        self.stored += [rows for reading in readings for rows in reading.rows()]

    def note(self, setting: str, description: str, source: str | None = None) -> None:
        sources = [found for key, found in self.chosen.sources.items() if f"{key}.".startswith(f"{setting}.")]
        self.hypotheses.append((setting, source or (sources[-1] if sources else "preset"), description))

    def last_year_of(self, trend: str) -> int:
        self.views.evaluate("rates.trend_windows")
        return self.views.database.value("select last_year from rates.trend_windows where model = ?", trend)

    def path(self, setting: str, observe: Callable[[], Observed]) -> Array:
        """A hypothesis in each projected year. The data is consulted only if the setting needs it."""
        given = reduce(getattr, setting.split("."), self.settings)
        if given == OBSERVED:
            observed = observe()
            self.note(setting, f"{figure(observed.value)}, {observed.basis or f'as in {observed.year}'}", "data")
            values = np.full(len(self.years), observed.value)
        elif isinstance(given, dict):
            points = list(given["points"])
            if points[0][0] > self.years[0]:
                observed = observe()
                points.insert(0, [observed.year, observed.value])
            years, levels = zip(*points, strict=True)
            values = Path(years, levels, given["shape"], given["breaks"]).at(np.array(self.years))
            self.note(setting, span(self.years, values))
        else:
            values = np.full(len(self.years), given)
            self.note(setting, figure(values[0]))
        highest = 1 if setting.endswith("share") else np.inf
        outside = (values < 0) | (values > highest)
        if outside.any():
            year, value = self.years[int(outside.argmax())], values[outside][0]
            raise SettingsError(f"Setting {setting}: its curve reaches {figure(value)} in {year}. Change its points.")
        self.keep_path(setting, values)
        return values

    def keep_path(self, name: str, values: Array) -> None:
        self.stored.append(Rows("assumptions", {"year": np.array(self.years), "value": values}, {"assumption": name}))

    def table(self, component: str) -> UserTable:
        table = self.tables[component]
        self.note(f"{component}.table", f"{table.value} from {table.path.name} (SHA-256 {table.checksum[:12]})", "user")
        self.stored += table.rows()
        return table


def figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def span(years: Sequence[int], values: Array) -> str:
    return f"{figure(values[0])} in {years[0]}, {figure(values[-1])} in {years[-1]}"


def table_part(context: Context, table: UserTable, cohorts: Callable[[range, list[str]], Array]) -> Part:
    """The levels that a user's table has. `cohorts` gives its array by cohort for some years and areas."""
    territory = context.territory
    national = (
        by_year(cohorts(context.years, [territory.whole]), table.is_count) if table.has([territory.whole]) else None
    )
    if not table.has(territory.regions) or territory.regions == [territory.whole]:
        return Part(national)
    if national is None and not table.is_count and len(context.regional_years) < len(context.years):
        raise SettingsError(
            f"{table.path} has rates for the regions alone, and the territory goes on after regional_years. "
            f"Add rows for {territory.whole}, or set regional_years to {len(context.years)}."
        )
    if not table.is_count:
        regional = by_year(cohorts(context.regional_years, territory.regions)) if context.regional_years else None
        return Part(national, regional)
    people = cohorts(context.years, territory.regions)
    return Part(by_year(people.sum(axis=1, keepdims=True), True), by_year(people, True))


def uniform(context: Context, national: ByYear) -> ByYear:
    """The territory's rates in every region. Where it has people, any equal rate does: consistency scales it to them."""

    def rates(position: int) -> Array:
        given = national(position)
        cells = np.ones_like(given.counts) if isinstance(given, People) else given
        return np.broadcast_to(cells, (len(context.territory.regions), *cells.shape[1:]))

    return rates
