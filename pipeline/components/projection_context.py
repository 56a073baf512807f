"""What every model of a component is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ...projector.accounts import People
from ...projector.axes import Array
from ...projector.moves import Moves
from ...projector.paths import Path
from ...warehouse.rows import Rows
from ...warehouse.workspace import Workspace
from ..errors import SettingsError
from ..projection.base_year_migration import HalfYears
from ..projection.setting_layers import Chosen
from ..projection.user_tables import UserTable
from ..running.findings import Finding
from ..running.provenance import LENDERS, Reading
from ..running.territory import Territory
from ..settings.hypotheses import OBSERVED
from ..settings.projection_schema import ProjectionSettings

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
    half_years: dict[str, HalfYears]
    """By flow, for the nowcasts that read the register."""
    observed_moves: list[Moves]
    """The rates between regions of this command's earlier scenarios."""
    hypotheses: list[tuple[str, str, str]] = field(default_factory=list)
    """The setting, source and description of each."""
    warnings: list[Finding] = field(default_factory=list)
    stored: list[Rows] = field(default_factory=list)
    """The assumptions to keep with the run, like the next."""
    readings: dict[Reading, None] = field(default_factory=dict)

    @property
    def settings(self) -> ProjectionSettings:
        return self.chosen.settings

    @property
    def regional_years(self) -> range:
        return self.years[: self.settings.regional_years]

    @cached_property
    def lenders(self) -> list[str]:
        """For each region, the area whose age schedules it takes."""
        self.views.evaluate(LENDERS.view)
        lenders = dict(self.views.database.rows(f"select region, lender from {LENDERS.view}"))
        return [lenders[region] for region in self.territory.regions]

    def setting(self, key: str) -> Any:  # noqa: ANN401
        return reduce(getattr, key.split("."), self.settings)

    def keep(self, *readings: Reading) -> None:
        self.views.evaluate(*(reading.view for reading in readings))
        self.readings |= dict.fromkeys(readings)

    def note(self, setting: str, description: str, source: str | None = None) -> None:
        self.hypotheses.append((setting, source or self.chosen.sources.get(setting, "preset"), description))

    def window_of(self, trend: str) -> range:
        self.views.evaluate("rates.trend_windows")
        query = "select first_year, last_year + 1 from rates.trend_windows where model = ?"
        return range(*self.views.database.rows(query, trend)[0])

    def path(self, setting: str, observe: Callable[[], Observed], shift: Array | float = 0) -> Array:
        """A hypothesis in each projected year, plus `shift`. The data is consulted only if the setting needs it."""
        given, source, basis = self.setting(setting), None, ""
        if given == OBSERVED:
            observed = observe()
            values = np.full(len(self.years), observed.value)
            source, basis = "data", f", {observed.basis or f'as in {observed.year}'}"
        elif isinstance(given, dict):
            points = list(given["points"])
            if points[0][0] > self.years[0]:
                observed = observe()
                points.insert(0, [observed.year, observed.value])
            years, levels = zip(*points, strict=True)
            values = Path(years, levels, given["shape"], given["breaks"]).at(np.array(self.years))
        else:
            values = np.full(len(self.years), given)
        values = values + shift
        self.note(setting, span(self.years, values) if np.ptp(values) else figure(values[0]) + basis, source)
        return self.kept_path(setting, values, "Change its points.")

    def targets(self, setting: str, observed: float) -> list[tuple[int, float]]:
        """A hypothesis as `(year, value)`. A level stands in each of the target years."""
        given = self.setting(setting)
        if not isinstance(given, dict):
            level = observed if given == OBSERVED else given
            return [(self.years[0] + year - 1, level) for year in self.settings.target_years]
        if given["shape"] != "linear":
            raise SettingsError(f"Setting {setting}: here its points are targets, which have no shape. Remove it.")
        return [(year, float(value)) for year, value in given["points"]]

    def kept_path(self, setting: str, values: Array, advice: str) -> Array:
        """The path, unless it leaves its range."""
        outside = (values < 0) | (values > (1 if setting.endswith("share") else np.inf))
        if outside.any():
            year, value = self.years[int(outside.argmax())], values[outside][0]
            raise SettingsError(f"Setting {setting}: its curve reaches {figure(value)} in {year}. {advice}")
        self.keep_path(setting, values)
        return values

    def keep_path(self, name: str, values: Array) -> None:
        self.stored.append(Rows("assumptions", {"year": np.array(self.years), "value": values}, {"assumption": name}))

    def table(self, component: str) -> UserTable:
        table = self.tables[component]
        self.note(f"{component}.table", f"{table.value} from {table.description}", "user")
        self.warnings += [Finding("warning", "user_table", f"{table.path.name}: {note}") for note in table.notes]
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
    """The territory's rates in every region. Where it has people, consistency scales any equal rate to them."""

    def rates(position: int) -> Array:
        given = national(position)
        cells = np.ones_like(given.counts) if isinstance(given, People) else given
        return np.broadcast_to(cells, (len(context.territory.regions), *cells.shape[1:]))

    return rates
