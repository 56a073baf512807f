"""What every model of a projection is given, and where it records what it assumed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...projector.axes import Array
from ...projector.moves import Moves
from ...projector.paths import Path
from ...warehouse.literals import literal
from ...warehouse.rows import Rows
from ...warehouse.workspace import Workspace
from ..errors import SettingsError
from ..running.findings import Finding
from ..running.provenance import LENDERS, Reading
from ..running.territory import Territory
from ..settings.hypotheses import OBSERVED
from ..settings.projection_schema import ProjectionSettings
from .half_years import HalfYears
from .user_table import UserTable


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
    settings: ProjectionSettings
    sources: dict[str, str]
    """Who gave each setting that is not the preset's, by its dotted key."""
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
    def regional_years(self) -> range:
        return self.years[: self.settings.regional_years]

    @cached_property
    def lenders(self) -> list[str]:
        """For each region, the area whose age schedules it takes."""
        self.views.evaluate(LENDERS.view)
        lenders = dict(self.views.database.rows(f"select region, lender from {LENDERS.view}"))
        return [lenders[region] for region in self.territory.regions]

    def keep(self, *readings: Reading) -> None:
        self.views.evaluate(*(reading.view for reading in readings))
        self.readings |= dict.fromkeys(readings)

    def note(self, setting: str, description: str, source: str | None = None) -> None:
        self.hypotheses.append((setting, source or self.sources.get(setting, "preset"), description))

    def window_of(self, trend: str) -> range:
        self.views.evaluate("rates.trend_windows")
        query = "select first_year, last_year + 1 from rates.trend_windows where model = ?"
        return range(*self.views.database.rows(query, trend)[0])

    def path(self, setting: str, observe: Callable[[], Observed], shift: Array | float = 0) -> Array:
        """A hypothesis in each projected year, plus `shift`. The data is consulted only if the setting needs it."""
        given, source, basis = self.settings.at(setting), None, ""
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
        given = self.settings.at(setting)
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


def among(areas: list[str]) -> str:
    return f"area in ({', '.join(map(literal, dict.fromkeys(areas)))})"
